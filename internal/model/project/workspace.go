package project

import (
	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Workspace is the projects that share a lock file. All that were read from the same files get the same pointer.
// It may hold other readings of their manifests, so entries are to be matched by their places.
type Workspace struct {
	// Members has the root first, even if that is not a package.
	Members []*Project
	// ListedAt has the place in the root's manifest that makes each of the others a member.
	ListedAt map[*Project]manifest.Span
	// Pythons are those that it is solved for, which all members support.
	Pythons marker.Marker
}

// Root returns the project whose settings count.
func (w *Workspace) Root() *Project { return w.Members[0] }

// IsShared reports whether there is more than one manifest. It accepts nil.
func (w *Workspace) IsShared() bool { return w != nil && len(w.Members) > 1 }

// WorkspacePolicy is what a manager solves for a workspace. It solves in parts, into which markers split the
// environments. Within a part it ignores markers, so a requirement and its origin hold in every part that they touch.
type WorkspacePolicy struct {
	// Selections must each have a solution. There are several if some lists are never installed together.
	Selections []Selection
	// Splits divide the environments before any list is read.
	Splits []marker.Marker
	// Rules has all constraints and overrides of the root.
	Rules []*Dependency
	// Constraints are those that narrow every requirement on a package, by package.
	Constraints map[string][]*Dependency
	// Replacements returns those for the requirements of a release, whose version may be zero.
	Replacements func(pkg string, version constraints.Version) Replacements
	// Metadata returns what the settings declare in place of the metadata of a release, or nil.
	Metadata func(pkg string, version constraints.Version) *DeclaredMetadata
}

// Selection is lists that are solved together.
type Selection struct {
	Lists []*SolvedList
	// Ties are dependencies of the other lists. They require nothing, but still say where a package comes from.
	Ties []*SolvedList
}

// SolvedList is the main list, an extra or a group of a member, with all that it includes.
type SolvedList struct {
	Owner *Project
	// Dependencies have markers that do not mention extras.
	Dependencies []*Dependency
	Replacements Replacements
	// Stage is lower for a list that the manager surely reads earlier.
	Stage int
	// IsOptional means that the manager also solves without it, so that later lists cannot rely on its splits.
	IsOptional bool
}

// Replacements change the requirements of one list. Their dependencies are among [WorkspacePolicy.Rules].
type Replacements struct {
	// Overrides take the place of the requirements on a package. An excluded package has an empty list.
	Overrides map[string][]*Dependency
	// Added are the packages whose overrides count even if nothing in the release requires them.
	Added []string
}

// DeclaredMetadata is what a release is said to require.
type DeclaredMetadata struct {
	RequiresPython string
	RequiresDist   []string
}
