package testkit

import (
	"slices"
	"strconv"
)

// uvFeatures are uses of uv that lock or not, depending on what is drawn and on the rest of the project.
var uvFeatures = []uvStep{
	{"rivals in one list", (*uvGenerator).addRivalsInOneList},
	{"rivals in two lists", (*uvGenerator).addRivalsInTwoLists},
	{"rivals in two lists", (*uvGenerator).addRivalsInTwoLists},
	{"declared conflict", (*uvGenerator).addDeclaredRivals},
	{"declared conflict", (*uvGenerator).addDeclaredRivals},
	{"conflict with a package", (*uvGenerator).addPackageConflict},
	{"self-reference", (*uvGenerator).addSelfReference},
	{"include-group", (*uvGenerator).addInclude},
	{"dev-dependencies", func(g *uvGenerator) { g.fill(g.anyMember().list(uvDev, ""), 1) }},
	{"constraint", (*uvGenerator).addConstraint},
	{"override", func(g *uvGenerator) { g.override(g.library()) }},
	{"exclusion", func(g *uvGenerator) { g.exclude(g.library()) }},
	{"environments", (*uvGenerator).limitEnvironments},
	{"group's Python", (*uvGenerator).limitGroupPython},
	{"member's Python", func(g *uvGenerator) { g.changePython(g.withRole(uvMember)[1:]) }},
	{"path package's Python", func(g *uvGenerator) { g.changePython(g.withRole(uvPathPackage)) }},
	{"index", (*uvGenerator).addIndex},
	{"index source", (*uvGenerator).addIndexSource},
	{"index source", (*uvGenerator).addIndexSource},
	{"sources by marker", (*uvGenerator).addSourcesByMarker},
	{"sources by list", (*uvGenerator).addSourcesByList},
	{"wheel", (*uvGenerator).addWheel},
	{"folder passed over", (*uvGenerator).addBystander},
	{"setting", (*uvGenerator).addSetting},
}

// rivals returns two entries for one package that mostly share no version.
func (g *uvGenerator) rivals() (low, high uvEntry) {
	name := g.library()
	return g.entry(name, uvLowSpecifiers), g.entry(name, uvHighSpecifiers)
}

func (g *uvGenerator) addRivalsInOneList() {
	low, high := g.rivals()
	low.marker, high.marker = g.markerPair()
	g.anyList(g.anyManifest()).add(low, high)
}

func (g *uvGenerator) addRivalsInTwoLists() {
	low, high := g.rivals()
	if g.chance(50) {
		low.marker, high.marker = g.markerPair()
	}
	g.anyList(g.anyManifest()).add(low)
	g.anyList(g.anyManifest()).add(high)
	switch g.random.IntN(6) {
	case 0:
		g.override(low.name)
	case 1:
		g.exclude(low.name)
	case 2:
		g.limitEnvironments()
	}
}

func (g *uvGenerator) addDeclaredRivals() {
	first := g.anyMember()
	second := draw(g, first, first, g.anyMember())
	firstList := g.optionalList(first)
	secondList := g.optionalList(second)
	if firstList == secondList {
		return
	}
	low, high := g.rivals()
	firstList.add(low)
	secondList.add(high)
	if g.chance(8) {
		secondList = g.optionalList(second)
	}
	g.declareConflict(first, firstList, second, secondList)
}

func (g *uvGenerator) declareConflict(first *uvManifest, firstList *uvList, second *uvManifest, secondList *uvList) {
	owner := draw(g, first, first, g.top())
	item := func(m *uvManifest, list *uvList) string {
		table := uvTable{}.with(list.selector(), list.name)
		if m != owner || g.chance(10) {
			table = table.with("package", m.name)
		}
		return table.String()
	}
	owner.conflicts = append(owner.conflicts, []string{item(first, firstList), item(second, secondList)})
}

// selector returns the key by which a source or a conflict names this extra or group.
func (l *uvList) selector() string {
	if l.kind == uvExtra {
		return "extra"
	}
	return "group"
}

// addPackageConflict sets a member's main list against a group, an extra or another member.
func (g *uvGenerator) addPackageConflict() {
	first := draw(g, g.packages(uvMember)...)
	second := draw(g, g.packages(uvMember)...)
	low, high := g.rivals()
	first.list(uvMain, "").add(low)
	firstItem := uvTable{}.with("package", first.name)
	secondItem := uvTable{}.with("package", second.name)
	secondList := second.list(uvMain, "")
	if first == second {
		secondList = g.optionalList(second)
		secondItem = secondItem.with(secondList.selector(), secondList.name)
	}
	secondList.add(high)
	g.top().conflicts = append(g.top().conflicts, []string{firstItem.String(), secondItem.String()})
}

func (g *uvGenerator) addSelfReference() {
	m := draw(g, g.packages(uvMember, uvPathPackage)...)
	extra := draw(g, m.listsOf(uvExtra)...)
	if extra == nil {
		return
	}
	entry := g.entry(m.name, []string{"", "", "", "", ">=1", ">=2", "==" + m.version})
	entry.extras = []string{extra.name}
	entry.marker = g.markerWithChance(15)
	draw(g, m.list(uvExtra, "all"), g.optionalList(m)).add(entry)
}

func (g *uvGenerator) addInclude() {
	m := g.anyMember()
	included := draw(g, m.listsOf(uvGroup)...)
	name := draw(g, uvGroupNames...)
	if included != nil && included.name != name {
		group := m.list(uvGroup, name)
		group.includes = append(group.includes, included.name)
	}
}

func (g *uvGenerator) addConstraint() {
	low, high := g.rivals()
	if g.chance(40) {
		low.marker, high.marker = g.markerPair()
	}
	g.mostlyTop().list(uvConstraints, "").add(low)
	if g.chance(50) {
		g.anyList(g.anyManifest()).add(high)
	}
}

func (g *uvGenerator) override(name string) {
	overrides := g.mostlyTop().list(uvOverrides, "")
	low := g.entry(name, uvLowSpecifiers)
	high := g.entry(name, uvHighSpecifiers)
	if g.chance(20) {
		low.marker, high.marker = g.markerPair()
		overrides.add(low, high)
		return
	}
	entry := draw(g, low, high)
	entry.marker = g.markerWithChance(25)
	overrides.add(entry)
}

func (g *uvGenerator) exclude(name string) {
	g.mostlyTop().list(uvExclusions, "").add(uvEntry{name: name})
}

func (g *uvGenerator) limitEnvironments() {
	environments := slices.Clone(draw(g, uvEnvironments...))
	if g.chance(20) {
		first, second := g.markerPair()
		environments = keep([]string{first, second}, func(marker string) bool { return marker != "" })
	}
	g.mostlyTop().environments = environments
}

func (g *uvGenerator) limitGroupPython() {
	if group := draw(g, g.anyMember().listsOf(uvGroup)...); group != nil {
		group.python = draw(g, uvOtherPythons...)
	}
}

func (g *uvGenerator) changePython(candidates []*uvManifest) {
	if m := draw(g, candidates...); m != nil {
		m.python = draw(g, uvOtherPythons...)
	}
}

func (g *uvGenerator) addIndex() {
	index := uvIndex{name: draw(g, "index", "index", ""), url: uvIndexURL("index")}
	index.isDefault = g.chance(60)
	index.isExplicit = g.chance(20)
	m := g.mostlyTop()
	m.indexes = append(m.indexes, index)
}

// indexSource returns a source for m, and declares its index there or at the top.
func (g *uvGenerator) indexSource(m *uvManifest, index string) uvTable {
	draw(g, m, m, g.top()).declareIndex(index, g.chance(70))
	return uvTable{}.with("index", index)
}

func (g *uvGenerator) addIndexSource() {
	user := g.anyManifest()
	name := g.require(user)
	owner := draw(g, user, user, g.top())
	source := g.indexSource(owner, draw(g, uvIndexNames...))
	owner.setSources(name, source.with("marker", g.markerWithChance(20)))
	if other := g.anyManifest(); other != owner && g.chance(50) {
		g.anyList(other).add(g.wideEntry(name))
		other.setSources(name, g.indexSource(other, draw(g, uvIndexNames...)))
	}
}

func (g *uvGenerator) addSourcesByMarker() {
	m := g.anyMember()
	name := g.require(m)
	first := g.indexSource(m, "east")
	second := uvTable{}.with("url", uvWheelURL(name, "2.0"))
	if g.chance(75) {
		second = g.indexSource(m, "west")
	}
	firstMarker, secondMarker := g.markerPair()
	m.setSources(name, first.with("marker", firstMarker), second.with("marker", secondMarker))
}

func (g *uvGenerator) addSourcesByList() {
	m := g.anyMember()
	name := g.library()
	var lists []*uvList
	var choices []uvTable
	for _, index := range uvIndexNames[:draw(g, 1, 2, 2)] {
		list := g.optionalList(m)
		list.add(g.wideEntry(name))
		lists = append(lists, list)
		choices = append(choices, g.indexSource(m, index).with(list.selector(), list.name))
	}
	m.setSources(name, choices...)
	if len(lists) == 2 && lists[0] != lists[1] && g.chance(70) {
		g.declareConflict(m, lists[0], m, lists[1])
	}
}

func (g *uvGenerator) addWheel() {
	name := g.library()
	for range draw(g, 1, 1, 2) {
		m := g.anyMember()
		entry := g.wideEntry(name)
		url := uvWheelURL(name, draw(g, "1.5", "2.0", "2.0"))
		if g.chance(30) {
			entry.url = url
		} else {
			m.setSources(name, uvTable{}.with("url", url))
		}
		g.anyList(m).add(entry)
	}
}

// addBystander puts something beside the members that would be a fault in a member.
func (g *uvGenerator) addBystander() {
	top := g.top()
	if top.members == nil || len(g.withRole(uvBystander)) > 0 {
		return
	}
	switch g.random.IntN(5) {
	case 0:
		g.strayFiles[draw(g, "packages/README.md", "packages/.cache/notes.txt")] = "notes\n"
	case 1:
		g.strayFiles["packages/notes/plan.txt"] = "notes\n"
		top.excluded = append(top.excluded, "packages/notes")
	case 2:
		top.members = append(top.members, "apps/*")
	case 3:
		g.addLegacyPackage().settings["managed"] = "false"
	default:
		g.addLegacyPackage()
		top.excluded = append(top.excluded, draw(g, "packages/legacy", "packages/leg*"))
	}
}

func (g *uvGenerator) addLegacyPackage() *uvManifest {
	m := g.addManifest(uvBystander, "packages/legacy", "legacy")
	m.python = "<3.9"
	return m
}

// addSetting adds a sound setting, or a bad one of the kind that does not reach the project's own tables.
func (g *uvGenerator) addSetting() {
	setting := draw(g, [][2]string{
		{"package", strconv.FormatBool(g.chance(50))},
		{"index-strategy", `"unsafe-best-match"`},
		{"default-groups", `"all"`},
		{"resolution", `"newest"`},
		{"exclude-newer", `"1 month"`},
		{"compile-bytecode", `"yes"`},
		{"constraints-dependencies", `["alpha<0.5"]`},
	}...)
	g.mostlyTop().settings[setting[0]] = setting[1]
}
