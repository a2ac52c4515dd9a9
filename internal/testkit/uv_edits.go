package testkit

import (
	"slices"
	"strconv"
	"strings"
)

// uvHarmlessEdits keep what a project means. Whether they keep its lock fresh is for uv to say.
var uvHarmlessEdits = []uvStep{
	{"spaces", editEntry(func(_ *uvGenerator, e *uvEntry) { e.isSpaced = !e.isSpaced })},
	{"spelling of a name", editEntry(func(_ *uvGenerator, e *uvEntry) { e.name = respellName(e.name) })},
	{"spelling of extras", editEntry(func(_ *uvGenerator, e *uvEntry) { e.extras = mapped(e.extras, respellName) })},
	{"order of clauses", editEntry(func(_ *uvGenerator, e *uvEntry) { slices.Reverse(e.clauses) })},
	{"order of extras", editEntry(func(_ *uvGenerator, e *uvEntry) { slices.Reverse(e.extras) })},
	{"trailing zero", editEntry(func(_ *uvGenerator, e *uvEntry) { e.clauses = mapped(e.clauses, padClause) })},
	{"equivalent marker", editEntry((*uvGenerator).respellMarker)},
	{"equivalent marker", editEntry((*uvGenerator).respellMarker)},
	{"marker that always holds", editEntry((*uvGenerator).addTrueMarker)},
	{"redundant clause added", editEntry((*uvGenerator).addRedundantClause)},
	{"redundant clause removed", editEntry((*uvGenerator).removeRedundantClause)},
	{"order of entries", editList(func(_ *uvGenerator, list *uvList) { slices.Reverse(list.entries) })},
	{"repeated entry", editList(func(g *uvGenerator, list *uvList) { list.add(draw(g, list.entries...)) })},
	{"entry split", editList((*uvGenerator).splitEntry)},
	{"entries merged", editList((*uvGenerator).mergeEntries)},
	{"order of lists", editManifest(func(_ *uvGenerator, m *uvManifest) { slices.Reverse(m.lists) })},
	{"order of sources", editManifest((*uvGenerator).reverseSources)},
	{"order of conflicts", func(g *uvGenerator) { slices.Reverse(draw(g, g.anyMember().conflicts...)) }},
	{"order of environments", func(g *uvGenerator) { slices.Reverse(g.top().environments) }},
	{"spelling of the Python range", editManifest((*uvGenerator).respellPython)},
	{"spelling of a path", editSource("path", (*uvGenerator).respellPath)},
	{"spelling of the version", editManifest(func(_ *uvGenerator, m *uvManifest) { m.version += ".0" })},
	{"include written out", editManifest((*uvGenerator).inlineInclude)},
	{"dev-dependencies moved to dev", editManifest((*uvGenerator).moveDevDependencies)},
	{"comment", editManifest(func(_ *uvGenerator, m *uvManifest) { m.comment += "# See the README.\n" })},
	{"description", editManifest(func(_ *uvGenerator, m *uvManifest) { m.description = "An example" })},
	{"unrelated setting", editManifest(func(_ *uvGenerator, m *uvManifest) { m.settings["link-mode"] = `"copy"` })},
	{"unused index", func(g *uvGenerator) { g.top().declareIndex("mirror", true) }},
}

// uvMeaningfulEdits change what a manifest says, though perhaps where uv does not look.
var uvMeaningfulEdits = []uvStep{
	{"bound", editEntry((*uvGenerator).changeBound)},
	{"bound", editEntry((*uvGenerator).changeBound)},
	{"marker", editEntry(func(g *uvGenerator, e *uvEntry) { e.marker = g.markerWithChance(70) })},
	{"extras of an entry", editEntry(func(g *uvGenerator, e *uvEntry) { e.extras = g.some(1, uvExtraNames) })},
	{"entry added", func(g *uvGenerator) { g.require(g.anyManifest()) }},
	{"entry removed", editList(func(_ *uvGenerator, list *uvList) { list.entries = list.entries[1:] })},
	{"entry moved", editManifest((*uvGenerator).moveEntry)},
	{"list added", editManifest(func(g *uvGenerator, m *uvManifest) { g.fill(g.newList(m), 1) })},
	{"empty list added", editManifest(func(g *uvGenerator, m *uvManifest) { g.newList(m) })},
	{"list removed", editManifest((*uvGenerator).removeList)},
	{"include-group", (*uvGenerator).addInclude},
	{"self-reference", (*uvGenerator).addSelfReference},
	{"version", editManifest(func(g *uvGenerator, m *uvManifest) { m.version = draw(g, "1.5", "2.5") })},
	{"requires-python", editManifest(func(g *uvGenerator, m *uvManifest) { m.python = draw(g, uvTopPythons...) })},
	{"group's Python", (*uvGenerator).limitGroupPython},
	{"member added", (*uvGenerator).addAnotherMember},
	{"member excluded", (*uvGenerator).excludeMember},
	{"source added", (*uvGenerator).pinToIndex},
	{"source removed", editManifest((*uvGenerator).removeSource)},
	{"index of a source", (*uvGenerator).changeSourceIndex},
	{"marker of a source", editSource("index", (*uvGenerator).changeSourceMarker)},
	{"wheel of a source", editSource("url", (*uvGenerator).changeWheel)},
	{"flag of a path", editSource("path", (*uvGenerator).setPathFlag)},
	{"editable member", editSource("workspace", func(g *uvGenerator, s uvTable) { s["editable"] = g.boolean() })},
	{"package", editManifest(func(g *uvGenerator, m *uvManifest) { m.settings["package"] = g.boolean() })},
	{"build-system", editManifest(func(_ *uvGenerator, m *uvManifest) { m.hasBuildSystem = !m.hasBuildSystem })},
	{"constraint", func(g *uvGenerator) { g.fill(g.mostlyTop().list(uvConstraints, ""), 1) }},
	{"build constraint", func(g *uvGenerator) { g.fill(g.mostlyTop().list(uvBuildConstraints, ""), 1) }},
	{"override", func(g *uvGenerator) { g.override(g.library()) }},
	{"exclusion", func(g *uvGenerator) { g.exclude(g.library()) }},
	{"environments", (*uvGenerator).limitEnvironments},
	{"environments removed", func(g *uvGenerator) { g.top().environments = nil }},
	{"conflict added", (*uvGenerator).addIdleConflict},
	{"conflicts removed", func(g *uvGenerator) { g.anyMember().conflicts = nil }},
}

func editManifest(edit func(*uvGenerator, *uvManifest)) func(*uvGenerator) {
	return func(g *uvGenerator) { edit(g, g.anyManifest()) }
}

// editList edits a list that has entries.
func editList(edit func(*uvGenerator, *uvList)) func(*uvGenerator) {
	return func(g *uvGenerator) {
		if list := g.filledList(g.anyManifest()); list != nil {
			edit(g, list)
		}
	}
}

func editEntry(edit func(*uvGenerator, *uvEntry)) func(*uvGenerator) {
	return editList(func(g *uvGenerator, list *uvList) {
		edit(g, &list.entries[g.random.IntN(len(list.entries))])
	})
}

// editSource edits a source of one kind.
func editSource(kind string, edit func(*uvGenerator, uvTable)) func(*uvGenerator) {
	return func(g *uvGenerator) {
		if source := g.sourceOf(kind, g.manifests...); source != nil {
			edit(g, source)
		}
	}
}

func (g *uvGenerator) sourceOf(kind string, manifests ...*uvManifest) uvTable {
	var all []uvTable
	for _, m := range manifests {
		for _, sources := range m.sources {
			all = append(all, sources.choices...)
		}
	}
	return draw(g, keep(all, func(source uvTable) bool { return source[kind] != "" })...)
}

func (g *uvGenerator) filledList(m *uvManifest) *uvList {
	return draw(g, keep(m.lists, func(list *uvList) bool { return len(list.entries) > 0 })...)
}

func (g *uvGenerator) boolean() string { return strconv.FormatBool(g.chance(50)) }

func respellName(name string) string { return strings.ToUpper(strings.ReplaceAll(name, "-", "_")) }

// padClause adds a zero where that keeps the meaning.
func padClause(clause string) string {
	if strings.ContainsAny(clause, "~*") {
		return clause
	}
	return clause + ".0"
}

// uvEquivalentMarkers are pairs of comparisons that hold on the same machines.
var uvEquivalentMarkers = [][2]string{
	{"sys_platform == 'linux'", "platform_system == 'Linux'"},
	{"sys_platform == 'win32'", "platform_system == 'Windows'"},
	{"sys_platform == 'win32'", "os_name == 'nt'"},
	{"sys_platform == 'darwin'", "'darwin' == sys_platform"},
	{"sys_platform != 'win32'", "platform_system != 'Windows'"},
	{"sys_platform != 'darwin'", "platform_system != 'Darwin'"},
	{"python_version < '3.11'", "python_full_version < '3.11.0'"},
	{"python_version < '3.10'", "python_version <= '3.9'"},
	{"python_version >= '3.11'", "python_version > '3.10'"},
	{"python_version >= '3.12'", "python_full_version >= '3.12'"},
	{"python_version == '3.10'", "python_full_version == '3.10.*'"},
	{"implementation_name == 'cpython'", "platform_python_implementation == 'CPython'"},
}

func (g *uvGenerator) respellMarker(e *uvEntry) {
	if e.marker == "" {
		return
	}
	spellings := []string{"(" + strings.ReplaceAll(e.marker, "'", `"`) + ")"}
	for _, pair := range uvEquivalentMarkers {
		spellings = append(spellings, strings.Replace(e.marker, pair[0], pair[1], 1))
		spellings = append(spellings, strings.Replace(e.marker, pair[1], pair[0], 1))
	}
	e.marker = draw(g, keep(spellings, func(spelling string) bool { return spelling != e.marker })...)
}

func (g *uvGenerator) addTrueMarker(e *uvEntry) {
	always := draw(g, "python_version >= '3.8'", "python_version >= '3.9'", "(os_name == 'nt' or os_name != 'nt')")
	if e.marker == "" {
		e.marker = always
	} else {
		e.marker = "(" + e.marker + ") and " + always
	}
}

func (g *uvGenerator) addRedundantClause(e *uvEntry) {
	if len(e.clauses) > 0 {
		e.clauses = append(slices.Clone(e.clauses), draw(g, e.clauses[0], padClause(e.clauses[0]), ">=0.5"))
	}
}

func (*uvGenerator) removeRedundantClause(e *uvEntry) {
	if len(e.clauses) > 1 {
		e.clauses = slices.Compact(keep(e.clauses, func(clause string) bool { return clause != ">=0.5" }))
	}
}

// splitEntry writes the first entry as two: one for each clause, or for each half of the machines.
func (*uvGenerator) splitEntry(list *uvList) {
	first := &list.entries[0]
	second := *first
	switch {
	case len(first.clauses) > 1:
		second.clauses = first.clauses[1:]
		first.clauses = first.clauses[:1]
	case first.marker == "":
		first.marker = "os_name == 'nt'"
		second.marker = "os_name != 'nt'"
	default:
		return
	}
	list.add(second)
}

// mergeEntries joins the first entry and the last, if they differ only in their clauses or only in their markers.
func (*uvGenerator) mergeEntries(list *uvList) {
	lastIndex := len(list.entries) - 1
	first := &list.entries[0]
	last := list.entries[lastIndex]
	switch {
	case lastIndex == 0 || first.name != last.name || !slices.Equal(first.extras, last.extras):
		return
	case first.marker == last.marker:
		first.clauses = slices.Concat(first.clauses, last.clauses)
	case slices.Equal(first.clauses, last.clauses) && first.marker != "" && last.marker != "":
		first.marker += " or " + last.marker
	default:
		return
	}
	list.entries = list.entries[:lastIndex]
}

func (*uvGenerator) reverseSources(m *uvManifest) {
	slices.Reverse(m.sources)
	for _, sources := range m.sources {
		slices.Reverse(sources.choices)
	}
}

func (g *uvGenerator) respellPython(m *uvManifest) {
	switch {
	case m.python == "~=3.10":
		m.python = ">=3.10,<4"
	case m.python == "==3.11.*":
		m.python = draw(g, ">=3.11,<3.12", "~=3.11.0")
	case strings.HasPrefix(m.python, ">="):
		m.python = draw(g, m.python+".0", ">=3.8, "+m.python)
	}
}

func (g *uvGenerator) respellPath(source uvTable) {
	path := strings.Trim(source["path"], `"`)
	source["path"] = strconv.Quote(draw(g, "./"+path, path+"/"))
}

func (*uvGenerator) inlineInclude(m *uvManifest) {
	for _, group := range m.listsOf(uvGroup) {
		for _, name := range group.includes {
			group.add(m.list(uvGroup, name).entries...)
		}
		group.includes = nil
	}
}

func (*uvGenerator) moveDevDependencies(m *uvManifest) {
	for _, list := range m.listsOf(uvDev) {
		m.list(uvGroup, "dev").add(list.entries...)
	}
	m.lists = keep(m.lists, func(list *uvList) bool { return list.kind != uvDev })
}

func (g *uvGenerator) changeBound(e *uvEntry) { e.clauses = g.entry(e.name, uvWideSpecifiers).clauses }

func (g *uvGenerator) moveEntry(m *uvManifest) {
	if list := g.filledList(m); list != nil {
		entry := list.entries[0]
		list.entries = list.entries[1:]
		g.anyList(m).add(entry)
	}
}

func (g *uvGenerator) newList(m *uvManifest) *uvList { return m.list(draw(g, uvExtra, uvGroup), "new") }

func (g *uvGenerator) removeList(m *uvManifest) {
	removed := draw(g, m.lists...)
	m.lists = keep(m.lists, func(list *uvList) bool { return list != removed })
}

func (g *uvGenerator) addAnotherMember() {
	name := draw(g, uvMemberNames...)
	if !slices.ContainsFunc(g.manifests, func(m *uvManifest) bool { return m.name == name }) {
		member := g.addMember(name)
		g.top().members = append(g.top().members, member.folder)
	}
}

func (g *uvGenerator) excludeMember() {
	// The first one stays, because it may have the only Python range.
	if members := g.withRole(uvMember); len(members) > 2 {
		g.top().excluded = append(g.top().excluded, draw(g, members[2:]...).folder)
	}
}

func (g *uvGenerator) pinToIndex() {
	m := g.anyManifest()
	m.declareIndex("west", true)
	m.setSources(g.library(), uvTable{}.with("index", "west"))
}

func (g *uvGenerator) removeSource(m *uvManifest) {
	if sources := draw(g, m.sources...); sources != nil {
		m.dropSources(sources.name)
	}
}

func (g *uvGenerator) changeSourceIndex() {
	m := g.anyManifest()
	if source := g.sourceOf("index", m); source != nil {
		m.declareIndex("mirror", true)
		source["index"] = `"mirror"`
	}
}

func (g *uvGenerator) changeSourceMarker(source uvTable) {
	source["marker"] = strconv.Quote(draw(g, uvMarkers...))
}

func (*uvGenerator) changeWheel(source uvTable) {
	source["url"] = strings.NewReplacer("-1.5-", "-2.0-", "-2.0-", "-1.5-").Replace(source["url"])
}

func (g *uvGenerator) setPathFlag(source uvTable) {
	source[draw(g, "editable", "package")] = g.boolean()
}

// addIdleConflict declares a conflict between two lists as they are.
func (g *uvGenerator) addIdleConflict() {
	m := g.anyMember()
	if lists := m.listsOf(uvExtra, uvGroup); len(lists) > 1 {
		g.declareConflict(m, lists[0], m, lists[1])
	}
}
