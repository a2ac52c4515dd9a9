package rules

import (
	"iter"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// entries yields every entry, sound or not.
func (p *pass) entries() iter.Seq[*manifest.Entry] {
	return func(yield func(*manifest.Entry) bool) {
		for _, list := range p.Lists {
			for _, e := range list.Entries {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// ownEntries yields the entries that count, but not those that only add to another.
func (p *pass) ownEntries() iter.Seq2[*manifest.Entry, project.Group] {
	return func(yield func(*manifest.Entry, project.Group) bool) {
		for _, n := range p.Dependencies {
			if n.Enriches == nil && !yield(n.Entry, n.Group) {
				return
			}
		}
	}
}

// constraints yields every version constraint with its entry, which is nil for the project's Python range.
func (p *pass) constraints() iter.Seq2[*manifest.Entry, *manifest.Constraint] {
	return func(yield func(*manifest.Entry, *manifest.Constraint) bool) {
		more := func(e *manifest.Entry, c *manifest.Constraint) bool { return c == nil || yield(e, c) }
		if !more(nil, p.RequiresPython) || !more(nil, p.PoetryPython) {
			return
		}
		for e := range p.entries() {
			if !more(e, e.Version) {
				return
			}
			for i := range e.Restrictions {
				if !more(e, e.Restrictions[i].Python) {
					return
				}
			}
		}
	}
}

// repeats returns, for each package that one list has more than once, its entries there.
func (p *pass) repeats() [][]*manifest.Entry {
	if p.repeated == nil {
		p.repeated = new([][]*manifest.Entry)
		for _, list := range p.Lists {
			for _, group := range project.GroupBy(list.Entries, func(e *manifest.Entry) string { return e.Package }, 2) {
				if group[0].Package != "" {
					*p.repeated = append(*p.repeated, group)
				}
			}
		}
	}
	return *p.repeated
}

// inConflict reports whether conflicting-constraints speaks of the entry, which makes milder findings noise.
func (p *pass) inConflict(e *manifest.Entry) bool {
	if p.clashing == nil {
		p.clashing = map[*manifest.Entry]bool{}
		conflicts, _ := p.Conflicts()
		for _, c := range conflicts {
			for _, n := range c.Dependencies {
				p.clashing[n.Entry] = c.Cause != project.SplitByExtras || p.clashing[n.Entry]
			}
		}
	}
	return p.clashing[e]
}

// placeOf is what a finding about an entry points at.
func placeOf(e *manifest.Entry) manifest.Span {
	switch {
	case e.Version != nil:
		return e.Version.Span
	case e.Location != nil && e.Location.IsSet():
		return e.Location.Span
	}
	return e.Span
}

// subject names what a constraint is on.
func subject(e *manifest.Entry, c *manifest.Constraint) string {
	if e == nil || e.Version != c {
		return "Python"
	}
	return e.Name.Value
}
