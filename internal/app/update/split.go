package update

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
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
	entries := make([]edit.Part, len(parts))
	for i, p := range parts {
		entries[i] = edit.Part{Pythons: p.pythons, Constraint: p.text}
	}
	t.edits = edit.For(t.file.Project).SplitByPython(t.need.Entry, entries)
	t.updates, t.reason = updates, candidates[0].obstacle
	return true
}
