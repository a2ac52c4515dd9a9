package testkit

import (
	"maps"
	"strconv"
	"strings"
)

// uvGenerator draws a project, and changes to it. It knows no verdicts: those come from the real uv.
type uvGenerator struct {
	*uvProject
	dice
	// steps names what was drawn, to help with reading a case.
	steps []string
}

// uvStep changes a project, if that has what the step needs.
type uvStep struct {
	name  string
	apply func(*uvGenerator)
}

// newUVGenerator draws a project that may or may not lock.
func newUVGenerator(seed, number int) *uvGenerator {
	g := &uvGenerator{
		uvProject: &uvProject{strayFiles: Files{}},
		dice:      newDice(seed, number),
	}
	top := g.addManifest(uvMember, ".", "demo")
	top.python = draw(g, uvTopPythons...)
	if g.chance(40) {
		g.addWorkspace()
	}
	if g.chance(30) {
		g.addPathPackages()
	}
	for range draw(g, 1, 2, 2, 3) {
		g.applyOneOf(uvFeatures)
	}
	return g
}

// applyOneOf draws steps until one changes the files.
func (g *uvGenerator) applyOneOf(steps []uvStep) {
	// With one attempt, a step that needs something rare would hardly ever be taken.
	const attempts = 12
	before := g.files()
	for {
		step := draw(g, steps...)
		for range attempts {
			step.apply(g)
			if !maps.Equal(before, g.files()) {
				g.steps = append(g.steps, step.name)
				return
			}
		}
	}
}

func (g *uvGenerator) addManifest(role uvRole, folder, name string) *uvManifest {
	m := &uvManifest{role: role, folder: folder, name: name, settings: map[string]string{}}
	m.version = draw(g, "1.0", "1.5", "2.0")
	m.hasBuildSystem = g.chance(50)
	g.manifests = append(g.manifests, m)
	g.fill(m.list(uvMain, ""), draw(g, 0, 1, 2, 2))
	for _, extra := range g.some(draw(g, 0, 0, 1, 2), uvExtraNames) {
		g.fill(m.list(uvExtra, extra), draw(g, 1, 1, 2))
	}
	for _, group := range g.some(draw(g, 0, 0, 1, 2), uvGroupNames) {
		g.fill(m.list(uvGroup, group), draw(g, 1, 1, 2))
	}
	return m
}

func (g *uvGenerator) fill(list *uvList, count int) {
	for _, name := range g.some(count, uvLibraries) {
		list.add(g.wideEntry(name))
	}
}

func (g *uvGenerator) wideEntry(name string) uvEntry {
	entry := g.entry(name, uvWideSpecifiers)
	entry.marker = g.markerWithChance(25)
	if g.chance(12) {
		entry.extras = g.some(draw(g, 1, 2), uvExtraNames)
	}
	return entry
}

func (g *uvGenerator) entry(name string, specifiers []string) uvEntry {
	isComma := func(r rune) bool { return r == ',' }
	return uvEntry{name: name, clauses: strings.FieldsFunc(draw(g, specifiers...), isComma)}
}

func (g *uvGenerator) library() string { return draw(g, uvLibraries...) }

func (g *uvGenerator) markerWithChance(percent int) string {
	if g.chance(percent) {
		return draw(g, uvMarkers...)
	}
	return ""
}

// markerPair returns markers that mostly exclude each other.
func (g *uvGenerator) markerPair() (first, second string) {
	if g.chance(20) {
		return g.markerWithChance(80), g.markerWithChance(80)
	}
	pair := draw(g, uvOpposedMarkers...)
	return pair[0], pair[1]
}

// anyMember returns the top manifest or another member.
func (g *uvGenerator) anyMember() *uvManifest { return draw(g, g.withRole(uvMember)...) }

// anyManifest returns a manifest that uv may read.
func (g *uvGenerator) anyManifest() *uvManifest {
	return draw(g, g.withRole(uvMember, uvPathPackage)...)
}

// mostlyTop returns where to put a setting that counts only at the top.
func (g *uvGenerator) mostlyTop() *uvManifest {
	if g.chance(80) {
		return g.top()
	}
	return g.anyManifest()
}

// anyList returns a list of dependencies, which may be new.
func (g *uvGenerator) anyList(m *uvManifest) *uvList {
	if g.chance(5) {
		return m.list(uvDev, "")
	}
	if m.name != "" && g.chance(45) {
		return m.list(uvMain, "")
	}
	return g.optionalList(m)
}

// optionalList returns an extra or a group, which may be new.
func (g *uvGenerator) optionalList(m *uvManifest) *uvList {
	if m.name != "" && g.chance(55) {
		return m.list(uvExtra, draw(g, uvExtraNames...))
	}
	return m.list(uvGroup, draw(g, uvGroupNames...))
}

// require adds a library to one of the lists, and returns its name.
func (g *uvGenerator) require(m *uvManifest) string {
	name := g.library()
	g.anyList(m).add(g.wideEntry(name))
	return name
}

func (g *uvGenerator) addWorkspace() {
	top := g.top()
	isGlob := g.chance(65)
	for _, name := range g.some(draw(g, 1, 2, 2, 3), uvMemberNames) {
		member := g.addMember(name)
		top.members = append(top.members, member.folder)
	}
	if isGlob {
		top.members = []string{draw(g, "packages/*", "packages/*", "./packages/*", "pack*/*")}
	}
	if g.chance(25) {
		g.makeRootVirtual()
	}
	for range draw(g, 0, 1, 1, 2) {
		g.linkMembers()
	}
}

// needWorkspace gives a lone project a member.
func (g *uvGenerator) needWorkspace() {
	if top := g.top(); top.members == nil {
		g.addMember(draw(g, uvMemberNames...))
		top.members = []string{"packages/*"}
	}
}

func (g *uvGenerator) addMember(name string) *uvManifest {
	member := g.addManifest(uvMember, "packages/"+name, name)
	member.python = draw(g, g.top().python, g.top().python, ">=3.9", ">=3.11", "")
	return member
}

func (g *uvGenerator) makeRootVirtual() {
	top := g.top()
	// Without any range, the verdict would depend on the interpreter.
	g.manifests[1].python = top.python
	top.name = ""
	top.hasBuildSystem = false
	top.lists = top.listsOf(uvGroup)
}

// linkMembers has one member require another, with a source of its own or an inherited one.
func (g *uvGenerator) linkMembers() {
	user := g.anyMember()
	used := draw(g, g.packages(uvMember)...)
	if user == used {
		return
	}
	g.anyList(user).add(g.localEntry(used))
	source := uvTable{"workspace": "true"}
	if g.chance(10) {
		source["editable"] = "false"
	}
	draw(g, user, g.top()).setSources(used.name, source)
}

// localEntry requires a local package, perhaps at a version that it does not have.
func (g *uvGenerator) localEntry(used *uvManifest) uvEntry {
	entry := g.entry(used.name, []string{"", "", "", ">=1", ">=2", "<2"})
	entry.marker = g.markerWithChance(20)
	if extra := draw(g, used.listsOf(uvExtra)...); extra != nil && g.chance(50) {
		entry.extras = []string{extra.name}
	}
	return entry
}

func (g *uvGenerator) addPathPackages() {
	for _, name := range g.some(draw(g, 1, 1, 2), uvPathNames) {
		user := g.anyManifest()
		used := g.addManifest(uvPathPackage, "vendor/"+name, name)
		used.python = draw(g, ">=3.8", ">=3.9", ">=3.9", ">=3.8,<3.12", "")
		g.anyList(user).add(g.localEntry(used))
		owner := user
		if user.role == uvMember && g.chance(30) {
			owner = g.top()
		}
		source := uvTable{}.with("path", owner.pathTo(used))
		if g.chance(45) {
			source[draw(g, "editable", "editable", "package")] = strconv.FormatBool(g.chance(70))
		}
		owner.setSources(name, source)
	}
}
