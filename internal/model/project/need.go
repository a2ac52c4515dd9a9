package project

import (
	"path"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Need is an entry that counts, with what it asks for and where.
type Need struct {
	Entry *manifest.Entry
	Group Group
	// When is where the need applies, before the project's Pythons narrow it.
	When     marker.Marker
	Versions constraints.Set
	// Enriches is the entry of a standard list that this entry of Poetry's adds to.
	Enriches *manifest.Entry
	// Via is the path entry that brings the need in, and From the manifest that has it. Both are nil for a direct need.
	Via  *manifest.Entry
	From *manifest.Manifest
}

// Package returns the normalized name of what is needed.
func (n *Need) Package() string { return n.Entry.Package }

// Group is a set of entries that are installed together.
type Group struct {
	Kind GroupKind
	Name string // normalized
}

// GroupKind says when a group is installed.
type GroupKind string

// The kinds of group.
const (
	Main        GroupKind = "main"
	Extra       GroupKind = "extra"
	Development GroupKind = "group"
	Build       GroupKind = "build"
)

// GroupOf returns the group that a list belongs to.
func GroupOf(list *manifest.List) Group {
	name := pkgname.Normalize(list.Key.Value)
	switch list.Table {
	case manifest.OptionalDependencies:
		return Group{Extra, name}
	case manifest.PoetryDevDependencies:
		return Group{Development, "dev"}
	case manifest.BuildRequires:
		return Group{Build, "build-system"}
	case manifest.DependencyGroup, manifest.PoetryGroup:
		if list.Table == manifest.DependencyGroup || name != "main" {
			return Group{Development, name}
		}
	}
	return Group{Main, "main"}
}

// IsPublished reports whether the group reaches the package's metadata.
func (g Group) IsPublished() bool { return g.Kind == Main || g.Kind == Extra }

// String names the group in a sentence.
func (g Group) String() string {
	switch g.Kind {
	case Main:
		return "the main dependencies"
	case Build:
		return "the build requirements"
	}
	return "the " + string(g.Kind) + " " + g.Name
}

// InPoetryTable reports whether the entry is written in Poetry's syntax.
func InPoetryTable(e *manifest.Entry) bool {
	table := e.List.Table
	return table == manifest.PoetryDependencies || table == manifest.PoetryDevDependencies || table == manifest.PoetryGroup
}

// IsRequirement reports whether the entry is a PEP 508 string.
func IsRequirement(e *manifest.Entry) bool {
	return !InPoetryTable(e) && e.List.Table != manifest.SemVerDependencies
}

// Versions returns what an entry allows by itself.
func (p *Project) Versions(e *manifest.Entry) constraints.Set {
	if e.Version == nil {
		return constraints.Any()
	}
	return p.ReadingIn(e, e.Version).Set()
}

// Sound reports whether the entry can be reasoned about. What is wrong with any other is reported by itself.
func (p *Project) Sound(e *manifest.Entry) bool { return !e.Invalid && !p.Versions(e).IsEmpty() }

// ExtrasKey is equal for entries that ask for the same extras.
func ExtrasKey(e *manifest.Entry) string {
	var extras []string
	for _, extra := range e.Extras {
		extras = append(extras, pkgname.Normalize(extra.Value))
	}
	slices.Sort(extras)
	return strings.Join(slices.Compact(extras), ",")
}

// originKey is equal for needs that come from the same place, and empty for one that names no place.
// It ignores small differences of spelling, so that it never makes up a conflict.
func (n *Need) originKey() string {
	e := n.Entry
	switch {
	case n.Via != nil, e.Origin == manifest.Index && (e.Source.Value == "" || n.Enriches != nil && n.Enriches.Origin != manifest.Index):
		return ""
	case e.Origin == manifest.Index:
		return "source " + strings.ToLower(e.Source.Value)
	case e.Origin == manifest.Path:
		return "path " + path.Join(LocalPath(e), e.Location.Subdirectory)
	}
	address, _, _ := strings.Cut(e.Location.Value, "#")
	reference := ""
	if len(e.Location.References) > 0 {
		reference = e.Location.References[0].Value
		address = strings.TrimSuffix(address, "@"+reference)
	}
	if strings.Trim(reference, "0123456789abcdef") == "" {
		reference = reference[:min(len(reference), 6)] // a commit may be shortened
	}
	if _, rest, found := strings.Cut(address, "://"); found {
		address = rest
	}
	address = strings.Replace(address[strings.IndexByte(address, '@')+1:], ":", "/", 1)
	return "url " + strings.TrimSuffix(address, ".git") + " " + strings.TrimSuffix(reference, "HEAD") + " " + e.Location.Subdirectory
}

// DescribeOrigin says where an entry comes from, or returns "" for any index.
func DescribeOrigin(e *manifest.Entry) string {
	switch {
	case e.Origin == manifest.Index && e.Source.Value != "":
		return "the source " + e.Source.Value
	case e.Origin == manifest.Index:
		return ""
	case e.Origin == manifest.Path:
		return "the path " + e.Location.Value
	case len(e.Location.References) > 0 && InPoetryTable(e):
		return e.Location.Value + " at " + e.Location.References[0].Value
	}
	return e.Location.Value
}
