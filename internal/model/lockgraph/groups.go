package lockgraph

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
)

// groupSuspects are the packages that are not locked for a group of one of their dependents.
type groupSuspects struct {
	lock    *lockfile.Lock
	groups  []string
	byGroup map[string][]string
	isNoted map[[2]string]bool
}

func newGroupSuspects(lock *lockfile.Lock) *groupSuspects {
	return &groupSuspects{lock: lock, byGroup: map[string][]string{}, isNoted: map[[2]string]bool{}}
}

// note takes the name of a need, and the groups with which its dependent is installed.
func (s *groupSuspects) note(name string, groups ...string) {
	for _, group := range groups {
		lacksGroup := func(locked *lockfile.Package) bool { return locked.Groups() != nil && isOutside(locked, group) }
		if !slices.ContainsFunc(s.lock.Packages(name), lacksGroup) || s.isNoted[[2]string{name, group}] {
			continue
		}
		if s.byGroup[group] == nil {
			s.groups = append(s.groups, group)
		}
		s.isNoted[[2]string{name, group}] = true
		s.byGroup[group] = append(s.byGroup[group], name)
	}
}

// checkGroups is for a lock file that says with which groups each package is
// installed. The package manager then goes by that, and does not look at the needs.
func (f *breakFinder) checkGroups(s *groupSuspects) {
	const maxGroups = 50
	for _, group := range s.groups[:min(len(s.groups), maxGroups)] {
		// A group that no package has was not read when the file was made, which is not the work of a merge.
		hasGroup := func(locked *lockfile.Package) bool { return !isOutside(locked, group) }
		if slices.ContainsFunc(f.Lock.All, hasGroup) {
			f.checkGroup(group, s.byGroup[group])
		}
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
		isRival := other.Version != locked.Version && slices.ContainsFunc(locked.Groups(), isShared)
		if isRival && other.Marker() == locked.Marker() && f.wants(locked.Name) {
			chain := f.ChainTo(locked, f.Scope)
			if chain.Links == nil {
				chain = f.ChainTo(other, f.Scope)
			}
			both := []*lockfile.Package{locked, other}
			f.found = append(f.found, Break{Kind: Overlapping, Package: locked.Name, Locked: both, Chain: chain})
		}
	}
}
