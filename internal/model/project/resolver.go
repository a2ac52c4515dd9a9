package project

import "github.com/pylint-deps/pylint-deps/manifest"

// Resolver asks the indexes about a project.
type Resolver interface {
	// Faults says why the project cannot be locked. It returns nothing if it can, or if that is not certain.
	Faults(p *Project) []Unresolvable
}

// Unresolvable is one reason why a project cannot be locked.
type Unresolvable struct {
	// Entries are the project's entries that lead to the conflict, in written order. There may be none.
	Entries []*manifest.Entry
	// Others are such entries in other manifests of the workspace.
	Others []ForeignEntry
	// At is where to report it: at the first of Entries, if there is one.
	// Otherwise the project is the root, and EchoOf is as in [Objection].
	At      manifest.Span
	EchoOf  string
	Summary string
	// Steps lead from those entries to the conflict.
	Steps []string
	// Help is a change that was checked to work, or "".
	Help string
	// IsPostponed means that the manager does not solve again until its lock file is out of date.
	IsPostponed bool
	// IsLocalPythonMismatch means that a path entry leads to a package that supports too few Pythons.
	IsLocalPythonMismatch bool
}

// ForeignEntry is an entry with the manifest that has it.
type ForeignEntry struct {
	*manifest.Entry
	In *manifest.Manifest
}

// ResolverHandle carries a [Resolver] in a public type without exporting it: the type embeds the handle.
type ResolverHandle struct{ resolver Resolver }

func (h *ResolverHandle) handle() *ResolverHandle { return h }

type resolverHolder interface{ handle() *ResolverHandle }

// SetResolver gives a resolver to a value that embeds a [ResolverHandle].
func SetResolver(holder resolverHolder, resolver Resolver) { holder.handle().resolver = resolver }

// ResolverOf returns the resolver of a value that embeds a [ResolverHandle], or nil.
func ResolverOf(holder resolverHolder) Resolver { return holder.handle().resolver }
