package poetry

import (
	"cmp"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// Poetry's solver ignores markers. Where one list names a package twice, it splits the environments and
// solves each part. Since 2.5 it also splits after a failure, if that separates two requirements by
// something other than extras. Requirements that no split separates must agree, whatever their markers say.

// olderReleases are those that do not split after a failure.
const olderReleases = "Poetry 2.4 and older"

// checkUnsplit takes dependencies on one package that agree wherever they apply together.
// It reports the first two with no version in common that Poetry solves as one.
func (c *conflictFinder) checkUnsplit(dependencies []*project.Dependency) {
	isElsewhere := func(d *project.Dependency) bool {
		return d.From != dependencies[0].From || extrasKey(d) != extrasKey(dependencies[0])
	}
	if !slices.ContainsFunc(dependencies, isElsewhere) {
		return // their own list splits them
	}
	var forOlderReleases *project.Conflict
	for i, later := range dependencies {
		if !c.search.Spend(i, later) {
			return
		}
		for _, earlier := range dependencies[:i] {
			if !earlier.Versions.Intersect(later.Versions).IsEmpty() {
				continue
			}
			conflict := describeUnsplit(earlier, later)
			shared := withAnyExtras(earlier.When).And(withAnyExtras(later.When))
			if !shared.IsEmpty() && c.solvesTogether(later, earlier.When, later.When, shared) {
				c.add(conflict)
				return
			}
			if forOlderReleases == nil && c.solvesTogether(later, earlier.When, later.When) {
				forOlderReleases = &conflict
			}
		}
	}
	if forOlderReleases != nil {
		c.addForOlderReleases(*forOlderReleases)
	}
}

func describeUnsplit(earlier, later *project.Dependency) project.Conflict {
	conflict := project.Conflict{
		Dependencies: []*project.Dependency{earlier, later},
		Cause:        project.SharedAcrossMarkers,
		Advice:       "give all entries for this package the same extras, so that Poetry can keep them apart",
	}
	if earlier.From != later.From {
		conflict.Advice = "list both in this project with their markers, so that Poetry can keep them apart"
	}
	return conflict
}

// addForOlderReleases is silent if a lock file shows that the project locks, or that a newer release is used.
func (c *conflictFinder) addForOlderReleases(conflict project.Conflict) {
	conflict.OnlyWith = olderReleases
	conflict.Weight = project.Harmless
	conflict.Advice = "use Poetry 2.5 or later, or " + conflict.Advice
	if stamp := stampOf(c.project); stamp != nil {
		if c.project.LockIsFresh() || !stamp.writtenBefore("2.5") {
			return
		}
		conflict.Weight = project.Mild
	}
	c.add(conflict)
}

// checkUncovered finds a bug of older releases. If entries for a package differ in extras, and
// several with the same extras leave an environment out, they require no version at all.
func (c *conflictFinder) checkUncovered() {
	if !slices.ContainsFunc(c.direct, func(l link) bool { return l.Extras != nil }) {
		return
	}
	for _, list := range project.ByPackage(c.rootList(), 3) {
		variants := project.GroupBy(list, extrasKey, 1)
		i := slices.IndexFunc(variants, func(same []*project.Dependency) bool {
			_, leavesOut := c.scope.Without(whereAny(same)).Witness()
			return len(same) > 1 && leavesOut
		})
		if i < 0 || len(variants) == 1 || slices.ContainsFunc(list, c.isInConflict) {
			continue
		}
		other := variants[(i+1)%len(variants)][0]
		c.addForOlderReleases(project.Conflict{
			Dependencies: []*project.Dependency{other, variants[i][0], variants[i][1]},
			Cause:        project.DifferentExtras,
			Advice:       "give all of these entries the same extras",
		})
	}
}

func (c *conflictFinder) isInConflict(d *project.Dependency) bool { return c.search.Involves(d.Entry) }

func whereAny(dependencies []*project.Dependency) marker.Marker {
	markers := make([]marker.Marker, len(dependencies))
	for i, d := range dependencies {
		markers[i] = d.When
	}
	return marker.AnyOf(markers...)
}

// rootList returns the project's own dependencies as Poetry counts them: an enriched entry once for each enricher.
func (s *solve) rootList() []*project.Dependency {
	var list []*project.Dependency
	var listed link
	for i, l := range s.direct {
		d := l.Dependency
		if d.Enriches == nil {
			listed = l
			if isEnriched := i+1 < len(s.direct) && s.direct[i+1].Enriches != nil; isEnriched {
				continue
			}
		} else if !d.Origin.IsDirect() {
			d = new(*d)
			d.Versions = d.Versions.Intersect(listed.Versions)
		}
		if d.Group.Kind != project.Build && !d.When.And(s.scope).IsEmpty() {
			list = append(list, d)
		}
	}
	return list
}

// splittingLists returns the entries of each list for each package that it names more than once.
func (c *conflictFinder) splittingLists() [][]*project.Dependency {
	if c.lists != nil {
		return *c.lists
	}
	lists := project.ByPackage(c.rootList(), 2)
	for _, v := range c.visits {
		var own []*project.Dependency
		for l, when := range v.requires {
			own = append(own, v.seenFromProject(l, when))
		}
		lists = append(lists, project.ByPackage(own, 2)...)
	}
	c.lists = &lists
	return lists
}

// solvesTogether reports whether the splits leave a part that has some of each of the markers.
// The work is charged to the dependency on.
func (c *conflictFinder) solvesTogether(on *project.Dependency, markers ...marker.Marker) bool {
	var search func(part marker.Marker, lists [][]*project.Dependency) bool
	search = func(part marker.Marker, lists [][]*project.Dependency) bool {
		isLeftOut := func(m marker.Marker) bool { return !isPossible(m.And(part)) }
		if slices.ContainsFunc(markers, isLeftOut) {
			return false
		}
		for i, list := range lists {
			if !c.search.Spend(len(list), on) {
				return false
			}
			if regions := regionsOf(list, part); len(regions) > 1 {
				rest := slices.Delete(slices.Clone(lists), i, i+1)
				return slices.ContainsFunc(regions, func(region marker.Marker) bool { return search(region, rest) })
			}
		}
		return true
	}
	return search(c.scope, c.splittingLists())
}

func isPossible(m marker.Marker) bool {
	_, found := m.Witness()
	return found
}

// regionsOf returns the parts into which the entries of one list for one package split a part, or nil.
func regionsOf(list []*project.Dependency, part marker.Marker) []marker.Marker {
	list = slices.DeleteFunc(slices.Clone(list), func(d *project.Dependency) bool { return d.When.And(part).IsEmpty() })
	if len(list) < 2 {
		return nil
	}
	variants := project.GroupBy(list, extrasKey, 1)
	var regions []marker.Marker
	var covered marker.Marker
	for _, same := range variants {
		own := regionsByDemand(same, part)
		where := whereAny(same)
		// With different extras, Poetry splits only if that is simple.
		if len(variants) > 1 && (len(own) > 1 || !where.And(covered).IsEmpty()) {
			return nil
		}
		regions = append(regions, own...)
		covered = covered.Or(where)
	}
	if rest := part.Without(covered); len(variants) == 1 && !rest.IsEmpty() {
		regions = append(regions, rest)
	}
	return regions
}

// regionsByDemand divides a part by which versions the dependencies allow together, and from where.
func regionsByDemand(dependencies []*project.Dependency, part marker.Marker) []marker.Marker {
	type demand struct {
		versions constraints.Set
		origin   project.Origin
	}
	cases := make([]marker.Case[demand], len(dependencies))
	for i, d := range dependencies {
		cases[i] = marker.Case[demand]{When: d.When.And(part), Value: demand{d.Versions, d.Origin}}
	}
	found, _ := marker.Partition(cases, func(a, b demand) demand {
		return demand{versions: a.versions.Intersect(b.versions), origin: cmp.Or(a.origin, b.origin)}
	})
	regions := make([]marker.Marker, len(found))
	for i, region := range found {
		regions[i] = region.When
	}
	return regions
}
