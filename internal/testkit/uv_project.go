package testkit

import (
	"path"
	"slices"
	"strings"
)

// uvProject is a generated project or workspace.
type uvProject struct {
	// manifests starts with the top one.
	manifests []*uvManifest
	// strayFiles are not manifests.
	strayFiles Files
}

// uvRole is what a manifest is to the top one.
type uvRole int

const (
	uvMember uvRole = iota // the top manifest is one too
	uvPathPackage
	uvBystander // in a folder that the workspace passes over
)

type uvManifest struct {
	role   uvRole
	folder string
	// name is "" in a root without [project].
	name, version, python string
	description, comment  string
	hasBuildSystem        bool
	lists                 []*uvList
	sources               []*uvSources
	indexes               []uvIndex
	// conflicts has sets of inline tables.
	conflicts         [][]string
	environments      []string
	members, excluded []string
	// settings has the other values of [tool.uv], as TOML.
	settings map[string]string
}

// uvListKind is the key of a list, or of the table that holds such lists.
type uvListKind string

const (
	uvMain             uvListKind = "dependencies"
	uvExtra            uvListKind = "optional-dependencies"
	uvGroup            uvListKind = "dependency-groups"
	uvDev              uvListKind = "dev-dependencies"
	uvConstraints      uvListKind = "constraint-dependencies"
	uvBuildConstraints uvListKind = "build-constraint-dependencies"
	uvOverrides        uvListKind = "override-dependencies"
	uvExclusions       uvListKind = "exclude-dependencies"
)

type uvList struct {
	kind uvListKind
	// name is that of an extra or a group.
	name    string
	entries []uvEntry
	// includes and python are only for groups.
	includes []string
	python   string
}

type uvEntry struct {
	name, url, marker string
	extras, clauses   []string
	isSpaced          bool
}

// uvSources is the value of one key of [tool.uv.sources].
type uvSources struct {
	name    string
	choices []uvTable
}

// uvTable has the values of an inline table, as TOML.
type uvTable map[string]string

type uvIndex struct {
	name, url             string
	isExplicit, isDefault bool
}

func (p *uvProject) top() *uvManifest { return p.manifests[0] }

func (p *uvProject) withRole(roles ...uvRole) []*uvManifest {
	return keep(p.manifests, func(m *uvManifest) bool { return slices.Contains(roles, m.role) })
}

// packages returns the manifests with these roles that have a [project] table.
func (p *uvProject) packages(roles ...uvRole) []*uvManifest {
	return keep(p.withRole(roles...), func(m *uvManifest) bool { return m.name != "" })
}

func (m *uvManifest) path() string { return path.Join(m.folder, "pyproject.toml") }

// pathTo returns the way from this manifest's folder to another's.
func (m *uvManifest) pathTo(other *uvManifest) string {
	if m.folder == "." {
		return other.folder
	}
	depth := strings.Count(m.folder, "/") + 1
	return path.Join(strings.Repeat("../", depth), other.folder)
}

// list returns a list, which it adds if there is none.
func (m *uvManifest) list(kind uvListKind, name string) *uvList {
	for _, list := range m.lists {
		if list.kind == kind && list.name == name {
			return list
		}
	}
	list := &uvList{kind: kind, name: name}
	m.lists = append(m.lists, list)
	return list
}

func (m *uvManifest) listsOf(kinds ...uvListKind) []*uvList {
	return keep(m.lists, func(list *uvList) bool { return slices.Contains(kinds, list.kind) })
}

// setSources replaces the sources of a package.
func (m *uvManifest) setSources(name string, choices ...uvTable) {
	m.dropSources(name)
	m.sources = append(m.sources, &uvSources{name: name, choices: choices})
}

func (m *uvManifest) dropSources(name string) {
	m.sources = keep(m.sources, func(s *uvSources) bool { return s.name != name })
}

// declareIndex adds the index of that name, unless it is there.
func (m *uvManifest) declareIndex(name string, isExplicit bool) {
	if !slices.ContainsFunc(m.indexes, func(index uvIndex) bool { return index.name == name }) {
		m.indexes = append(m.indexes, uvIndex{name: name, url: uvIndexURL(name), isExplicit: isExplicit})
	}
}

func uvIndexURL(name string) string { return "https://" + name + ".example.com/simple" }

func (l *uvList) add(entries ...uvEntry) { l.entries = append(l.entries, entries...) }

// keep returns a new slice of the items that are wanted.
func keep[T any](items []T, isWanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !isWanted(item) })
}
