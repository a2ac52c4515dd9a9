package uv

import (
	"cmp"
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
	// sourceless is set if the needs name two indexes, and this one, which names none, is left with both.
	sourceless *need
}

type clashes struct {
	found []clash
	// unchecked has a need on each package that was too complex to check.
	unchecked []*need
}

// maxClashSteps bounds the work on all packages of a workspace together.
const maxClashSteps = 400_000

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
	for _, same := range project.GroupBy(w.graph().contenders(), func(n *need) string { return n.Package }, 2) {
		if !s.checkChoices(same) {
			s.unchecked = append(s.unchecked, same[0])
		}
	}
	return s.clashes
}

// contenders returns the needs on the packages that may have a clash.
func (g *graph) contenders() []*need {
	// An entry that matches no version has a finding of its own.
	counts := func(n *need) bool { return !n.isUnknown && !n.Versions.IsEmpty() }
	tally := project.NewTally(len(g.lists))
	for n := range g.needs() {
		if counts(n) {
			tally.Add(n.Package, n.foundVersions(), n.foundOrigin())
		}
	}
	if !tally.HasDispute() {
		return nil
	}
	var contenders []*need
	for n := range g.needs() {
		if counts(n) && tally.IsDisputed(n.Package) {
			contenders = append(contenders, n)
		}
	}
	return contenders
}

// checkChoices checks the needs on one package for each choice among rival items. It returns false if it gave up.
func (s *clashSearch) checkChoices(needs []*need) bool {
	dependencies := asCompared(needs)
	if len(needs) < 2 || !project.MayConflict(dependencies) && !mixesOrigins(needs) {
		return true
	}
	s.stepsLeft -= len(needs)
	if s.stepsLeft < 0 || s.rivals == nil {
		return false
	}
	chosen, isContested := s.contestedItem(needs)
	if !isContested {
		return s.checkTogether(needs, dependencies)
	}
	without := func(isLeftOut func(item) bool) []*need {
		isNeedLeftOut := func(n *need) bool { return slices.ContainsFunc(n.selectors, isLeftOut) }
		return slices.DeleteFunc(slices.Clone(needs), isNeedLeftOut)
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
	d.Versions = n.foundVersions()
	d.Origin = *n.foundOrigin()
	return d
}

// foundVersions returns the version of the local project or the wheel that a need points to, or else what it allows.
func (n *need) foundVersions() constraints.Set {
	if n.target != nil {
		return cmp.Or(n.target.profile().onlyVersion, n.Versions)
	}
	if n.Origin.IsDirect() {
		return cmp.Or(only(wheelVersion(n.Origin)), n.Versions)
	}
	return n.Versions
}

// foundOrigin returns the origin, with the path of a member in place of its name.
func (n *need) foundOrigin() *project.Origin {
	if n.Origin.Kind != project.Member || n.target == nil {
		return &n.Origin
	}
	return &project.Origin{
		Kind: project.Path, Location: n.target.dir, Written: n.owner.workspace.relative(n.target.dir),
		Editable: n.target.installation() == editable || n.Origin.Location != "" && n.target.isPackage(true),
	}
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
		found := clash{cause: conflict.Cause, where: s.workspace.declaredScope()}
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
			if !project.MayConflict([]*project.Dependency{dependencies[j], dependencies[i]}) {
				continue
			}
			found := clash{needs: []*need{earlier, later}, cause: project.SharedAcrossMarkers}
			isShared := !isOneList && s.shareFork(found.needs, s.scope, s.forksBefore(earlier, later))
			if !isShared {
				found.sourceless = s.leftWithBoth(earlier, later, needs)
			}
			if isShared || found.sourceless != nil {
				s.found = append(s.found, found)
				return true
			}
		}
	}
	return true
}

// leftWithBoth returns a need without a source that uv reads before it has split two indexes apart, or nil.
// It gives such a need every index that any member names for the package.
func (s *clashSearch) leftWithBoth(a, b *need, needs []*need) *need {
	isMembersIndex := func(n *need) bool { return n.Origin.Kind == project.NamedIndex && n.list.parent == nil }
	if !isMembersIndex(a) || !isMembersIndex(b) || a.Origin.Same(b.Origin) {
		return nil
	}
	for _, n := range needs {
		if !n.Origin.IsSet() && n.list.parent == nil && s.shareFork([]*need{a, b, n}, s.scope, s.forksBefore(n)) {
			return n
		}
	}
	return nil
}

// forksBefore returns the splits that may be made before uv reads any of some needs.
func (s *clashSearch) forksBefore(needs ...*need) []fork {
	s.stepsLeft -= len(s.forks())
	isTooLate := func(f fork) bool { return slices.ContainsFunc(needs, f.comesAfter) }
	return slices.DeleteFunc(slices.Clone(s.forks()), isTooLate)
}

// shareFork reports whether some part of cell has all the needs in it once the forks have split it.
func (s *clashSearch) shareFork(needs []*need, cell marker.Marker, forks []fork) bool {
	isOutside := func(n *need) bool { return !isPossible(cell.And(n.When)) }
	if s.stepsLeft < 0 || slices.ContainsFunc(needs, isOutside) {
		return false
	}
	for i, f := range forks {
		s.stepsLeft--
		inside, outside := cell.And(f.when), cell.Without(f.when)
		if !inside.IsEmpty() && !outside.IsEmpty() {
			return s.shareFork(needs, inside, forks[i+1:]) || s.shareFork(needs, outside, forks[i+1:])
		}
	}
	return true
}
