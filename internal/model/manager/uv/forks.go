package uv

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// fork is a marker by which uv splits the solve.
type fork struct {
	when marker.Marker
	// list causes it. It is nil if the solve is split from the start.
	list *solvedList
}

// comesAfter reports whether uv surely takes in a need before it splits, so that the need holds on both sides.
func (f fork) comesAfter(n *need) bool {
	if f.list == nil || f.list == n.list {
		return false
	}
	if !n.list.owner.hasProject() { // the groups of a root without [project] are read first, and all at once
		return f.list.owner != n.list.owner
	}
	// Members are read in the order of their names.
	areMembers := f.list.parent == nil && n.list.parent == nil && f.list.owner.hasProject()
	if areMembers && n.list.owner.Package() < f.list.owner.Package() {
		return true
	}
	// A package's main list is read before its extras and groups, and any list before those that it leads to.
	if f.list.owner == n.list.owner && n.list.group.Kind == project.Main && f.list.group.Kind != project.Main {
		return true
	}
	for parent := f.list.parent; parent != nil; parent = parent.list.parent {
		if parent.list == n.list {
			return true
		}
	}
	return false
}

// reading is equal for needs that uv takes as one list. It is nil for all groups of a root without [project].
func (n *need) reading() *solvedList {
	if !n.list.owner.hasProject() {
		return nil
	}
	return n.list
}

// findForks returns the splits that the settings, the lock file and the local lists cause.
// Those of published packages come too late to keep two local entries apart.
func (w *workspace) findForks() []fork {
	var forks []fork
	for _, e := range w.root.environments {
		forks = append(forks, fork{when: e.when})
	}
	for _, when := range w.lock().splits() { // uv starts from the splits of the last solve
		forks = append(forks, fork{when: when})
	}
	oldest := fromOldest(w.scope())
	needs := slices.Collect(w.graph().needs())
	for _, together := range project.GroupBy(needs, (*need).reading, 1) {
		for _, same := range project.GroupBy(together, func(n *need) string { return n.Package }, 1) {
			differ := slices.ContainsFunc(same, func(n *need) bool { return !n.own.Equal(same[0].own) })
			needsNewerPython := !oldest.SubsetOf(fromOldest(same[0].own))
			for _, n := range same {
				if differ || needsNewerPython {
					forks = append(forks, fork{when: n.own, list: n.list})
				}
			}
		}
	}
	return forks
}
