// Package redact finds passwords and tokens in URLs and settings, so that they are never printed.
package redact

import (
	"strings"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// HasSecret reports whether text contains a URL with a password or a token.
func HasSecret(text string) bool { return len(findSecrets(text)) > 0 }

// Text replaces each secret with "***".
func Text(text string) string {
	return replace(text, findAllSecrets(text), func(string) string { return "***" })
}

// MaskSource replaces each byte of each secret in a TOML file or a script with "*", so that offsets stay valid.
func MaskSource(source string) string {
	masked := replace(source, findAllSecrets(source), asterisks)
	if !strings.Contains(source, `\`) {
		return masked
	}
	masked = tomltree.Apply(masked, maskEscapedSecrets(tomltree.Parse([]byte(source))))
	if tomltree.HasBlock(source) {
		masked = tomltree.Apply(masked, maskEscapedSecrets(tomltree.ParseScript([]byte(source))))
	}
	return masked
}

// maskEscapedSecrets searches the decoded strings, because an escape can hide a URL from a search of the source.
func maskEscapedSecrets(d *tomltree.Document) []tomltree.Edit {
	if d.Root == nil || d.Encoding != nil {
		return nil
	}
	var edits []tomltree.Edit
	d.Root.Walk(func(n *tomltree.Node) {
		if n.Kind != tomltree.String || !strings.Contains(d.Raw(n.Span), `\`) {
			return
		}
		for _, at := range findAllSecrets(n.Text) {
			edit := d.Splice(tomltree.RefTo(n, 0), at.Start, at.End, "")
			edit.Text = asterisks(d.Source[edit.Start:edit.End])
			edits = append(edits, edit)
		}
	})
	return edits
}

// asterisks masks every byte except line endings, so that line numbers do not change.
func asterisks(secret string) string {
	masked := []byte(secret)
	for i, c := range masked {
		if c != '\n' && c != '\r' {
			masked[i] = '*'
		}
	}
	return string(masked)
}

// Quote quotes a user's text for a message. It redacts secrets and truncates a long text.
func Quote(text string) string {
	const maxCharacters = 100
	text = Text(text)
	prefix := text[:min(len(text), (maxCharacters+1)*utf8.UTFMax)] // avoids decoding all of a huge text
	if characters := []rune(prefix); len(characters) > maxCharacters {
		text = string(characters[:maxCharacters]) + "…"
	}
	if strings.Contains(text, `"`) && !strings.Contains(text, "'") {
		return "'" + text + "'"
	}
	return `"` + text + `"`
}

func replace(text string, spans []tomltree.Span, with func(string) string) string {
	if spans == nil {
		return text
	}
	edits := make([]tomltree.Edit, len(spans))
	for i, at := range spans {
		edits[i] = tomltree.Edit{Start: at.Start, End: at.End, Text: with(text[at.Start:at.End])}
	}
	return tomltree.Apply(text, edits)
}
