package update

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// part is one of the entries that a split makes.
type part struct {
	pythons marker.Marker
	text    string
	chosen  *candidate // nil where no release is usable, and the constraint stays
}

// split gives each range of Python its own newest release, and reports whether that takes several entries.
func (t *task) split(candidates []candidate, base constraints.Version, where marker.Marker) bool {
	written, scope := t.need.Entry.Version, where.And(pyrange.Real())
	var parts []part
	rest := scope
	add := func(p part) {
		if i := slices.IndexFunc(parts, func(other part) bool { return other.text == p.text }); i >= 0 {
			parts[i].pythons = parts[i].pythons.Or(p.pythons)
		} else if !p.pythons.IsEmpty() {
			parts = append(parts, p)
		}
		rest = rest.Without(p.pythons)
	}
	for i, c := range candidates {
		if usable := rest.And(t.supports(c)); c.obstacle == "" && !usable.IsEmpty() {
			add(part{usable, raise(written, c.target, t.file.settings.Strategy), &candidates[i]})
		}
	}
	if add(part{pythons: rest, text: written.Value}); len(parts) < 2 {
		return false
	}
	slices.SortFunc(parts, func(a, b part) int { return a.pythons.Pythons()[0].Compare(b.pythons.Pythons()[0]) })
	var updates []Update
	for i, p := range parts {
		// The outer parts stay open, but Poetry cannot lock one beyond what its release supports.
		if parts[i].pythons = p.pythons.Given(scope); p.chosen != nil && !t.covers(*p.chosen, parts[i].pythons.And(where)) {
			parts[i].pythons = parts[i].pythons.And(t.supports(*p.chosen))
		}
		if p.text != written.Value {
			updates = append(updates, Update{
				From: written.Value, To: p.text, Version: p.chosen.Version.String(), Step: stepBetween(base, p.chosen.target), Python: pyrange.Key(parts[i].pythons),
			})
		}
	}
	if project.IsRequirement(t.need.Entry) {
		t.edits = t.splitRequirement(parts)
	} else {
		t.edits = t.splitPoetryEntry(parts)
	}
	t.updates, t.reason = updates, candidates[0].obstacle
	return true
}

func (t *task) splitRequirement(parts []part) []tomltree.Edit {
	e, d := t.need.Entry, t.file.Document
	n := tomltree.Of(e)
	split, _ := pep508.Split(n.Text)
	var items []string
	for _, p := range parts {
		condition := p.pythons.String()
		if own := split.Marker.Text; own != "" {
			if condition = e.When.And(p.pythons).String(); !e.When.Mentions(marker.PythonVersion) {
				condition = pep508.BothMarkers(own, p.pythons.String())
			}
		}
		items = append(items, d.QuoteLike(n, split.Head[:split.Specifier.Start]+p.text+split.Head[split.Specifier.End():]+"; "+condition))
	}
	return append([]tomltree.Edit{{Start: n.Span.Start, End: n.Span.End, Text: items[0]}}, d.InsertAfter(n, items[1:]...)...)
}

// pairs writes the keys of an entry for one part, in their written order.
func (t *task) pairs(p part) []string {
	e, d := t.need.Entry, t.file.Document
	n, when := tomltree.Of(e), p.pythons
	for _, r := range e.Restrictions {
		if r.Python != nil {
			when = when.And(r.When)
		}
	}
	version, python := "version = "+d.QuoteLike(n, p.text), "python = "+d.QuoteLike(n, pyrange.Key(when))
	var pairs []string
	for member := range n.Children() {
		switch member.Key {
		case "version":
			pairs = append(pairs, version)
		case "python":
			pairs = append(pairs, python)
		default:
			pairs = append(pairs, member.Key+" = "+d.Raw(member.Span))
		}
	}
	if pairs == nil {
		pairs = []string{version}
	}
	if n.Get("python") == nil {
		pairs = append(pairs, python)
	}
	return pairs
}

func (t *task) splitPoetryEntry(parts []part) []tomltree.Edit {
	d, n := t.file.Document, tomltree.Of(t.need.Entry)
	if n.Form == tomltree.Header {
		return t.splitSection(parts)
	}
	var items []string
	for _, p := range parts {
		items = append(items, "{ "+strings.Join(t.pairs(p), ", ")+" }")
	}
	if n.Parent.Kind == tomltree.Array {
		return append([]tomltree.Edit{{Start: n.Span.Start, End: n.Span.End, Text: items[0]}}, d.InsertAfter(n, items[1:]...)...)
	}
	array := "[" + strings.Join(items, ", ") + "]"
	if indent, first := d.Indent(n.Start); first {
		line := d.Newline() + indent
		array = "[" + line + "    " + strings.Join(items, ","+line+"    ") + "," + line + "]"
	}
	if n.Form == tomltree.Inline {
		return []tomltree.Edit{{Start: n.Span.Start, End: n.Span.End, Text: array}}
	}
	// The first of the dotted keys takes the array, and the others go.
	var edits []tomltree.Edit
	for member := range n.Children() {
		if edits == nil {
			edits = []tomltree.Edit{{Start: n.KeySpan.End, End: member.Span.End, Text: " = " + array}}
		} else {
			edits = append(edits, d.Remove(member)...)
		}
	}
	return edits
}

// splitSection keeps an entry that has a header of its own for the first part, and adds a section for each other.
func (t *task) splitSection(parts []part) []tomltree.Edit {
	d, n := t.file.Document, tomltree.Of(t.need.Entry)
	header := "[[" + strings.Trim(d.Raw(n.Span), "[]") + "]]"
	edits := []tomltree.Edit{{Start: n.Span.Start, End: n.Span.End, Text: header}}
	for _, pair := range t.pairs(parts[0]) {
		if key, value, _ := strings.Cut(pair, " = "); key == "version" || key == "python" {
			edits = append(edits, d.Set(n, key, value)...)
		}
	}
	end := tomltree.LineAt(d.Source, n.Extent().End).End
	for _, p := range parts[1:] {
		edits = append(edits, tomltree.Edit{Start: end, End: end, Text: strings.Join(append([]string{"", "", header}, t.pairs(p)...), d.Newline())})
	}
	return edits
}
