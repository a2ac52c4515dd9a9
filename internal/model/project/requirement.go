package project

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Requirement says which versions of a package are needed, where, and from which place.
// It can come from a manifest, a lock file or a release's metadata.
type Requirement struct {
	Package  string // normalized
	Versions constraints.Set
	// When is where the requirement applies, before the project's Python range narrows it.
	When   marker.Marker
	Extras []string // normalized and sorted
	Origin Origin
}

// Dependency is a requirement that an entry of a manifest makes.
type Dependency struct {
	Requirement
	Entry *manifest.Entry
	Group Group
	// Enriches is the entry of a standard list that this entry only adds detail to, or nil.
	Enriches *manifest.Entry
	// From is the manifest that has Entry, and Via is the project's path entry that brings the dependency in.
	// Both are nil for a direct dependency. Another member of the workspace needs no Via.
	Via  *manifest.Entry
	From *manifest.Manifest
	// OriginAt is where the manifest that has Entry names the origin, if the entry itself does not.
	OriginAt manifest.Span
	// ReferenceKey is "branch", "tag" or "rev" if a table has the git reference under that key, or else "".
	ReferenceKey string
	// Displaced says what the manager locks in place of the entry, as in "overridden by ==0.9", or is "".
	Displaced string
}

// DependencyOf returns what an entry requires by itself.
func (p *Project) DependencyOf(e *manifest.Entry) Dependency {
	return Dependency{
		Requirement: Requirement{
			Package:  e.Package,
			Versions: p.Versions(e),
			When:     e.When,
			Extras:   ExtrasOf(e),
			Origin:   OriginOf(e),
		},
		Entry:        e,
		Group:        GroupOf(e.List),
		ReferenceKey: referenceKeyOf(e),
	}
}

func referenceKeyOf(e *manifest.Entry) string {
	if e.Origin != manifest.Git || !InPoetryTable(e) || len(e.Location.References) == 0 {
		return ""
	}
	return tomltree.Of(e.Location.References[0]).Key
}

// Place returns the entry of this project that a finding about the dependency points at.
func (d *Dependency) Place() *manifest.Entry {
	if d.Via != nil {
		return d.Via
	}
	return d.Entry
}

// ByPackage groups dependencies by package, as [GroupBy] does.
func ByPackage(dependencies []*Dependency, minSize int) [][]*Dependency {
	return GroupBy(dependencies, func(d *Dependency) string { return d.Package }, minSize)
}

// GroupBy groups items with equal keys, in order of first appearance. Groups smaller than minSize are left out.
func GroupBy[T any, K comparable](items []T, keyOf func(T) K, minSize int) [][]T {
	if len(items) < minSize {
		return nil
	}
	groups := make([][]T, 0, len(items))
	positions := make(map[K]int, len(items))
	for i, item := range items {
		key := keyOf(item)
		if at, ok := positions[key]; ok {
			groups[at] = append(groups[at], item)
			continue
		}
		positions[key] = len(groups)
		// Most groups have one item, so a view saves an allocation.
		groups = append(groups, items[i:i+1:i+1])
	}
	return slices.DeleteFunc(groups, func(group []T) bool { return len(group) < minSize })
}
