package update

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// part is an entry on one range of Python.
type part struct {
	task *task
	// pythons is Always unless the entry is split.
	pythons marker.Marker
	// options are the constraints that it could get, the highest first. The last is the one that it has.
	options []option
	chosen  int
	// solved is the oldest version that the resolver selected for it, or zero.
	solved constraints.Version
	// holder says what keeps it from a higher option, or is "".
	holder string
}

// option is one constraint.
type option struct {
	text     string
	versions constraints.Set
	// releases are those that it would be written for, the newest first.
	releases []*candidate
}

// needed returns the versions that justify the option. A widened constraint
// still allows the old versions, but is worth writing only if a new one can be locked.
func (o option) needed() constraints.Set {
	if len(o.releases) == 0 {
		return o.versions
	}
	oldest := withoutLocal(o.releases[len(o.releases)-1].target)
	return o.versions.Intersect(constraints.Clause{Op: constraints.GreaterEqual, Version: oldest}.Set())
}

func (p *part) unchanged() int { return len(p.options) - 1 }

func (p *part) option() option { return p.options[p.chosen] }

// release returns the release that a raised part is written for.
func (p *part) release() *candidate {
	releases := p.option().releases
	isSolved := func(c *candidate) bool { return p.solved.IsZero() || c.target.Compare(p.solved) <= 0 }
	if i := slices.IndexFunc(releases, isSolved); i >= 0 {
		return releases[i]
	}
	return releases[len(releases)-1]
}

// makeParts gives the entry its options, each part starting at its highest. With split, each
// range of Python that has another newest release is a part of its own.
func (t *task) makeParts(split bool) {
	all := t.pythons()
	t.parts = []*part{t.newPart(marker.Always(), all)}
	if !split {
		return
	}
	scope := all.And(pyrange.Real())
	var parts []*part
	rest := scope
	for _, c := range t.candidates {
		if c.obstacle != "" || rest.IsEmpty() {
			continue
		}
		if t.covers(c, all) && parts == nil {
			return
		}
		usable := rest.And(t.supports(c))
		if usable.IsEmpty() {
			continue
		}
		// The outer parts stay open, except where the release would then not support them.
		written := usable.Given(scope)
		if !t.covers(c, written.And(all)) {
			written = written.And(t.supports(c))
		}
		parts = append(parts, t.newPart(written, usable))
		rest = rest.Without(usable)
	}
	if !rest.IsEmpty() {
		parts = append(parts, t.newPart(rest.Given(scope), rest))
	}
	if len(parts) > 1 {
		t.parts = parts
	}
}

// newPart returns a part with an option for the releases that support the needed Pythons.
func (t *task) newPart(written, needed marker.Marker) *part {
	p := &part{task: t, pythons: written}
	for _, c := range t.candidates {
		if c.obstacle != "" || !t.covers(c, needed) {
			continue
		}
		raised, versions := raise(t.written(), c.target, t.file.Job.Settings.Strategy)
		if raised == t.written().Value {
			break
		}
		if last := len(p.options) - 1; last >= 0 && p.options[last].text == raised {
			p.options[last].releases = append(p.options[last].releases, c)
		} else {
			p.options = append(p.options, option{raised, versions, []*candidate{c}})
		}
	}
	p.options = append(p.options, option{text: t.written().Value, versions: t.dependency.Versions})
	return p
}

// hasOptions reports whether the entry could get another constraint.
func (t *task) hasOptions() bool {
	return slices.ContainsFunc(t.parts, func(p *part) bool { return len(p.options) > 1 })
}

// piece is one of the entries that take the place of a task's entry.
type piece struct {
	pythons marker.Marker
	// part is the newest of the parts that have its constraint.
	part *part
}

// pieces merges the parts that have the same constraint, and orders them by Python. It is empty if nothing changes.
func (t *task) pieces() []piece {
	isRaised := func(p *part) bool { return p.chosen != p.unchanged() }
	if t.blocked != "" || !slices.ContainsFunc(t.parts, isRaised) {
		return nil
	}
	var pieces []piece
	for _, p := range t.parts {
		i := slices.IndexFunc(pieces, func(other piece) bool { return other.part.option().text == p.option().text })
		if i < 0 {
			pieces = append(pieces, piece{p.pythons, p})
		} else {
			pieces[i].pythons = pieces[i].pythons.Or(p.pythons)
		}
	}
	if len(pieces) == 1 {
		pieces[0].pythons = marker.Always()
	}
	slices.SortFunc(pieces, func(a, b piece) int { return a.pythons.Pythons()[0].Compare(b.pythons.Pythons()[0]) })
	return pieces
}

func (t *task) edits() []tomltree.Edit {
	pieces := t.pieces()
	editor := edit.For(t.file.Project)
	switch len(pieces) {
	case 0:
		return nil
	case 1:
		return []tomltree.Edit{editor.SetConstraint(t.written(), pieces[0].part.option().text)}
	}
	parts := make([]edit.Part, len(pieces))
	for i, each := range pieces {
		parts[i] = edit.Part{Pythons: each.pythons, Constraint: each.part.option().text}
	}
	return editor.SplitByPython(t.dependency.Entry, parts)
}
