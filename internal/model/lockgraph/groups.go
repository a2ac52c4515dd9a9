package lockgraph

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
)

// checkGroups is for a lock file that says with which groups each package is
// installed. The package manager then goes by that, and does not look at the needs.
func (f *breakFinder) checkGroups() {
	suspects := map[string][]string{} // by group
	isSuspect := map[[2]string]bool{}
	var groups []string
	suspect := func(name, group string) {
		lacksGroup := func(locked *lockfile.Package) bool { return isOutside(locked, group) }
		if !slices.ContainsFunc(f.Lock.Packages(name), lacksGroup) || isSuspect[[2]string{name, group}] {
			return
		}
		isSuspect[[2]string{name, group}] = true
		if suspects[group] == nil {
			groups = append(groups, group)
		}
		suspects[group] = append(suspects[group], name)
	}
	for _, dependent := range f.Lock.All {
		own := dependent.Groups()
		if own == nil {
			return
		}
		f.checkOverlap(dependent)
		for need := range dependent.Needs() {
			for _, group := range own {
				suspect(need.Package, group)
			}
		}
	}
	for _, start := range f.Starts() {
		suspect(start.Package, groupOf(start))
	}
	const maxGroups = 50
	for _, group := range groups[:min(len(groups), maxGroups)] {
		f.checkGroup(group, suspects[group])
	}
}

func isOutside(locked *lockfile.Package, group string) bool {
	return !slices.Contains(locked.Groups(), group)
}

// groupOf counts the extras as part of the main group.
func groupOf(start Start) string {
	if start.List.Kind == lockfile.Group {
		return start.List.Name
	}
	return "main"
}

func (f *breakFinder) checkGroup(group string, suspects []string) {
	input := f.Input
	input.Starts = func() []Start {
		return slices.DeleteFunc(slices.Clone(f.Starts()), func(start Start) bool { return groupOf(start) != group })
	}
	part := New(input).Towards(suspects)
	for _, name := range suspects {
		versions := f.Lock.Packages(name)
		if slices.ContainsFunc(versions, func(locked *lockfile.Package) bool { return !isOutside(locked, group) }) {
			continue
		}
		for _, locked := range versions {
			if needed := part.Surely(locked); exists(needed) && f.wants(name) {
				b := Break{Kind: OutsideGroup, Package: name, Locked: versions, Group: group}
				b.Chain = part.ChainTo(locked, needed)
				f.found = append(f.found, b)
			}
		}
	}
}

// checkOverlap looks for another version with the same marker, as when a merge has kept both sides.
func (f *breakFinder) checkOverlap(locked *lockfile.Package) {
	for _, other := range f.Lock.Packages(locked.Name) {
		isShared := func(group string) bool { return !isOutside(other, group) }
		isTwin := other.Version != locked.Version && other.Marker() == locked.Marker()
		if isTwin && slices.ContainsFunc(locked.Groups(), isShared) && f.wants(locked.Name) {
			chain := f.ChainTo(locked, f.Scope)
			if chain.Links == nil {
				chain = f.ChainTo(other, f.Scope)
			}
			both := []*lockfile.Package{locked, other}
			f.found = append(f.found, Break{Kind: Overlapping, Package: locked.Name, Locked: both, Chain: chain})
		}
	}
}
