package poetry

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// maxPairs bounds, for one package, the pairs of a standard entry and an entry that enriches it.
const maxPairs = 2500

// Dependencies merges the two ways of writing a list. Where a standard list has entries,
// Poetry's table for the same group only enriches them, and its other packages are ignored.
func (Manager) Dependencies(p *project.Project) (counted []*project.Dependency, ignored []*manifest.Entry) {
	sections, size := p.Sections()
	c := collector{
		project: p,
		storage: make([]project.Dependency, 0, size),
		counted: make([]*project.Dependency, 0, size),
	}
	for _, section := range sections {
		c.collect(section)
	}
	return c.counted, c.ignored
}

type collector struct {
	project *project.Project
	storage []project.Dependency // what counted points into, which saves an allocation for each
	counted []*project.Dependency
	ignored []*manifest.Entry
}

func (c *collector) add(d project.Dependency) {
	c.storage = append(c.storage, d)
	c.counted = append(c.counted, &c.storage[len(c.storage)-1])
}

// addEntry counts an entry, if it is valid, as applying in the given environments.
func (c *collector) addEntry(e *manifest.Entry, when marker.Marker) {
	if !c.project.IsValid(e) {
		return
	}
	d := c.project.DependencyOf(e)
	d.When = when
	c.add(d)
}

func (c *collector) collect(section project.Section) {
	hasBothKinds := slices.ContainsFunc(section.Entries, project.InPoetryTable) &&
		slices.ContainsFunc(section.Entries, project.IsRequirement)
	if !hasBothKinds {
		for _, e := range section.Entries {
			c.addEntry(e, e.When)
		}
		return
	}
	listed := slices.DeleteFunc(slices.Clone(section.Entries), project.InPoetryTable)
	table := slices.DeleteFunc(slices.Clone(section.Entries), project.IsRequirement)
	c.merge(section.Group, listed, table)
}

// merge takes the entries of a group's standard lists, and those of Poetry's table for it.
func (c *collector) merge(group project.Group, listed, table []*manifest.Entry) {
	enrichers := map[string][]*manifest.Entry{}
	for _, e := range table {
		enrichers[e.Package] = append(enrichers[e.Package], e)
	}
	timesListed := map[string]int{}
	var listsRequired, listsOptional bool
	for _, e := range listed {
		timesListed[e.Package]++
		if isOptional(e) {
			listsOptional = true
		} else {
			listsRequired = true
		}
	}
	for _, e := range listed {
		if timesListed[e.Package]*len(enrichers[e.Package]) > maxPairs {
			c.addEntry(e, marker.Marker{})
			c.project.GiveUpOn(e)
		} else {
			c.enrich(e, enrichers[e.Package])
		}
	}

	// With a dynamic list, Poetry's table supplies the half that [project] leaves out.
	p := c.project
	isDynamic := group.Kind == project.Main && (p.IsDynamic("dependencies") || p.IsDynamic("optional-dependencies"))
	// A requirement whose name cannot be read may be for any package.
	allNamesKnown := timesListed[""] == 0
	isSupplied := func(e *manifest.Entry) bool {
		return isDynamic && (isOptional(e) && !listsOptional || !isOptional(e) && !listsRequired)
	}
	supplied := map[string]bool{}
	for _, e := range table {
		if isSupplied(e) {
			supplied[e.Package] = true
			c.supply(e, enrichers[e.Package], isSupplied)
		}
	}
	for _, e := range table {
		if timesListed[e.Package] == 0 && !supplied[e.Package] && allNamesKnown {
			c.ignored = append(c.ignored, e)
		}
	}
}

// supply counts an entry of Poetry's table for a dynamic list. Its siblings enrich it,
// which makes a difference unless they count by themselves and ask for the same extras.
func (c *collector) supply(e *manifest.Entry, siblings []*manifest.Entry, isSupplied func(*manifest.Entry) bool) {
	c.addEntry(e, e.When)
	if !c.project.IsValid(e) || len(siblings)*len(siblings) > maxPairs {
		return
	}
	for _, sibling := range siblings {
		overlap := e.When.And(sibling.When)
		addsNothing := isSupplied(sibling) && project.ExtrasKey(sibling) == project.ExtrasKey(e)
		if !addsNothing && c.project.IsValid(sibling) && !overlap.IsEmpty() {
			c.addEnricher(sibling, e, overlap)
		}
	}
}

// enrich counts a standard entry, followed by the enrichers that overlap it. It then applies
// only where one of those does. If none overlaps, or one is invalid, the entry stands as written.
func (c *collector) enrich(e *manifest.Entry, enrichers []*manifest.Entry) {
	isInvalid := func(entry *manifest.Entry) bool { return !c.project.IsValid(entry) }
	if enrichers == nil || isInvalid(e) || slices.ContainsFunc(enrichers, isInvalid) {
		c.addEntry(e, e.When)
		return
	}
	selected := e.When
	if e.List.Table == manifest.OptionalDependencies {
		selected = selected.And(project.WithExtra(e.List.Key.Value))
	}
	var overlapping []*manifest.Entry
	var overlaps []marker.Marker
	for _, enricher := range enrichers {
		overlap := selected.And(enricher.When)
		if overlap.IsEmpty() {
			continue
		}
		if overlap.Equal(selected) {
			overlap = e.When // the test for the extra adds nothing
		}
		overlapping = append(overlapping, enricher)
		overlaps = append(overlaps, overlap)
	}
	if overlapping == nil {
		c.addEntry(e, e.When)
		return
	}
	c.addEntry(e, marker.AnyOf(overlaps...))
	for i, enricher := range overlapping {
		c.addEnricher(enricher, e, overlaps[i])
	}
}

// addEnricher counts an entry of Poetry's table. Its group and extras come from the standard entry alone.
func (c *collector) addEnricher(enricher, listed *manifest.Entry, when marker.Marker) {
	d := c.project.DependencyOf(enricher)
	d.Enriches = listed
	d.When = when
	d.Group = project.GroupOf(listed.List)
	d.Extras = project.ExtrasOf(listed)
	// A source has no effect on a direct reference.
	if d.Origin.Kind == project.NamedIndex && listed.Origin != manifest.Index {
		d.Origin = project.Origin{}
	}
	c.add(d)
}
