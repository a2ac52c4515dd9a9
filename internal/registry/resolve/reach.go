package resolve

import (
	"cmp"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// The manager of a workspace drops a requirement only from the parts of the solve that its marker does not touch.
// So the requirement's reach is wider than its marker, unless a split that is sure to come first follows the marker.

// ignoresMarkers reports whether requirements hold in all of their reach. A later split
// may come first after all, so a lenient query takes them to hold only where their markers do.
func (a *attempt) ignoresMarkers() bool { return a.policy.Workspace != nil && !a.query.Lenient }

// reaching is a requirement of the project, with the splits that are sure to be made before it is taken in.
type reaching struct {
	*edge
	splits []marker.Marker
}

// withSplitsBefore returns the requirements of the project's lists, in the order in which they are read.
func (p *Problem) withSplitsBefore(lists []*list) []reaching {
	lists = slices.Clone(lists)
	slices.SortStableFunc(lists, func(a, b *list) int { return cmp.Compare(a.stage, b.stage) })
	var all []reaching
	earlier := p.policy.Workspace.Splits
	for _, stage := range project.GroupBy(lists, func(l *list) int { return l.stage }, 1) {
		before := earlier
		for _, l := range stage {
			own := p.splitsOf(l.edges, p.policy.Environments)
			splits := withSplits(before, own)
			if !l.isOptional {
				earlier = withSplits(earlier, own)
			}
			for _, e := range l.edges {
				all = append(all, reaching{e, splits})
			}
		}
	}
	return all
}

// originReach returns where the origin of a requirement holds. all are the requirements of the selection.
// An index is settled as soon as any list asks for the package, which may be before the split that keeps it apart.
func (p *Problem) originReach(r reaching, all []reaching) marker.Marker {
	scope := p.policy.Environments
	reach := p.reachOf(r.When, r.splits, scope)
	if r.Origin.IsDirect() || reach.IsAlways() {
		return reach
	}
	for _, other := range all {
		if other.Package == r.Package && p.policy.Exists(other.When.And(scope)) {
			reach = reach.Or(p.reachOf(r.When, other.splits, scope).And(p.reachOf(other.When, other.splits, scope)))
		}
	}
	return reach
}

// noteUnsettled finds the packages that an entry requires without a source, in a place which only
// the reach of another entry's index covers. A lock file or another split can then change their indexes.
func (p *Problem) noteUnsettled(all []reaching) {
	for _, same := range project.GroupBy(all, func(r reaching) string { return r.Package }, 2) {
		var named, reached, plain marker.Marker
		for _, r := range same {
			switch r.Origin.Kind {
			case project.AnyIndex:
				plain = plain.Or(r.When)
			case project.NamedIndex:
				named = named.Or(r.When)
				reached = reached.Or(p.originReach(r, same))
			}
		}
		isUnsettled := p.policy.Exists(plain.And(reached).Without(named).And(p.policy.Environments))
		if pkg := same[0].Package; isUnsettled && !slices.Contains(p.unsettled, pkg) {
			p.unsettled = append(p.unsettled, pkg)
		}
	}
}

// withSplits returns the markers of both lists, each once. It changes neither.
func withSplits(known, more []marker.Marker) []marker.Marker {
	known = slices.Clip(known)
	for _, m := range more {
		if !slices.ContainsFunc(known, m.Equal) {
			known = append(known, m)
		}
	}
	return known
}

// splitsOf returns the markers by which one list splits the environments that it is needed in:
// those of a package that it names under different ones, and those that need a newer Python.
func (p *Problem) splitsOf(edges []*edge, within marker.Marker) []marker.Marker {
	if !slices.ContainsFunc(edges, func(e *edge) bool { return !e.When.IsAlways() }) {
		return nil
	}
	applying := slices.DeleteFunc(slices.Clone(edges), func(e *edge) bool {
		return !e.When.IsAlways() && !p.policy.Exists(e.When.And(within))
	})
	oldest := fromOldestPython(within)
	var splits []marker.Marker
	for _, same := range project.GroupBy(applying, func(e *edge) string { return e.Package }, 1) {
		differs := func(e *edge) bool { return !e.When.Equal(same[0].When) }
		if !slices.ContainsFunc(same, differs) && oldest.SubsetOf(fromOldestPython(same[0].When)) {
			continue
		}
		for _, e := range same {
			if !e.When.IsAlways() {
				splits = withSplits(splits, []marker.Marker{e.When})
			}
		}
	}
	return splits
}

// reachOf returns the side of each split that a marker keeps to, within some environments.
func (p *Problem) reachOf(when marker.Marker, splits []marker.Marker, within marker.Marker) marker.Marker {
	if when.IsAlways() || slices.ContainsFunc(splits, when.Equal) {
		return when
	}
	if narrowed := when.And(within); p.policy.Exists(narrowed) {
		when = narrowed
	}
	reach := marker.Always()
	for _, split := range splits {
		if !p.policy.Exists(when.And(split)) {
			reach = reach.Without(split)
		} else if !p.policy.Exists(when.Without(split)) {
			reach = reach.And(split)
		}
	}
	if reach.TooComplex() { // asking for too much is the safe error
		return marker.Always()
	}
	return reach
}

// regionFinder returns a function that says where each requirement of a release holds, or nil for nowhere in the fork.
func (s *search) regionFinder(n *node, edges []*edge) func(*edge) *region {
	within := n.where.environments
	if !s.ignoresMarkers() {
		return func(e *edge) *region { return s.regionOf(within, e.When) }
	}
	splits := withSplits(s.policy.Workspace.Splits, s.splitsOf(edges, within))
	return func(e *edge) *region {
		if !e.When.IsAlways() && !s.policy.Exists(e.When.And(within)) {
			return nil
		}
		return s.regionOf(within, s.reachOf(e.When, splits, within))
	}
}

// rootRegion is the same for one of the project's own requirements.
func (s *search) rootRegion(e *edge) *region {
	switch {
	case s.ignoresMarkers() && (e.When.IsAlways() || s.policy.Exists(e.When.And(s.scope))):
		return s.regionOf(s.scope, e.reach)
	case s.policy.Exists(e.When.And(s.fork)):
		return s.regionOf(s.scope, withoutExtras(e.When))
	}
	return nil
}
