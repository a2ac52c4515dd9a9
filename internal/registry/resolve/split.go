package resolve

import (
	"iter"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// findSplit returns one half of the fork, if the package manager would solve
// the two halves apart and that could avoid the conflict.
func (s *search) findSplit(causes []*cause) (half marker.Marker, found bool) {
	if !slices.ContainsFunc(causes, s.dependsOnEnvironment) {
		return half, false
	}
	for candidate := range s.splits(causes) {
		if s.divides(candidate) {
			return candidate, true
		}
	}
	return half, false
}

func (s *search) divides(m marker.Marker) bool { return s.dividesWithin(s.fork, m) }

func (p *Problem) dividesWithin(whole, m marker.Marker) bool {
	inside, outside := whole.And(m), whole.Without(m)
	return !inside.TooComplex() && !outside.TooComplex() && p.policy.Exists(inside) && p.policy.Exists(outside)
}

// dependsOnEnvironment reports whether a cause would vanish in some part of the fork.
func (s *search) dependsOnEnvironment(c *cause) bool {
	switch c.kind {
	case required:
		return s.divides(c.edge.When) || s.divides(c.where.environments)
	case wrongPython:
		return s.divides(c.pythons.versions) || s.divides(c.where.environments)
	}
	return false
}

// splits yields the markers that the package manager splits by, those closest to the conflict first.
func (s *search) splits(causes []*cause) iter.Seq[marker.Marker] {
	requirements := slices.DeleteFunc(slices.Clone(causes), func(c *cause) bool { return c.kind != required })
	return func(yield func(marker.Marker) bool) {
		steps := []func() []marker.Marker{
			func() []marker.Marker { return s.repeatedInConflict(requirements) },
			func() []marker.Marker { return s.byPolicy(causes, requirements) },
			func() []marker.Marker { return s.repeatedElsewhere(requirements) },
		}
		if s.ignoresMarkers() { // each region then ends where the manager splits
			steps = []func() []marker.Marker{func() []marker.Marker { return regionsOf(requirements) }}
		}
		for _, step := range steps {
			for _, m := range step() {
				if !yield(m) {
					return
				}
			}
		}
	}
}

func regionsOf(requirements []*cause) []marker.Marker {
	markers := make([]marker.Marker, len(requirements))
	for i, c := range requirements {
		markers[i] = c.where.environments
	}
	return markers
}

// listOf returns the requirements that were stated together with those of a visit, or for nil the project's.
func (s *search) listOf(v *visit) []*edge {
	if v == nil {
		return s.root
	}
	list := v.edges
	// A release's own requirements and those of its extras are one list.
	for _, sibling := range v.node.pkg.uses {
		if other := sibling.visits[v.release]; other != nil && sibling.extra != v.node.extra {
			list = slices.Concat(list, other.edges)
		}
	}
	return list
}

// repeatedInConflict returns the markers of those requirements that have an alternative in their own list.
func (s *search) repeatedInConflict(requirements []*cause) []marker.Marker {
	var markers []marker.Marker
	for _, c := range requirements {
		markers = append(markers, s.alternatives(c.edge, s.listOf(c.from))...)
	}
	return markers
}

// repeatedElsewhere returns the markers of alternatives that play no part in the
// conflict. Package managers split by those before they meet it, which can avoid it.
func (s *search) repeatedElsewhere(requirements []*cause) []marker.Marker {
	visits := []*visit{nil}
	for _, c := range requirements {
		if !slices.Contains(visits, c.from) {
			visits = append(visits, c.from)
		}
	}
	if s.query.Lenient {
		visits = append(visits, s.visited...)
	}
	var markers []marker.Marker
	for _, v := range visits {
		for _, same := range project.GroupBy(s.listOf(v), func(e *edge) string { return e.Package }, 2) {
			markers = append(markers, s.alternatives(same[0], same)...)
		}
	}
	return markers
}

// alternatives returns the markers of a list's requirements on the package of e,
// that of e first, if they ask for different versions.
func (s *search) alternatives(e *edge, list []*edge) []marker.Marker {
	same := slices.DeleteFunc(slices.Clone(list), func(other *edge) bool { return other.Package != e.Package })
	if !slices.ContainsFunc(same, func(other *edge) bool { return other.Versions != e.Versions }) {
		return nil
	}
	if s.policy.ExtrasPreventSplits && s.overlapWithOtherExtras(same) {
		return nil
	}
	markers := []marker.Marker{e.When}
	for _, other := range same {
		markers = append(markers, other.When)
	}
	return markers
}

func (s *search) overlapWithOtherExtras(edges []*edge) bool {
	for i, a := range edges {
		for _, b := range edges[:i] {
			if !slices.Equal(a.Extras, b.Extras) && s.policy.Exists(a.When.And(b.When).And(s.fork)) {
				return true
			}
		}
	}
	return false
}

// byPolicy returns the markers for the kinds of split that only some package managers make.
func (s *search) byPolicy(causes, requirements []*cause) []marker.Marker {
	var markers []marker.Marker
	if s.policy.SplitsDisjointRequirements {
		markers = append(markers, s.disjointRequirements(requirements)...)
	}
	for _, c := range causes {
		switch {
		case c.kind == wrongPython && s.policy.SplitsByOldestPython:
			markers = append(markers, fromOldestPython(c.pythons.versions))
		case c.kind == required && s.policy.SplitsByOldestPython:
			markers = append(markers, fromOldestPython(c.edge.When))
		}
		if c.kind == required && s.policy.MaySplitAnywhere && s.query.Lenient {
			markers = append(markers, c.edge.When, c.where.environments)
		}
	}
	return markers
}

func fromOldestPython(m marker.Marker) marker.Marker {
	flips := m.Pythons()
	return marker.ForReleases(flips[:min(len(flips), 1)]...)
}

// disjointRequirements finds two requirements that share neither a version nor an environment.
func (s *search) disjointRequirements(requirements []*cause) []marker.Marker {
	for _, same := range project.GroupBy(requirements, func(c *cause) string { return c.pkg }, 2) {
		for i, a := range same {
			for _, b := range same[:i] {
				if a.where == b.where || !a.edge.Versions.Intersect(b.edge.Versions).IsEmpty() {
					continue
				}
				// A list that the manager could not split has lost its markers, and may fail before it gets this far.
				if a.from == b.from && !s.query.Lenient {
					continue
				}
				if !s.policy.Exists(a.where.environments.And(b.where.environments).And(s.fork)) {
					return []marker.Marker{b.where.environments}
				}
			}
		}
	}
	return nil
}
