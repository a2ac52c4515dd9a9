package uv

import (
	"maps"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// scopes are the overrides and the exclusions of a workspace, by the parent whose requirements they are for.
type scopes struct {
	// Each is by package. An exclusion is an override with no dependencies.
	overrides, exclusions map[parent]overrideSet
	// general has both kinds for the parents that have none of their own.
	general overrideSet
}

type overrideSet = map[string][]*project.Dependency

func newScopes(root *local, rules []*project.Dependency) *scopes {
	s := &scopes{overrides: map[parent]overrideSet{}, exclusions: map[parent]overrideSet{}, general: overrideSet{}}
	for _, d := range rules {
		if d.Group.Kind == project.Overrides {
			set := setFor(s.overrides, parentOf(d.Entry))
			set[d.Package] = append(set[d.Package], d)
		}
	}
	// An override with a marker that never holds has no requirement, but still replaces the others.
	for name, entries := range newReplacements(root.config).overrides {
		for _, e := range entries {
			if set := setFor(s.overrides, parentOf(e)); set[name] == nil && !e.Invalid {
				set[name] = nil
			}
		}
	}
	for _, each := range root.exclusions {
		setFor(s.exclusions, each.parent)[each.name] = nil
	}
	maps.Copy(s.general, s.overrides[parent{}])
	maps.Copy(s.general, s.exclusions[parent{}])
	return s
}

// setFor returns the set of a parent, which it adds if needed. The spelling of a version does not matter.
func setFor(sets map[parent]overrideSet, of parent) overrideSet {
	for known, set := range sets {
		if known.version.IsZero() == of.version.IsZero() && known.pkg == of.pkg && known.includes(of.pkg, of.version) {
			return set
		}
	}
	sets[of] = overrideSet{}
	return sets[of]
}

// narrowest returns the value for one version of a package, or else that for all its versions. uv never uses both.
func narrowest[T any](byParent map[parent]T, pkg string, version constraints.Version) T {
	for scope, value := range byParent {
		if scope.pkg == pkg && !scope.version.IsZero() && scope.includes(pkg, version) {
			return value
		}
	}
	return byParent[parent{pkg: pkg}]
}

// forRelease returns the replacements for what a package publishes.
func (s *scopes) forRelease(pkg string, version constraints.Version) project.Replacements {
	return s.with(narrowest(s.overrides, pkg, version), narrowest(s.exclusions, pkg, version))
}

// forList returns the replacements for a member's list. The overrides for a package do not reach its groups.
func (s *scopes) forList(owner *local, group project.Group) project.Replacements {
	switch {
	case owner.Package() == "":
		return s.with(nil, nil)
	case group.IsPublished():
		return s.forRelease(owner.Package(), owner.version())
	}
	return s.with(nil, narrowest(s.exclusions, owner.Package(), owner.version()))
}

func (s *scopes) with(overrides, exclusions overrideSet) project.Replacements {
	if overrides == nil && exclusions == nil {
		return project.Replacements{Overrides: s.general}
	}
	all := overrideSet{}
	for _, set := range [...]overrideSet{s.general, overrides, s.exclusions[parent{}], exclusions} {
		maps.Copy(all, set)
	}
	return project.Replacements{Overrides: all, Added: slices.Sorted(maps.Keys(overrides))}
}
