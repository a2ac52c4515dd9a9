package uv

import (
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// solved is what resolving needs to know about a workspace. It is worked out once for all members.
type solved struct {
	project.Workspace
	// withheld says, by package, why a name that is required without a source must still go to no index.
	withheld map[string]string
	// doubt says why members or sources may be missing, or is "".
	doubt string

	policy           func() (policy project.WorkspacePolicy, caveat string)
	isLockedFromPyPI func() bool
	// layers has, for each environment, a function that returns the settings.
	layers sync.Map
}

func (w *workspace) findSolved() *solved {
	s := &solved{
		Workspace:        project.Workspace{Pythons: w.solvedPythons(), ListedAt: map[*project.Project]manifest.Span{}},
		withheld:         w.findWithheld(),
		doubt:            w.whyUnreadable(),
		policy:           sync.OnceValues(w.findPolicy),
		isLockedFromPyPI: sync.OnceValue(func() bool { return w.lock().hasFromPyPI() }),
	}
	for _, l := range w.locals {
		s.Members = append(s.Members, l.Project)
		if l.pattern != nil {
			s.ListedAt[l.Project] = l.pattern.Span
		}
	}
	return s
}

// findWithheld returns the members, and the packages whose sources are broken or are applied to no entry.
func (w *workspace) findWithheld() map[string]string {
	isApplied := map[string]bool{}
	for _, l := range w.locals {
		for r := range l.lowered().solved() {
			isApplied[r.Package] = isApplied[r.Package] || l.lowering().sourcesOf(r.Package) != nil
		}
	}
	withheld := map[string]string{}
	for _, l := range w.locals {
		for name, list := range l.sources {
			switch {
			case list.isBroken:
				withheld[name] = "it has an invalid source"
			case !isApplied[name] && withheld[name] == "" && l.lowering().sourcesOf(name) != nil:
				withheld[name] = "it has a source, which uv applies to no entry"
			}
		}
	}
	for name := range w.byName {
		withheld[name] = "it is a member of the workspace"
	}
	return withheld
}

// solved yields the requirements that take part in locking.
func (all *lists) solved() iter.Seq[requirement] {
	requirements := slices.Concat(all.own[manifest.UVOverrides], all.own[manifest.UVConstraints])
	for _, group := range all.groups {
		requirements = append(requirements, all.byGroup[group]...)
	}
	return slices.Values(requirements)
}

func (w *workspace) whyUnreadable() string {
	const help = `; see "pylint-deps lint"`
	if w.isPartial || w.root.hasBrokenLayout() || w.isBelowBrokenLayout() {
		return "the uv workspace cannot be read in full" + help
	}
	// A fault in the source of one package withholds only that name.
	hidesSources := func(f fault) bool {
		return f.topic == project.SourceSettings && f.Weight == project.Fatal && f.Dependency == ""
	}
	for _, l := range w.locals {
		if slices.ContainsFunc(l.faults, hidesSources) {
			return fmt.Sprintf("%s has invalid indexes or sources", l.Path) + help
		}
	}
	return ""
}

func (c *config) hasBrokenLayout() bool {
	isBroken := func(f fault) bool { return f.topic == project.WorkspaceLayout && f.Weight == project.Fatal }
	return slices.ContainsFunc(c.faults, isBroken)
}

// isBelowBrokenLayout reports whether the project may be meant as a member of a workspace whose table is invalid.
func (w *workspace) isBelowBrokenLayout() bool {
	above := nearestAbove(w.root.Project, w.root.dir, "")
	return !isRoot(w.root.Project) && above != nil && configOf(above).hasBrokenLayout()
}
