package uv

import (
	"slices"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// clash is a smallest set of needs on one package that uv cannot meet together.
type clash struct {
	needs []*need
	cause project.Cause
	// where is where they all apply.
	where marker.Marker
}

type clashes struct {
	found []clash
	// unchecked has a need on each package that was too complex to check.
	unchecked []*need
}

// maxClashSteps bounds the work on all packages of a workspace together.
const maxClashSteps = 1_000_000

type clashSearch struct {
	clashes
	workspace *workspace
	scope     marker.Marker
	rivals    rivals
	forks     func() []fork
	stepsLeft int
}

func (w *workspace) findClashes() clashes {
	s := &clashSearch{workspace: w, scope: w.scope(), rivals: w.rivals(), stepsLeft: maxClashSteps}
	s.forks = sync.OnceValue(w.findForks)
	needs := slices.Collect(w.graph().needs())
	// An entry that matches no version has a finding of its own.
	needs = slices.DeleteFunc(needs, func(n *need) bool { return n.isUnknown || n.Versions.IsEmpty() })
	for _, same := range project.GroupBy(needs, func(n *need) string { return n.Package }, 2) {
		if !s.checkChoices(same) {
			s.unchecked = append(s.unchecked, same[0])
		}
	}
	return s.clashes
}

// checkChoices checks the needs on one package for each choice among rival items. It returns false if it gave up.
func (s *clashSearch) checkChoices(needs []*need) bool {
	dependencies := asCompared(needs)
	if len(needs) < 2 || !project.MayConflict(dependencies) && !mixesOrigins(needs) {
		return true
	}
	s.stepsLeft -= len(needs)
	if s.stepsLeft < 0 {
		return false
	}
	chosen, isContested := s.contestedItem(needs)
	if !isContested {
		return s.checkTogether(needs, dependencies)
	}
	without := func(isLeftOut func(item) bool) []*need {
		return slices.DeleteFunc(slices.Clone(needs), func(n *need) bool { return slices.ContainsFunc(n.selectors, isLeftOut) })
	}
	withChosen := without(func(it item) bool { return s.rivals[chosen][it] })
	withoutChosen := without(func(it item) bool { return it == chosen })
	return s.checkChoices(withChosen) && s.checkChoices(withoutChosen)
}

// contestedItem returns an item of the needs that has a rival among them.
func (s *clashSearch) contestedItem(needs []*need) (found item, ok bool) {
	var items []item
	for _, n := range needs {
		items = append(items, n.selectors...)
	}
	items = newConflictSet(items)
	for _, it := range items {
		if slices.ContainsFunc(items, func(other item) bool { return s.rivals[it][other] }) {
			return it, true
		}
	}
	return item{}, false
}

// mixesOrigins reports whether an index is named although a path or a URL takes its place in some choices.
func mixesOrigins(needs []*need) bool {
	return slices.ContainsFunc(needs, isDirect) &&
		slices.ContainsFunc(needs, func(n *need) bool { return n.Origin.Kind == project.NamedIndex })
}

func isDirect(n *need) bool { return n.Origin.IsDirect() }

// asCompared returns a dependency for each need, with the version and the place of a local package filled in.
func asCompared(needs []*need) []*project.Dependency {
	hasDirect := slices.ContainsFunc(needs, isDirect)
	dependencies := make([]*project.Dependency, len(needs))
	for i, n := range needs {
		d := n.asFound()
		if hasDirect && !d.Origin.IsDirect() { // a path or a URL wins over any index
			d.Origin = project.Origin{}
		}
		dependencies[i] = d
	}
	return dependencies
}

// asFound returns a copy of the dependency that allows only the version which is at its path.
func (n *need) asFound() *project.Dependency {
	d := new(*n.Dependency)
	if n.target == nil {
		return d
	}
	if version := n.target.version(); !version.IsZero() {
		d.Versions = constraints.Clause{Op: constraints.Arbitrary, Version: version}.Set()
	}
	if d.Origin.Kind == project.Member {
		d.Origin = project.Origin{
			Kind: project.Path, Location: n.target.dir, Written: n.owner.workspace.relative(n.target.dir),
			Editable: n.target.installation() == editable || d.Origin.Location != "" && n.target.isPackage(true),
		}
	}
	return d
}

// checkTogether takes needs that are all in one solve, unless their markers split it.
func (s *clashSearch) checkTogether(needs []*need, dependencies []*project.Dependency) bool {
	scope := s.scope
	isRelated := func(n *need) bool { return n.When.Mentions(marker.PlatformSystem) || n.When.Mentions(marker.OSName) }
	if slices.ContainsFunc(needs, isRelated) {
		scope = scope.And(believed())
	}
	failing, ok := project.Failing(dependencies, scope)
	for _, conflict := range project.Explain(dependencies, failing, scope, true) {
		found := clash{cause: conflict.Cause, where: s.scope}
		for _, d := range conflict.Dependencies {
			found.needs = append(found.needs, needs[slices.Index(dependencies, d)])
			found.where = found.where.And(d.When)
		}
		s.found = append(s.found, found)
	}
	if !failing.IsEmpty() || !ok {
		return ok
	}
	return s.checkAcrossMarkers(needs, dependencies)
}

// checkAcrossMarkers looks for two needs that never apply together, but that no split of the solve keeps apart.
func (s *clashSearch) checkAcrossMarkers(needs []*need, dependencies []*project.Dependency) bool {
	for i, later := range needs {
		for j, earlier := range needs[:i] {
			s.stepsLeft--
			if s.stepsLeft < 0 {
				return false
			}
			isOneList := earlier.reading() == later.reading()
			if isOneList || !project.MayConflict([]*project.Dependency{dependencies[j], dependencies[i]}) {
				continue
			}
			if s.shareFork(earlier, later, s.scope, s.forks()) {
				s.found = append(s.found, clash{needs: []*need{earlier, later}, cause: project.SharedAcrossMarkers})
				return true
			}
		}
	}
	return true
}

// shareFork reports whether some part of cell has both needs in it once all forks have split it.
func (s *clashSearch) shareFork(a, b *need, cell marker.Marker, forks []fork) bool {
	for ; len(forks) > 0; forks = forks[1:] {
		s.stepsLeft--
		if s.stepsLeft < 0 || !isPossible(cell.And(a.When)) || !isPossible(cell.And(b.When)) {
			return false
		}
		f := forks[0]
		if f.comesAfter(a) || f.comesAfter(b) {
			continue
		}
		inside, outside := cell.And(f.when), cell.Without(f.when)
		if !inside.IsEmpty() && !outside.IsEmpty() {
			return s.shareFork(a, b, inside, forks[1:]) || s.shareFork(a, b, outside, forks[1:])
		}
	}
	return isPossible(cell.And(a.When)) && isPossible(cell.And(b.When))
}
