package pep508

import "strings"

// Unnamed recognizes a line of a requirements file that PEP 508 does not have: an
// editable one, as in "-e ./alpha", or a URL or a path without a name. It returns that location.
func Unnamed(text string) (location Part, ok bool) {
	rest, isEditable := strings.CutPrefix(text, "-e ")
	rest = strings.TrimLeft(rest, " \t")
	start := len(text) - len(rest)
	if named, err := Split(rest); err == nil && named.URL.Text != "" {
		return Part{Text: named.URL.Text, Start: start + named.URL.Start}, isEditable
	}
	written, _, _ := strings.Cut(rest, ";")
	written = strings.TrimSpace(written)
	scheme, _, hasScheme := strings.Cut(written, "://")
	isURL := hasScheme && !strings.ContainsAny(scheme, " @")
	isPath := strings.HasPrefix(written, ".") || strings.HasPrefix(written, "/") ||
		isEditable && strings.ContainsAny(written, `/\`)
	return Part{Text: written, Start: start}, isURL || isPath
}
