// Package manifest reads the dependency tables of a pyproject.toml, or the PEP 723 block
// of a script, into a typed model in which every value records its position in the file.
//
// An invalid value does not stop the reader: it becomes a [Problem], and the other
// entries are still read. Treat a [Manifest] as read-only.
package manifest

import (
	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// Span is a range of bytes in [Manifest.Source], from Start (inclusive) to End (exclusive).
type Span = tomltree.Span

// These let the module's own packages reach the syntax tree without exporting it.
type (
	handle = tomltree.Handle
	ref    = tomltree.Ref
)

// Manifest holds the dependency declarations of one file.
type Manifest struct {
	handle
	Path string
	// Source is the file's text. It differs from the file's bytes only if these are not plain UTF-8.
	Source string

	Name, Version Text
	// UsesPoetry says that there is a [tool.poetry] table or a Poetry build backend.
	UsesPoetry bool
	// RequiresPython is from [project] or a script, and PoetryPython from [tool.poetry.dependencies].
	// Either may be nil.
	RequiresPython, PoetryPython *Constraint

	Lists        []*List // in file order
	PoetryExtras []Extra
	Sources      []Source
	Problems     []Problem
	// UV has the lists of [tool.uv], which count only if uv manages the project.
	UV ToolLists
	// PDM has the groups of [tool.pdm.dev-dependencies], which count only if PDM manages the project.
	PDM ToolLists
}

// ToolLists are the lists in one tool's own table, and the problems in them.
type ToolLists struct {
	Lists    []*List
	Problems []Problem
}

// Text is a string or a key. Its Span is the whole token with its quotes,
// even when Value is only part of a requirement string.
type Text struct {
	ref
	Value string
	Span  Span
}

// IsSet reports whether the value is present in the file.
func (t Text) IsSet() bool { return t.Span.End > 0 }

// Constraint is a version constraint that was parsed successfully.
type Constraint struct {
	Text
	Parsed  constraints.Constraint
	Dialect constraints.Dialect
}

// Table identifies the part of the manifest that a list is in.
type Table uint8

// The tables that hold lists.
const (
	ProjectDependencies   Table = iota + 1 // dependencies in [project], or in the block of a script
	OptionalDependencies                   // one extra in [project.optional-dependencies]
	DependencyGroup                        // one group in [dependency-groups]
	BuildRequires                          // requires in [build-system]
	PoetryDependencies                     // [tool.poetry.dependencies]
	PoetryDevDependencies                  // [tool.poetry.dev-dependencies]
	PoetryGroup                            // one [tool.poetry.group.NAME]
	SemVerDependencies                     // a top-level [dependencies] in the SemVer dialect
	UVDevDependencies                      // dev-dependencies in [tool.uv]
	UVConstraints                          // constraint-dependencies in [tool.uv]
	UVBuildConstraints                     // build-constraint-dependencies in [tool.uv]
	UVOverrides                            // override-dependencies in [tool.uv], or the dependencies of one table in it
	PDMDevDependencies                     // one group in [tool.pdm.dev-dependencies]
)

// List is one list or table of dependencies.
type List struct {
	Table Table
	// Key names the list. For an extra or a group, it is that name.
	Key      Text
	Entries  []*Entry
	Includes []Text // the groups that a group includes
}

// Origin says where a package comes from.
type Origin uint8

// The origins.
const (
	Index Origin = iota
	Git
	Path
	URL
)

// Entry is one requirement string or one Poetry dependency. A Poetry dependency with
// multiple constraints has an Entry for each.
type Entry struct {
	ref
	List *List
	Name Text
	// Package is the name after PEP 503 normalization.
	Package string
	Span    Span
	// Invalid says that a [Problem] leaves the entry's meaning unknown.
	Invalid bool

	Optional, AllowPrereleases bool
	Origin                     Origin

	Version *Constraint // nil if none was written
	Extras  []Text
	// Location is nil for an entry that comes from an index.
	Location *Location
	Source   Text

	// When is where all the Restrictions hold. Markers are read as [marker.Parse] does, whatever the package manager.
	When         marker.Marker
	Restrictions []Restriction
}

// Location is the repository, path or URL that an entry names.
type Location struct {
	Text
	// References are the values of branch, tag and rev that are set, in order of precedence.
	References   []Text
	Subdirectory string
}

// Restriction is one python, platform or markers key, or the marker of a requirement string.
type Restriction struct {
	Text
	When marker.Marker
	// Exactly one of these is set, unless it is a marker that compares only variables.
	Python      *Constraint
	Platforms   *constraints.StringSet
	Comparisons []marker.Comparison
}

// Extra is one extra of [tool.poetry.extras].
type Extra struct {
	Name     Text
	Packages []Text
}

// Source is one [[tool.poetry.source]].
type Source struct {
	ref
	Name, URL, Priority Text
}

// Problem is a value that could not be read.
type Problem struct {
	Kind ProblemKind
	// At is the bad value. Its Value is empty unless it is a string or a key.
	At Text
	// Wrong is the part of At that is wrong, which may be all of it.
	Wrong         Span
	Dependency    string
	Message, Help string
	// PoetryAccepts says that the value is invalid but Poetry accepts it. The model holds Poetry's interpretation.
	PoetryAccepts bool
}

// ProblemKind says what sort of value a [Problem] is about.
type ProblemKind uint8

// The kinds of problem.
const (
	BadTOML ProblemKind = iota + 1
	BadConstraint
	BadRequirement
	BadMarker
	BadDependency
	BadExtra
	BadGroup
	BadSource
	OverLimit
)
