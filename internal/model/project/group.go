package project

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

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
	// Constraints and BuildConstraints only narrow what something else requires.
	Constraints      GroupKind = "constraint"
	BuildConstraints GroupKind = "build-constraint"
	// Overrides replace what something else requires.
	Overrides GroupKind = "override"
	// Other is a table that [GroupOf] does not know. It is neither published nor part of the main dependencies.
	Other GroupKind = "table"
)

// allOverrides names the overrides for the whole project. Those for the requirements of one package have its name.
const allOverrides = "override-dependencies"

// MainGroup returns the group of the main dependencies.
func MainGroup() Group { return Group{Kind: Main, Name: "main"} }

// GroupOf returns the group that a list belongs to.
func GroupOf(list *manifest.List) Group {
	switch list.Table {
	case manifest.ProjectDependencies, manifest.PoetryDependencies, manifest.SemVerDependencies:
		return MainGroup()
	case manifest.UVConstraints:
		return Group{Kind: Constraints, Name: "constraint-dependencies"}
	case manifest.UVBuildConstraints:
		return Group{Kind: BuildConstraints, Name: "build-constraint-dependencies"}
	case manifest.UVOverrides:
		parent := tomltree.Of(list.Key).Parent.Get("package", "name").String()
		return Group{Kind: Overrides, Name: cmp.Or(pkgname.Normalize(parent), allOverrides)}
	case manifest.PoetryDevDependencies, manifest.UVDevDependencies:
		return Group{Kind: Development, Name: "dev"}
	case manifest.BuildRequires:
		return Group{Kind: Build, Name: "build-system"}
	}
	name := pkgname.Normalize(list.Key.Value)
	switch list.Table {
	case manifest.OptionalDependencies:
		return Group{Kind: Extra, Name: name}
	case manifest.DependencyGroup, manifest.PDMDevDependencies:
		return Group{Kind: Development, Name: name}
	case manifest.PoetryGroup:
		if name == "main" {
			return MainGroup()
		}
		return Group{Kind: Development, Name: name}
	}
	return Group{Kind: Other, Name: name}
}

// IsPublished reports whether the group is part of the package's metadata.
func (g Group) IsPublished() bool { return g.Kind == Main || g.Kind == Extra }

// Installs reports whether the entries of the group cause packages to be installed.
func (g Group) Installs() bool {
	return g.Kind != Constraints && g.Kind != BuildConstraints && g.Kind != Overrides
}

// String names the group in a sentence.
func (g Group) String() string {
	switch g.Kind {
	case Main:
		return "the main dependencies"
	case Build:
		return "the build requirements"
	case Constraints:
		return "the constraints"
	case BuildConstraints:
		return "the build constraints"
	case Overrides:
		if g.Name == allOverrides {
			return "the overrides"
		}
		return "the overrides for " + g.Name
	}
	return fmt.Sprintf("the %s %q", g.Kind, g.Name)
}

// Section is the entries of all lists for one group. The extras are part of the main section.
type Section struct {
	Group   Group
	Entries []*manifest.Entry
}

// Sections returns the sections that have entries, in written order, and the number of all entries.
func (p *Project) Sections() (sections []Section, entries int) {
	positions := map[Group]int{}
	for _, list := range p.Lists {
		if len(list.Entries) == 0 {
			continue
		}
		entries += len(list.Entries)
		group := GroupOf(list)
		if group.Kind == Extra {
			group = MainGroup()
		}
		if at, ok := positions[group]; ok {
			sections[at].Entries = append(sections[at].Entries, list.Entries...)
			continue
		}
		positions[group] = len(sections)
		// Clipping keeps a later append from writing into the manifest's slice.
		sections = append(sections, Section{Group: group, Entries: slices.Clip(list.Entries)})
	}
	return sections, entries
}

// WithExtra returns the environments in which an extra is selected.
func WithExtra(name string) marker.Marker {
	parsed, err := marker.Parse(marker.Comparison{Variable: marker.Extra, Operator: "==", Value: name}.String())
	if err != nil {
		return marker.Always()
	}
	return parsed.Marker
}
