package testkit

import (
	"slices"
	"strings"
)

// uvFaults are mistakes. Some do no harm where they happen to land.
var uvFaults = []uvStep{
	{"malformed source", (*uvGenerator).addMalformedSource},
	{"unknown index", (*uvGenerator).addUnknownIndex},
	{"source for the wrong list", (*uvGenerator).addSourceForWrongList},
	{"source twice", (*uvGenerator).addSourceTwice},
	{"bad index", (*uvGenerator).addBadIndex},
	{"no index left", (*uvGenerator).addExplicitDefault},
	{"bad path", (*uvGenerator).breakPath},
	{"member without its source", (*uvGenerator).requireMemberWrongly},
	{"source for no member", (*uvGenerator).addSourceForNoMember},
	{"bad member", (*uvGenerator).breakMember},
	{"bad member", (*uvGenerator).breakMember},
	{"bad conflict", (*uvGenerator).addBadConflict},
	{"bad include", (*uvGenerator).addBadInclude},
	{"bad environments", (*uvGenerator).addBadEnvironments},
	{"bad setting", (*uvGenerator).addBadSetting},
	{"bad entry", (*uvGenerator).addBadEntry},
	{"no version", func(g *uvGenerator) { draw(g, g.packages(uvMember)...).version = "" }},
}

func (g *uvGenerator) addMalformedSource() {
	m := g.anyMember()
	name := g.require(m)
	source := g.indexSource(m, "east")
	m.setSources(name, draw(g, [][]uvTable{
		{source.with("url", uvWheelURL(name, "2.0"))},
		{source.with("branch", "main")},
		{source.with("markers", "os_name == 'nt'")},
		{source.with("marker", "os_name = 'nt'")},
		{source.with("extra", "fast").with("group", "dev")},
		{source, source.with("marker", "os_name == 'nt'")},
		{{"index": `"east"`, "editable": "true"}},
		{{"workspace": "false"}},
		{{}},
		{},
	}...)...)
}

func (g *uvGenerator) addUnknownIndex() {
	m := g.anyManifest()
	g.anyManifest().declareIndex("east", true)
	name := draw(g, g.require(m), g.library())
	m.setSources(name, uvTable{}.with("index", draw(g, "east", "East", "eats")))
}

func (g *uvGenerator) addSourceForWrongList() {
	m := g.anyMember()
	selection := draw(g, [2]string{"extra", "fast"}, [2]string{"group", "dev"}, [2]string{"group", "test"})
	m.setSources(g.require(m), g.indexSource(m, "east").with(selection[0], selection[1]))
}

func (g *uvGenerator) addSourceTwice() {
	m := g.anyMember()
	m.setSources("delta-kit", g.indexSource(m, "east"))
	m.setSources("Delta_Kit", g.indexSource(m, "east"))
}

func (g *uvGenerator) addBadIndex() {
	m := g.mostlyTop()
	east, west := uvIndexURL("east"), uvIndexURL("west")
	m.indexes = append(m.indexes, draw(g, [][]uvIndex{
		{{name: "corp", url: east}, {name: "corp", url: west}},
		{{name: "one", url: east, isDefault: true}, {name: "two", url: west, isDefault: true}},
		{{url: east, isExplicit: true}},
		{{name: "our index", url: east}},
		{{name: "corp"}},
	}...)...)
}

func (g *uvGenerator) addExplicitDefault() {
	top := g.top()
	top.indexes = append(top.indexes, uvIndex{name: "corp", url: uvIndexURL("corp"), isExplicit: true, isDefault: true})
	for _, name := range g.some(draw(g, 1, 4, len(uvLibraries)), uvLibraries) {
		top.setSources(name, uvTable{}.with("index", "corp"))
	}
}

func (g *uvGenerator) breakPath() {
	m := draw(g, g.withRole(uvPathPackage)...)
	switch {
	case m == nil:
		user := g.anyMember()
		user.setSources(draw(g, g.require(user), g.library()), uvTable{}.with("path", "vendor/absent"))
	case g.chance(40):
		m.name = "renamed"
	default:
		m.folder += "-moved"
	}
}

func (g *uvGenerator) requireMemberWrongly() {
	g.needWorkspace()
	user := g.anyMember()
	used := draw(g, g.packages(uvMember)...)
	if user == used {
		return
	}
	g.anyList(user).add(g.localEntry(used))
	switch g.random.IntN(4) {
	case 0:
		user.setSources(used.name, uvTable{}.with("path", user.pathTo(used)))
	case 1:
		user.setSources(used.name, g.indexSource(user, "east"))
	default:
		user.dropSources(used.name)
	}
}

func (g *uvGenerator) addSourceForNoMember() {
	m := g.anyMember()
	m.setSources(draw(g, g.require(m), g.library()), uvTable{"workspace": "true"})
}

func (g *uvGenerator) breakMember() {
	g.needWorkspace()
	member := draw(g, g.withRole(uvMember)[1:]...)
	switch g.random.IntN(6) {
	case 0:
		g.strayFiles["packages/drafts/plan.txt"] = "notes\n"
	case 1:
		g.strayFiles[member.folder+"/README.md"] = "no manifest\n"
		g.manifests = keep(g.manifests, func(m *uvManifest) bool { return m != member })
	case 2:
		member.members = []string{"plugins/*"}
	case 3:
		member.name = draw(g, g.packages(uvMember)...).name
	case 4:
		member.python = "<3.9"
	default:
		member.name = ""
		member.settings["package"] = "false"
	}
}

func (g *uvGenerator) addBadConflict() {
	m := g.anyMember()
	m.conflicts = append(m.conflicts, draw(g, [][]string{
		{`{ extra = "fast" }`},
		{},
		{`{ extra = "fast", group = "dev" }`, `{ extra = "cli" }`},
		{`{ extras = "fast" }`, `{ extra = "cli" }`},
		{`{}`, `{ group = "dev" }`},
		{`"fast"`, `"cli"`},
		{`{ extra = "absent" }`, `{ group = "missing" }`},
	}...))
}

func (g *uvGenerator) addBadInclude() {
	m := g.anyMember()
	group := m.list(uvGroup, draw(g, uvGroupNames...))
	group.includes = append(group.includes, draw(g, "absent", "dev", group.name))
}

func (g *uvGenerator) addBadEnvironments() {
	g.mostlyTop().environments = slices.Clone(draw(g, [][]string{
		{"sys_platform == 'linux'", "platform_machine == 'arm64'"},
		{"os_name == 'posix'", "sys_platform == 'darwin'"},
		{"python_version < '3.9'"},
		{"sys_platform == 'linux'", "sys_platform == 'win32' and python_version < '3.10'"},
		{"linux"},
	}...))
}

func (g *uvGenerator) addBadSetting() {
	m := g.anyMember()
	setting := draw(g, [][2]string{
		{"package", `"no"`},
		{"managed", `"yes"`},
		{"default-groups", `"dev"`},
		{"required-environments", `["os_name == 'posix'", "sys_platform == 'linux'"]`},
		{"build-constraint-dependencies", `"alpha<2"`},
		{"dependency-groups", `{ absent = { requires-python = ">=3.12" } }`},
	}...)
	hasGroupTable := slices.ContainsFunc(m.lists, func(list *uvList) bool { return list.python != "" })
	if !hasGroupTable || !strings.HasSuffix(setting[0], "groups") {
		m.settings[setting[0]] = setting[1]
	}
}

func (g *uvGenerator) addBadEntry() {
	m := g.anyMember()
	list := g.anyList(m)
	if g.chance(35) {
		list = m.list(draw(g, uvConstraints, uvOverrides), "")
	}
	list.add(g.entry(g.library(), []string{"^1.5", "=1.5", "~=1", ">=2,<1.5", ">=1.*", ">=1<3"}))
}
