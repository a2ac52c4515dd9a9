package testkit

import (
	"fmt"
	"slices"
	"strings"
)

// poetryStep changes one manifest of a generated project.
type poetryStep func(*poetryGenerator, *poetryManifest)

// poetryFeatures are what people do on purpose, though not always with success.
var poetryFeatures = []poetryStep{
	(*poetryGenerator).splitInOneSection,
	(*poetryGenerator).splitInOneSection,
	(*poetryGenerator).splitAcrossSections,
	(*poetryGenerator).narrowElsewhere,
	(*poetryGenerator).addExclusiveExtras,
	(*poetryGenerator).addExclusiveExtras,
	(*poetryGenerator).enrich,
	(*poetryGenerator).enrich,
	(*poetryGenerator).splitBySource,
	(*poetryGenerator).includeGroup,
	(*poetryGenerator).includeOwnExtra,
	(*poetryGenerator).narrowPython,
}

func (g *poetryGenerator) splitInOneSection(m *poetryManifest) {
	low, high := g.rivals()
	g.separate(low, high)
	s := g.anySection(m)
	m.add(s, low, high)
	if g.chance(15) {
		m.add(s, g.wide(low.name))
	}
}

func (g *poetryGenerator) splitAcrossSections(m *poetryManifest) {
	low, high := g.rivals()
	if g.chance(70) {
		g.separate(low, high)
	}
	m.add(g.anySection(m), low)
	m.add(g.anySection(m), high)
}

func (g *poetryGenerator) narrowElsewhere(m *poetryManifest) {
	_, e := g.anyEntry(m)
	m.add(g.anySection(m), g.entry(e.name, draw(g, poetryLowRanges, poetryHighRanges)))
}

// addExclusiveExtras lets the extras cpu and gpu choose a version or a source.
func (g *poetryGenerator) addExclusiveExtras(m *poetryManifest) {
	cpu, gpu := g.rivals()
	markers := draw(g,
		[2]string{"extra == 'cpu' and extra != 'gpu'", "extra == 'gpu' and extra != 'cpu'"},
		[2]string{"extra == 'cpu' and extra != 'gpu'", "extra == 'gpu' and extra != 'cpu'"},
		[2]string{"extra != 'gpu'", "extra != 'cpu'"},
		[2]string{"extra != 'gpu'", "extra == 'gpu'"},
		[2]string{"extra == 'cpu'", "extra == 'gpu'"},
		[2]string{},
	)
	if g.chance(20) {
		m.add(m.main(), &poetryDependency{name: cpu.name, version: cpu.version, where: poetryCondition{marker: markers[0]}})
		gpu.where.marker = markers[1]
		m.add(m.extra("gpu"), gpu)
		return
	}
	hasSources := g.chance(45)
	if hasSources && g.chance(60) {
		gpu.version = cpu.version
	}
	for i, e := range []*poetryDependency{cpu, gpu} {
		extra := m.extra([]string{"cpu", "gpu"}[i])
		m.add(extra, e)
		if hasSources {
			e = g.withSource(m, extra, e, poetrySourceNames[i])
		}
		e.where.marker = markers[i]
	}
}

// withSource returns the entry that names the source, which for a requirement is a new one in Poetry's table.
func (g *poetryGenerator) withSource(
	m *poetryManifest, s *poetrySection, e *poetryDependency, source string,
) *poetryDependency {
	if s.holdsRequirements() {
		e = &poetryDependency{name: e.name}
		m.add(m.tableFor(s), e)
	}
	return e.with(g.source(m, source))
}

// enrich says more about an entry in Poetry's table.
func (g *poetryGenerator) enrich(m *poetryManifest) {
	s, e := g.anyEntry(m)
	if g.chance(60) {
		e = g.withSource(m, s, e, draw(g, poetrySourceNames...))
	} else if s.holdsRequirements() {
		e = g.entry(e.name, draw(g, poetryWideRanges, poetryLowRanges, poetryHighRanges))
		m.add(m.tableFor(s), e)
	}
	e.where = g.conditionWithChance(35)
	if g.chance(20) {
		e.with("allow-prereleases = true")
	}
	if s.kind == projectExtra && g.chance(40) {
		e.with(isOptional)
	}
}

func (g *poetryGenerator) splitBySource(m *poetryManifest) {
	s := g.anySection(m)
	first := g.entry(g.library(), poetryWideRanges)
	second := g.entry(first.name, poetryWideRanges)
	m.add(s, first)
	if !s.holdsRequirements() {
		m.add(s, second)
	}
	sources := g.some(2, poetrySourceNames)
	g.separate(g.withSource(m, s, first, sources[0]), g.withSource(m, s, second, sources[1]))
}

func (g *poetryGenerator) includeGroup(m *poetryManifest) {
	names := g.some(2, poetryGroupNames)
	kind := draw(g, standardGroup, poetryGroup)
	outer := m.section(kind, names[0])
	outer.includes = append(outer.includes, names[1])
	outer.isOptional = g.chance(30)
	if g.chance(15) {
		kind = draw(g, standardGroup, poetryGroup)
	}
	g.fill(m, m.section(kind, names[1]), 1)
}

func (g *poetryGenerator) includeOwnExtra(m *poetryManifest) {
	inner := m.extra(draw(g, poetryExtraNames...))
	g.fill(m, inner, 1)
	if inner.kind == projectExtra {
		m.add(m.extra("all"), &poetryDependency{name: m.name, extras: []string{inner.name}})
		return
	}
	for _, e := range inner.entries {
		m.extra("all").addName(e.name)
	}
}

func (g *poetryGenerator) narrowPython(m *poetryManifest) {
	m.python = draw(g, ">=3.11,<3.12", ">=3.11,<3.13", ">=3.11,<3.13", "^3.11", "^3.10")
}

// poetryMistakes are plausible slips. Poetry puts up with many of them, and many have a fix.
var poetryMistakes = []poetryStep{
	(*poetryGenerator).forgetExtra,
	(*poetryGenerator).listInPoetryExtra,
	(*poetryGenerator).listInPoetryExtra,
	(*poetryGenerator).repeatEntry,
	(*poetryGenerator).repeatEntry,
	(*poetryGenerator).useOddCondition,
	(*poetryGenerator).useOddCondition,
	(*poetryGenerator).useOddCondition,
	(*poetryGenerator).useUntidyRange,
	(*poetryGenerator).useUntidyRange,
	(*poetryGenerator).useOddPython,
	(*poetryGenerator).useOddKey,
	(*poetryGenerator).addToPoetryTable,
	(*poetryGenerator).misdeclareDynamic,
	(*poetryGenerator).misdeclareSource,
	(*poetryGenerator).misuseGroup,
}

func (g *poetryGenerator) forgetExtra(m *poetryManifest) {
	s := draw(g, m.section(poetryMain, ""), m.tableFor(g.anySection(m)))
	m.add(s, g.wide(g.library()).with(isOptional))
}

// listInPoetryExtra names a package that may be required, in a group, or nowhere.
func (g *poetryGenerator) listInPoetryExtra(m *poetryManifest) {
	_, e := g.anyEntry(m)
	name := draw(g, e.name, e.name, e.name, g.library(), e.name+"s", e.name+">=1", e.name+"[fast]")
	m.section(poetryExtra, draw(g, poetryExtraNames...)).addName(name)
}

func (g *poetryGenerator) repeatEntry(m *poetryManifest) {
	s, e := g.anyEntry(m)
	again := draw(g, new(*e), g.wide(e.name), g.entry(e.name, poetryHighRanges))
	again.keys = slices.Clone(again.keys)
	again.name = draw(g, e.name, e.name, strings.ToUpper(e.name), strings.ReplaceAll(e.name, "-", "_"))
	m.add(draw(g, s, s, g.group(m)), again)
}

func (g *poetryGenerator) useOddCondition(m *poetryManifest) {
	_, e := g.anyEntry(m)
	e.where = draw(g, poetryOddConditions...)
}

func (g *poetryGenerator) useUntidyRange(m *poetryManifest) {
	_, e := g.anyEntry(m)
	e.version = draw(g, poetryUntidyRanges...)
}

func (g *poetryGenerator) useOddPython(m *poetryManifest) {
	g.setPython(m, draw(g, poetryOddPythons...))
}

func (g *poetryGenerator) useOddKey(m *poetryManifest) {
	key := draw(g, "optinal = true", `optional = "true"`, "allows-prereleases = true", "develop = true", `branch = "main"`,
		`marker = "os_name == 'nt'"`, `git = "https://git.example.com/team/library.git"`)
	m.add(m.tableFor(g.anySection(m)), g.wide(g.library()).with(key))
}

// addToPoetryTable declares a package where Poetry may only look for enrichments.
func (g *poetryGenerator) addToPoetryTable(m *poetryManifest) {
	m.add(m.tableFor(g.anySection(m)), g.wide(g.library()))
}

func (g *poetryGenerator) misdeclareDynamic(m *poetryManifest) {
	if m.hasProject {
		m.dynamic = g.some(draw(g, 0, 1, 1, 2), []string{"dependencies", "optional-dependencies"})
	}
}

func (g *poetryGenerator) misdeclareSource(m *poetryManifest) {
	s, e := g.anyEntry(m)
	name := draw(g, poetrySourceNames...)
	e = g.withSource(m, s, e, name)
	if g.chance(40) {
		m.sources[len(m.sources)-1].priority = draw(g, "secondary", "default", "explicit")
		return
	}
	e.keys = keep(e.keys, func(key string) bool { return !strings.HasPrefix(key, "source") })
	e.with(fmt.Sprintf("source = %q", draw(g, name+"s", strings.ToUpper(name), "pypi")))
}

func (g *poetryGenerator) misuseGroup(m *poetryManifest) {
	s := m.section(draw(g, standardGroup, poetryGroup), draw(g, poetryGroupNames...))
	if g.chance(60) {
		s.includes = append(s.includes, draw(g, poetryGroupNames...))
		return
	}
	m.add(s, &poetryDependency{name: "python", version: draw(g, poetryTopPythons...)})
}
