package project

import (
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
)

// Locker says how a package manager locks a project.
type Locker interface {
	// Workspace returns the projects that are locked with this one, or nil if the manager has no workspaces.
	Workspace(p *Project) *Workspace
	// SolvePolicy says what the manager solves for, and how. The environment may be nil.
	SolvePolicy(p *Project, environment *Environment) SolvePolicy
	// AsPackage returns what the project looks like to another one that depends on it.
	AsPackage(p *Project) LocalPackage
	// Locate returns where the manager takes a dependency of owner from, and the project that is there, or nil.
	Locate(owner *Project, d *Dependency) (Origin, *Project)
	// LockCommand returns the command that brings the project's lock file up to date, or an error if none is known.
	LockCommand(p *Project) (LockCommand, error)
}

// SolvePolicy is what a resolver must follow so that the package manager can find its solutions too.
// Every manager solves apart the environments in which one list asks for different versions of a package.
type SolvePolicy struct {
	// Environments are those that the lock file covers.
	Environments marker.Marker
	// Dependencies are solved together. The marker of each includes the extras that select it, where that matters.
	Dependencies []*Dependency
	// Scenarios is set if the project also works when only each of these parts of Dependencies can be installed.
	Scenarios [][]*Dependency
	// Workspace is set instead of those two if the project has one.
	Workspace *WorkspacePolicy
	// Caveat names settings that change the solve and are not followed here, or is "".
	Caveat string
	// Restriction is the same for settings that can only rule solutions out.
	Restriction string

	// Prereleases says when the pre-releases of a package are taken. It may be nil.
	Prereleases func(pkg string) PrereleaseRule
	// MayOverlookStableOnly means that [StableOnly] binds neither a locked release nor an indirect requirement.
	MayOverlookStableOnly bool

	PythonCheck PythonCheck
	// MayOverlookPython means that a release is checked only against the requirements on it that are known
	// when it is selected. So the manager may lock a release that does not install everywhere it is needed.
	MayOverlookPython bool
	// MayMisreadDevCap means that some of the manager's releases take a Requires-Python
	// of "<3.12.dev0" to end before a project's "<3.12" does.
	MayMisreadDevCap bool
	// StopsAtContradictions means that a release whose own requirements conflict ends the solve, and is not skipped.
	StopsAtContradictions bool
	// IsPossible reports whether the manager believes that some machine is in m. Nil stands for real machines.
	IsPossible func(m marker.Marker) bool
	// AnyPinAllowsYanked means that a published release can pin a yanked one, as the project's own entries can.
	AnyPinAllowsYanked bool
	// ExtrasPreventSplits means that a list is not split if overlapping entries for the package differ in extras.
	ExtrasPreventSplits bool
	// SplitsDisjointRequirements means that requirements from different lists
	// are solved apart too, if they share neither a version nor an environment.
	SplitsDisjointRequirements bool
	// SplitsByOldestPython means that the solve is split where a marker or a release needs a newer Python.
	SplitsByOldestPython bool
	// MaySplitAnywhere means that it can be enough for each environment to have a solution of its own.
	MaySplitAnywhere bool
}

// PythonCheck says how much of a release's Requires-Python counts.
type PythonCheck uint8

// The checks.
const (
	WholeRange PythonCheck = iota
	LowerBoundOnly
	IgnorePython
)

// Exists reports whether the manager believes that some machine is in m.
func (s *SolvePolicy) Exists(m marker.Marker) bool {
	if s.IsPossible != nil {
		return s.IsPossible(m)
	}
	return !Impossible(m)
}

// PrereleaseRule says when the pre-releases of a package are taken.
type PrereleaseRule struct {
	Mode PrereleaseMode
	// Setting is the cause as the user wrote it, such as "allow-prereleases = false".
	Setting string
}

// PrereleaseMode is how willing a manager is to take a pre-release.
type PrereleaseMode uint8

// The modes.
const (
	AsLastResort PrereleaseMode = iota
	StableOnly
	LikeAnyRelease
)

// PrereleasesOf returns the rule for a package.
func (s *SolvePolicy) PrereleasesOf(pkg string) PrereleaseRule {
	if s.Prereleases == nil {
		return PrereleaseRule{}
	}
	return s.Prereleases(pkg)
}

// LocalPackage is a project as a dependency of another.
type LocalPackage struct {
	// Version is zero if a build or a plugin sets it.
	Version constraints.Version
	// Dependencies are the published ones. The marker of an optional one names the extras that select it.
	Dependencies []*Dependency
}

// LockCommand writes the lock file at LockPath when it is run in that file's directory.
type LockCommand struct {
	Arguments []string
	LockPath  string
	// Unset has the variables that would make it leave that file as it is, or write another one.
	Unset []string
}

// String returns the command as a user types it.
func (c LockCommand) String() string { return strings.Join(c.Arguments, " ") }

// Narrowed returns a copy of the dependency that applies only where m holds too.
func (d *Dependency) Narrowed(m marker.Marker) *Dependency {
	narrowed := *d
	narrowed.When = d.When.And(m)
	return &narrowed
}
