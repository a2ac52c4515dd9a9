package edit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Part is one of the entries that a split makes.
type Part struct {
	Pythons    marker.Marker
	Constraint string
}

// SplitByPython replaces an entry that has a constraint with one entry for each
// of two or more parts. Everything else that the entry says is repeated in each.
func (ed Editor) SplitByPython(e *manifest.Entry, parts []Part) []Edit {
	n := tomltree.Of(e)
	if n.Form == tomltree.Header {
		return ed.splitSection(e, parts)
	}
	items := make([]string, len(parts))
	for i, part := range parts {
		if project.IsRequirement(e) {
			items[i] = ed.document.QuoteLike(n, requirementFor(e, part))
		} else {
			items[i] = inlineTable(ed.pairsFor(e, part)...)
		}
	}
	if n.Parent.Kind == tomltree.Array {
		return append([]Edit{replace(n.Span, items[0])}, ed.document.InsertAfter(n, items[1:]...)...)
	}
	return ed.replaceWithArray(n, items)
}

// requirementFor writes the requirement string for one part.
func requirementFor(e *manifest.Entry, part Part) string {
	written, _ := pep508.Split(tomltree.Of(e).Text)
	var condition string
	switch {
	case written.Marker.Text == "":
		condition = part.Pythons.String()
	case e.When.Mentions(marker.PythonVersion):
		condition = e.When.And(part.Pythons).String() // merges the two Python ranges
	default:
		condition = pep508.BothMarkers(written.Marker.Text, part.Pythons.String())
	}
	before := written.Head[:written.Specifier.Start]
	after := written.Head[written.Specifier.End():]
	return before + part.Constraint + after + "; " + condition
}

// valuesFor writes the values of the version and python keys for one part.
func (ed Editor) valuesFor(e *manifest.Entry, part Part) map[string]string {
	pythons := part.Pythons
	for _, r := range e.Restrictions {
		if r.Python != nil {
			pythons = pythons.And(r.When)
		}
	}
	n := tomltree.Of(e)
	return map[string]string{
		"version": ed.document.QuoteLike(n, part.Constraint),
		"python":  ed.document.QuoteLike(n, pyrange.Key(pythons)),
	}
}

// pairsFor writes the keys of one part in the entry's own order, followed by those that it lacks.
func (ed Editor) pairsFor(e *manifest.Entry, part Part) []string {
	n := tomltree.Of(e)
	values := ed.valuesFor(e, part)
	var pairs []string
	for member := range n.Children() {
		value := cmp.Or(values[member.Key], ed.document.Raw(member.Span))
		pairs = append(pairs, keyValue(member.Key, value))
	}
	for _, key := range [...]string{"version", "python"} {
		if n.Get(key) == nil {
			pairs = append(pairs, keyValue(key, values[key]))
		}
	}
	return pairs
}

// replaceWithArray replaces the value of a key. If the key starts a line, each item gets its own line.
func (ed Editor) replaceWithArray(n *tomltree.Node, items []string) []Edit {
	array := "[" + strings.Join(items, ", ") + "]"
	if indent, startsLine := ed.document.Indent(n.Start); startsLine {
		keyLine := ed.document.Newline() + indent
		itemLine := keyLine + "    "
		array = "[" + itemLine + strings.Join(items, ","+itemLine) + "," + keyLine + "]"
	}
	if n.Form == tomltree.Inline {
		return []Edit{replace(n.Span, array)}
	}
	// The entry is written with dotted keys. The first one takes the array, and the others are removed.
	members := slices.Collect(n.Children())
	edits := []Edit{{Start: n.KeySpan.End, End: members[0].Span.End, Text: " = " + array}}
	for _, member := range members[1:] {
		edits = append(edits, ed.Remove(member)...)
	}
	return edits
}

// splitSection takes an entry that has its own header. That section becomes the first part, and the others follow it.
func (ed Editor) splitSection(e *manifest.Entry, parts []Part) []Edit {
	n := tomltree.Of(e)
	header := "[[" + strings.Trim(ed.document.Raw(n.Span), "[]") + "]]"
	edits := []Edit{replace(n.Span, header)}
	values := ed.valuesFor(e, parts[0])
	edits = append(edits, ed.document.Set(n, "version", values["version"])...)
	edits = append(edits, ed.document.Set(n, "python", values["python"])...)

	end := tomltree.LineAt(ed.document.Source, n.Extent().End).End
	newline := ed.document.Newline()
	for _, part := range parts[1:] {
		section := header + newline + strings.Join(ed.pairsFor(e, part), newline)
		edits = append(edits, insert(end, newline+newline+section))
	}
	return edits
}
