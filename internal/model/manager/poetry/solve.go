package poetry

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// FindConflicts checks all groups, all extras and the packages behind paths together.
func (Manager) FindConflicts(p *project.Project, search *project.ConflictSearch) {
	for dependencies := range search.Suspects(withPathPackages(p)) {
		scope := solvedPythons(p)
		if !search.Check(dependencies, scope) {
			findSplitByExtras(search, dependencies, scope)
		}
	}
}

// solvedPythons returns the Pythons that Poetry solves for. Its default is "~2.7 || >=3.4".
func solvedPythons(p *project.Project) marker.Marker {
	if p.PythonsDeclared {
		return p.Pythons
	}
	return marker.ForReleases(constraints.Release{2, 7}, constraints.Release{2, 8}, constraints.Release{3, 4})
}

// findSplitByExtras looks for a limit of Poetry's solver: when an entry overlaps
// two entries with other extras, their markers are dropped and both constraints apply at once.
func findSplitByExtras(search *project.ConflictSearch, dependencies []*project.Dependency, scope marker.Marker) {
	direct := slices.DeleteFunc(slices.Clone(dependencies), func(d *project.Dependency) bool { return d.Via != nil })
	differsFromFirst := func(d *project.Dependency) bool { return !slices.Equal(d.Extras, direct[0].Extras) }
	if !slices.ContainsFunc(direct, differsFromFirst) {
		return
	}
	for _, bridge := range direct {
		if !search.Spend(len(direct), bridge) {
			return
		}
		var overlapped []*project.Dependency
		for _, d := range direct {
			if slices.Equal(d.Extras, bridge.Extras) {
				continue
			}
			if _, overlaps := d.When.And(bridge.When).And(scope).Witness(); overlaps {
				overlapped = append(overlapped, d)
			}
		}
		culprits := project.SmallestConflict(overlapped)
		if culprits != nil && project.SharedVersions(culprits).IsEmpty() {
			search.Record(project.Conflict{Dependencies: append(culprits, bridge), Cause: project.SplitByExtras})
			return
		}
	}
}
