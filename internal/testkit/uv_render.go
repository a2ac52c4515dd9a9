package testkit

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

func (p *uvProject) files() Files {
	files := Files{}
	maps.Copy(files, p.strayFiles)
	for _, m := range p.manifests {
		files[m.path()] = m.String()
	}
	return files
}

// tomlWriter leaves out the tables that get no key.
type tomlWriter struct {
	text          strings.Builder
	pendingHeader string
}

func (w *tomlWriter) table(header string) { w.pendingHeader = header }

func (w *tomlWriter) writeHeader() {
	if w.pendingHeader != "" {
		fmt.Fprintf(&w.text, "\n%s\n", w.pendingHeader)
	}
	w.pendingHeader = ""
}

func (w *tomlWriter) value(key, value string) {
	w.writeHeader()
	fmt.Fprintf(&w.text, "%s = %s\n", key, value)
}

func (w *tomlWriter) optionalString(key, text string) {
	if text != "" {
		w.value(key, strconv.Quote(text))
	}
}

func (w *tomlWriter) optionalStrings(key string, texts []string) {
	if texts != nil {
		w.value(key, tomlArray(mapped(texts, strconv.Quote)))
	}
}

func (w *tomlWriter) optionalTrue(key string, isTrue bool) {
	if isTrue {
		w.value(key, "true")
	}
}

func (w *tomlWriter) lists(lists []*uvList) {
	for _, list := range lists {
		key := list.name
		if key == "" {
			key = string(list.kind)
		}
		w.value(key, list.String())
	}
}

func (m *uvManifest) String() string {
	w := &tomlWriter{}
	w.text.WriteString(m.comment)
	if m.name != "" {
		m.writeProject(w)
	}
	w.table("[dependency-groups]")
	w.lists(m.listsOf(uvGroup))
	m.writeSettings(w)
	m.writeSubtables(w)
	if m.hasBuildSystem {
		w.table("[build-system]")
		w.optionalStrings("requires", []string{"hatchling"})
		w.optionalString("build-backend", "hatchling.build")
	}
	return strings.TrimPrefix(w.text.String(), "\n")
}

func (m *uvManifest) writeProject(w *tomlWriter) {
	w.table("[project]")
	w.optionalString("name", m.name)
	w.optionalString("version", m.version)
	w.optionalString("description", m.description)
	w.optionalString("requires-python", m.python)
	w.lists(m.listsOf(uvMain))
	w.table("[project.optional-dependencies]")
	w.lists(m.listsOf(uvExtra))
}

func (m *uvManifest) writeSettings(w *tomlWriter) {
	w.table("[tool.uv]")
	// The table is the sign of uv. For a member, its workspace is.
	if m.folder == "." || m.role != uvMember {
		w.writeHeader()
	}
	for _, key := range slices.Sorted(maps.Keys(m.settings)) {
		w.value(key, m.settings[key])
	}
	w.lists(m.listsOf(uvDev, uvConstraints, uvBuildConstraints, uvOverrides, uvExclusions))
	w.optionalStrings("environments", m.environments)
	if m.conflicts != nil {
		w.value("conflicts", tomlArray(mapped(m.conflicts, tomlArray)))
	}
}

func (m *uvManifest) writeSubtables(w *tomlWriter) {
	w.table("[tool.uv.dependency-groups]")
	for _, group := range m.listsOf(uvGroup) {
		if group.python != "" {
			w.value(group.name, uvTable{"requires-python": strconv.Quote(group.python)}.String())
		}
	}
	w.table("[tool.uv.workspace]")
	w.optionalStrings("members", m.members)
	w.optionalStrings("exclude", m.excluded)
	w.table("[tool.uv.sources]")
	for _, sources := range m.sources {
		w.value(sources.name, sources.String())
	}
	for _, index := range m.indexes {
		w.table("[[tool.uv.index]]")
		w.optionalString("name", index.name)
		w.optionalString("url", index.url)
		w.optionalTrue("explicit", index.isExplicit)
		w.optionalTrue("default", index.isDefault)
	}
}

func (l *uvList) String() string {
	items := mapped(l.entries, func(e uvEntry) string { return strconv.Quote(e.String()) })
	for _, name := range l.includes {
		items = append(items, uvTable{"include-group": strconv.Quote(name)}.String())
	}
	return tomlArray(items)
}

func (e uvEntry) String() string {
	text := e.name
	if len(e.extras) > 0 {
		text += "[" + strings.Join(e.extras, ",") + "]"
	}
	switch {
	case e.url != "":
		text += " @ " + e.url + " "
	case e.isSpaced && len(e.clauses) > 0:
		text += " ( " + strings.Join(e.clauses, " , ") + " ) "
	default:
		text += strings.Join(e.clauses, ",")
	}
	if e.marker != "" {
		text += "; " + e.marker
	}
	return strings.TrimSpace(text)
}

func (s *uvSources) String() string {
	if len(s.choices) == 1 {
		return s.choices[0].String()
	}
	return tomlArray(mapped(s.choices, uvTable.String))
}

func (t uvTable) String() string {
	keys := slices.Sorted(maps.Keys(t))
	pairs := mapped(keys, func(key string) string { return key + " = " + t[key] })
	return "{ " + strings.Join(pairs, ", ") + " }"
}

// with returns a copy that has a string at key, unless the string is empty.
func (t uvTable) with(key, text string) uvTable {
	table := uvTable{}
	maps.Copy(table, t)
	if text != "" {
		table[key] = strconv.Quote(text)
	}
	return table
}

func tomlArray(items []string) string { return "[" + strings.Join(items, ", ") + "]" }

func mapped[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
