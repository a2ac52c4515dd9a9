package testkit

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
)

// poetryManifest is a generated manifest.
type poetryManifest struct {
	folder, name, version string
	// hasProject says that there is a [project] table, and isDynamic that it leaves the main list to Poetry's table.
	hasProject, isDynamic bool
	// hasPoetryExtras says that extras go into [tool.poetry.extras].
	hasPoetryExtras        bool
	isApplication          bool
	requiresPython, python string
	dynamic                []string
	lists                  []*poetrySection
	sources                []poetrySource
}

// poetrySectionKind is the header of a table. A name in it is %s.
type poetrySectionKind string

const (
	projectMain   poetrySectionKind = "project"
	projectExtra  poetrySectionKind = "project.optional-dependencies"
	standardGroup poetrySectionKind = "dependency-groups"
	poetryMain    poetrySectionKind = "tool.poetry.dependencies"
	poetryExtra   poetrySectionKind = "tool.poetry.extras"
	poetryGroup   poetrySectionKind = "tool.poetry.group.%s.dependencies"
	poetryDev     poetrySectionKind = "tool.poetry.dev-dependencies"
)

// poetrySection is a list or a table of dependencies.
type poetrySection struct {
	kind poetrySectionKind
	// name is that of an extra or a group.
	name    string
	entries []*poetryDependency
	// includes and isOptional are only for groups.
	includes   []string
	isOptional bool
}

// poetryDependency can be written as a requirement, or in Poetry's way.
type poetryDependency struct {
	name    string
	version poetryRange
	where   poetryCondition
	extras  []string
	// path is also written in a requirement. The keys, such as `optional = true`, are not.
	path string
	keys []string
}

// poetryRange is a constraint in both dialects.
type poetryRange struct{ poetry, standard string }

// poetryCondition is a marker, and perhaps the keys that say the same in Poetry's tables.
type poetryCondition struct{ marker, keys string }

type poetrySource struct{ name, priority string }

// section returns a section, which it adds if there is none.
func (m *poetryManifest) section(kind poetrySectionKind, name string) *poetrySection {
	for _, s := range m.lists {
		if s.kind == kind && s.name == name {
			return s
		}
	}
	s := &poetrySection{kind: kind, name: name}
	m.lists = append(m.lists, s)
	return s
}

func (m *poetryManifest) sections(kinds ...poetrySectionKind) []*poetrySection {
	return keep(m.lists, func(s *poetrySection) bool { return slices.Contains(kinds, s.kind) })
}

// main returns the section that declares the required dependencies.
func (m *poetryManifest) main() *poetrySection {
	if m.hasProject && !m.isDynamic {
		return m.section(projectMain, "")
	}
	return m.section(poetryMain, "")
}

// extra returns an extra in the table that this manifest prefers.
func (m *poetryManifest) extra(name string) *poetrySection {
	if m.hasPoetryExtras {
		return m.section(poetryExtra, name)
	}
	return m.section(projectExtra, name)
}

// add declares dependencies. An extra of Poetry's only names them, so they also become optional entries.
func (m *poetryManifest) add(s *poetrySection, entries ...*poetryDependency) {
	for _, e := range entries {
		if s.kind == poetryExtra {
			s.addName(e.name)
			m.add(m.section(poetryMain, ""), e.with(isOptional))
		} else {
			s.entries = append(s.entries, e)
		}
	}
}

// tableFor returns Poetry's table that declares or enriches the entries of a section.
func (m *poetryManifest) tableFor(s *poetrySection) *poetrySection {
	switch s.kind {
	case standardGroup:
		return m.section(poetryGroup, s.name)
	case projectMain, projectExtra, poetryExtra:
		return m.section(poetryMain, "")
	}
	return s
}

func (s *poetrySection) addName(name string) {
	if !slices.ContainsFunc(s.entries, func(e *poetryDependency) bool { return e.name == name }) {
		s.entries = append(s.entries, &poetryDependency{name: name})
	}
}

func (s *poetrySection) holdsRequirements() bool {
	return s.kind == projectMain || s.kind == projectExtra || s.kind == standardGroup
}

const isOptional = "optional = true"

// with sets a key, unless it is set.
func (e *poetryDependency) with(key string) *poetryDependency {
	name, _, _ := strings.Cut(key, "=")
	if !slices.ContainsFunc(e.keys, func(other string) bool { return strings.HasPrefix(other, name) }) {
		e.keys = append(e.keys, key)
	}
	return e
}

func (m *poetryManifest) pathTo(other *poetryManifest) string {
	if m.folder == "." {
		return other.folder
	}
	return path.Join("..", path.Base(other.folder))
}

func quotedList(texts []string) string {
	return "[" + strings.Join(mapped(texts, strconv.Quote), ", ") + "]"
}

func (e *poetryDependency) requirement() string {
	text := e.name
	if e.extras != nil {
		text += "[" + strings.Join(e.extras, ",") + "]"
	}
	if e.path != "" {
		text += " @ " + e.path
	} else {
		text += e.version.standard
	}
	if e.where.marker != "" {
		text += " ; " + e.where.marker
	}
	return strconv.Quote(text)
}

func (e *poetryDependency) inlineTable() string {
	var keys []string
	if e.path != "" {
		keys = append(keys, fmt.Sprintf("path = %q", e.path))
	}
	if e.version.poetry != "" {
		keys = append(keys, fmt.Sprintf("version = %q", e.version.poetry))
	}
	if e.extras != nil {
		keys = append(keys, "extras = "+quotedList(e.extras))
	}
	if e.where.marker != "" {
		keys = append(keys, cmp.Or(e.where.keys, fmt.Sprintf("markers = %q", e.where.marker)))
	}
	keys = append(keys, e.keys...)
	if keys == nil {
		return `{ version = "*" }`
	}
	return "{ " + strings.Join(keys, ", ") + " }"
}

func multilineList(items []string) string {
	return "[\n" + strings.Join(mapped(items, func(item string) string { return "  " + item + ",\n" }), "") + "]"
}

// lines returns the keys that the section adds to its table.
func (s *poetrySection) lines() []string {
	switch {
	case s.holdsRequirements():
		items := mapped(s.entries, (*poetryDependency).requirement)
		for _, group := range s.includes {
			items = append(items, fmt.Sprintf("{ include-group = %q }", group))
		}
		return []string{cmp.Or(s.name, "dependencies") + " = " + multilineList(items)}
	case s.kind == poetryExtra:
		return []string{s.name + " = " + quotedList(mapped(s.entries, func(e *poetryDependency) string { return e.name }))}
	}
	var lines []string
	for _, e := range s.entries {
		namesakes := keep(s.entries, func(other *poetryDependency) bool { return other.name == e.name })
		if namesakes[0] == e {
			lines = append(lines, e.name+" = "+poetryValue(namesakes))
		}
	}
	return lines
}

func poetryValue(entries []*poetryDependency) string {
	tables := mapped(entries, (*poetryDependency).inlineTable)
	if len(tables) > 1 {
		return multilineList(tables)
	}
	if version := strconv.Quote(entries[0].version.poetry); tables[0] == "{ version = "+version+" }" {
		return version
	}
	return tables[0]
}

// tomlTables collects lines below their headers, which keep the order of their first use.
type tomlTables struct {
	headers []string
	lines   map[string][]string
}

func (t *tomlTables) add(header string, lines ...string) {
	if !slices.Contains(t.headers, header) {
		t.headers = append(t.headers, header)
	}
	t.lines[header] = append(t.lines[header], lines...)
}

func (t *tomlTables) addText(header, key, value string) {
	if value != "" {
		t.add(header, fmt.Sprintf("%s = %q", key, value))
	}
}

func (m *poetryManifest) addMetadata(tables *tomlTables) {
	header := "tool.poetry"
	if m.hasProject {
		header = "project"
	}
	tables.addText(header, "name", m.name)
	tables.addText(header, "version", m.version)
	tables.addText(header, "requires-python", m.requiresPython)
	if m.dynamic != nil {
		tables.add(header, "dynamic = "+quotedList(m.dynamic))
	}
	if m.isApplication {
		tables.add("tool.poetry", "package-mode = false")
	}
	tables.addText(string(poetryMain), "python", m.python)
}

func (s *poetrySection) addTo(tables *tomlTables) {
	header := strings.Replace(string(s.kind), "%s", s.name, 1)
	settings := strings.TrimSuffix(header, ".dependencies")
	if s.kind == poetryGroup && s.isOptional {
		tables.add(settings, isOptional)
	}
	if s.kind == poetryGroup && s.includes != nil {
		tables.add(settings, "include-groups = "+quotedList(s.includes))
	}
	if lines := s.lines(); lines != nil {
		tables.add(header, lines...)
	}
}

func (m *poetryManifest) String() string {
	tables := &tomlTables{lines: map[string][]string{}}
	m.addMetadata(tables)
	for _, s := range m.lists {
		s.addTo(tables)
	}
	var text strings.Builder
	for _, header := range tables.headers {
		fmt.Fprintf(&text, "[%s]\n%s\n\n", header, strings.Join(tables.lines[header], "\n"))
	}
	for _, source := range m.sources {
		fmt.Fprintf(&text, "[[tool.poetry.source]]\nname = %q\n", source.name)
		if source.name != "PyPI" {
			fmt.Fprintf(&text, "url = \"https://%s.example.com/simple\"\n", source.name)
		}
		if source.priority != "" {
			fmt.Fprintf(&text, "priority = %q\n", source.priority)
		}
		text.WriteString("\n")
	}
	text.WriteString("[build-system]\nrequires = [\"poetry-core>=2\"]\nbuild-backend = \"poetry.core.masonry.api\"\n")
	return text.String()
}
