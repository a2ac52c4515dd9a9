package testkit

import (
	"fmt"
	"path"
	"slices"
)

// poetryGenerator draws a project. It knows no verdicts: those come from the real Poetry.
type poetryGenerator struct {
	dice
	// manifests starts with the top one.
	manifests []*poetryManifest
}

// GeneratePoetryProject returns a project that mixes Poetry's tables with the standard ones. About half of them lock.
func GeneratePoetryProject(seed, number int) Files {
	g := &poetryGenerator{dice: newDice(seed, number)}
	top := g.addManifest(".", "demo", draw(g, poetryTopPythons...))
	top.isApplication = g.chance(12)
	if g.chance(35) {
		for _, name := range g.some(draw(g, 1, 1, 2, 3), poetryPathNames) {
			g.addPathPackage(name)
		}
	}
	for range draw(g, 1, 2, 2, 3) {
		draw(g, poetryFeatures...)(g, g.mostlyTop())
	}
	for range draw(g, 0, 0, 1, 1, 2) {
		draw(g, poetryMistakes...)(g, top)
	}
	files := Files{}
	for _, m := range g.manifests {
		files[path.Join(m.folder, "pyproject.toml")] = m.String()
	}
	return files
}

func (g *poetryGenerator) addManifest(folder, name string, pythons poetryRange) *poetryManifest {
	m := &poetryManifest{folder: folder, name: name, version: draw(g, "1.5", "2.0")}
	g.manifests = append(g.manifests, m)
	g.chooseTables(m)
	g.setPython(m, pythons)
	g.fill(m, m.main(), draw(g, 0, 1, 1, 2))
	for _, extra := range g.some(draw(g, 0, 0, 1, 2), poetryExtraNames) {
		g.fill(m, m.extra(extra), 1)
	}
	for range draw(g, 0, 0, 1, 2) {
		g.fill(m, g.group(m), draw(g, 1, 1, 2))
	}
	return m
}

func (g *poetryGenerator) chooseTables(m *poetryManifest) {
	m.hasProject = g.chance(68)
	if !m.hasProject {
		m.hasPoetryExtras = true
		return
	}
	m.isDynamic = g.chance(28)
	if m.isDynamic {
		m.dynamic = append(m.dynamic, "dependencies")
	}
	m.hasPoetryExtras = m.isDynamic && g.chance(55) || g.chance(8)
	if m.hasPoetryExtras && g.chance(70) {
		m.dynamic = append(m.dynamic, "optional-dependencies")
	}
}

func (g *poetryGenerator) setPython(m *poetryManifest, pythons poetryRange) {
	m.requiresPython, m.python = "", ""
	if m.hasProject {
		m.requiresPython = pythons.standard
	}
	if !m.hasProject || g.chance(20) {
		m.python = pythons.poetry
	}
}

func (g *poetryGenerator) fill(m *poetryManifest, s *poetrySection, count int) {
	for _, name := range g.some(count, poetryLibraries) {
		m.add(s, g.wide(name))
	}
}

func (g *poetryGenerator) library() string { return draw(g, poetryLibraries...) }

// wide returns an entry that goes with most others.
func (g *poetryGenerator) wide(name string) *poetryDependency {
	e := g.entry(name, poetryWideRanges)
	e.where = g.conditionWithChance(22)
	return e
}

func (g *poetryGenerator) entry(name string, ranges []poetryRange) *poetryDependency {
	e := &poetryDependency{name: name, version: draw(g, ranges...)}
	if g.chance(12) {
		e.extras = g.some(draw(g, 1, 1, 2), poetryLibraryExtras)
	}
	return e
}

// rivals returns two entries for a package whose versions mostly exclude each other.
func (g *poetryGenerator) rivals() (low, high *poetryDependency) {
	name := g.library()
	return g.entry(name, poetryLowRanges), g.entry(name, poetryHighRanges)
}

func (g *poetryGenerator) conditionWithChance(percent int) poetryCondition {
	if g.chance(percent) {
		return draw(g, poetryConditions...)
	}
	return poetryCondition{}
}

// separate gives two entries conditions that mostly exclude each other.
func (g *poetryGenerator) separate(first, second *poetryDependency) {
	pair := draw(g, poetryOpposedConditions...)
	if g.chance(20) {
		pair = [2]poetryCondition{g.conditionWithChance(70), g.conditionWithChance(70)}
	}
	first.where, second.where = pair[0], pair[1]
}

func (g *poetryGenerator) mostlyTop() *poetryManifest {
	if g.chance(70) {
		return g.manifests[0]
	}
	return draw(g, g.manifests...)
}

// group returns a group of any kind, which may be new.
func (g *poetryGenerator) group(m *poetryManifest) *poetrySection {
	name := draw(g, poetryGroupNames...)
	if g.chance(10) {
		return m.section(poetryDev, "")
	}
	if m.hasProject && g.chance(55) || g.chance(10) {
		return m.section(standardGroup, name)
	}
	return m.section(poetryGroup, name)
}

// anySection returns the main list, an extra or a group, which may be new.
func (g *poetryGenerator) anySection(m *poetryManifest) *poetrySection {
	if g.chance(50) {
		return m.main()
	}
	if g.chance(50) {
		return m.extra(draw(g, poetryExtraNames...))
	}
	return g.group(m)
}

// anyEntry returns an entry for a library with its section. It adds one if the section that it draws has none.
func (g *poetryGenerator) anyEntry(m *poetryManifest) (*poetrySection, *poetryDependency) {
	s := g.anySection(m)
	e := draw(g, keep(s.entries, func(e *poetryDependency) bool { return slices.Contains(poetryLibraries, e.name) })...)
	if e == nil || s.kind == poetryExtra {
		e = g.wide(g.library())
		m.add(s, e)
	}
	return s, e
}

// source declares a source, unless it is there, and returns the key that asks for it.
func (g *poetryGenerator) source(m *poetryManifest, name string) string {
	if !slices.ContainsFunc(m.sources, func(s poetrySource) bool { return s.name == name }) {
		priority := draw(g, "explicit", "explicit", "explicit", "supplemental", "primary", "")
		if name == "PyPI" && g.chance(80) {
			priority = "primary"
		}
		m.sources = append(m.sources, poetrySource{name, priority})
	}
	return fmt.Sprintf("source = %q", name)
}

func (g *poetryGenerator) addPathPackage(name string) {
	users := slices.Clone(g.manifests)
	used := g.addManifest("libs/"+name, name, draw(g, poetryPathPythons...))
	for range draw(g, 1, 1, 2) {
		g.requireByPath(draw(g, users...), used)
	}
	if g.chance(45) {
		low, high := g.rivals()
		low.where, high.where = g.conditionWithChance(25), g.conditionWithChance(25)
		user := draw(g, users...)
		user.add(g.anySection(user), low)
		used.add(g.anySection(used), high)
	}
}

func (g *poetryGenerator) requireByPath(user, used *poetryManifest) {
	e := &poetryDependency{name: used.name, path: user.pathTo(used), where: g.conditionWithChance(20)}
	if extra := draw(g, used.sections(projectExtra, poetryExtra)...); extra != nil && g.chance(60) {
		e.extras = []string{extra.name}
	}
	if g.chance(40) {
		e.with("develop = true")
	}
	s := g.anySection(user)
	if !s.holdsRequirements() {
		user.add(s, e)
		return
	}
	// A requirement has no portable way to name a folder, so Poetry's table adds that.
	requirement := &poetryDependency{name: used.name, version: draw(g, poetryRange{}, draw(g, poetryWideRanges...))}
	if g.chance(70) {
		requirement.extras, requirement.where = e.extras, e.where
		e.extras, e.where = nil, poetryCondition{}
	}
	user.add(s, requirement)
	user.add(user.tableFor(s), e)
}
