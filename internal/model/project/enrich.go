package project

import (
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// maxPairs bounds the pairs of a standard entry and an enriching one for one package.
const maxPairs = 2500

// tables holds the two ways of writing one list. Poetry keeps the extras in the main list.
type tables struct{ standard, poetry []*manifest.Entry }

func (p *Project) collectNeeds() {
	var order []Group
	byGroup := map[Group]*tables{}
	count := 0
	for _, list := range p.Lists {
		if len(list.Entries) == 0 {
			continue
		}
		group := GroupOf(list)
		if group.Kind == Extra {
			group = Group{Main, "main"}
		}
		if byGroup[group] == nil {
			byGroup[group], order = &tables{}, append(order, group)
		}
		if count += len(list.Entries); InPoetryTable(list.Entries[0]) {
			byGroup[group].poetry = append(byGroup[group].poetry, list.Entries...)
		} else {
			byGroup[group].standard = append(byGroup[group].standard, list.Entries...)
		}
	}
	c := collector{Project: p, batch: make([]Need, 0, count)}
	p.Needs = make([]*Need, 0, count)
	for _, group := range order {
		c.collect(group, *byGroup[group])
	}
}

type collector struct {
	*Project
	batch []Need
}

func (c *collector) add(e *manifest.Entry, when marker.Marker, enriches *manifest.Entry) {
	if !c.Sound(e) {
		return
	}
	list := e.List
	if enriches != nil {
		list = enriches.List
	}
	c.batch = append(c.batch, Need{Entry: e, Group: GroupOf(list), When: when, Versions: c.Versions(e), Enriches: enriches})
	c.Needs = append(c.Needs, &c.batch[len(c.batch)-1])
}

func (c *collector) collect(group Group, t tables) {
	if t.standard == nil || t.poetry == nil {
		for _, e := range append(t.standard, t.poetry...) {
			c.add(e, e.When, nil)
		}
		return
	}
	enrichers := map[string][]*manifest.Entry{}
	for _, e := range t.poetry {
		enrichers[e.Package] = append(enrichers[e.Package], e)
	}
	listed := map[string]int{}
	var hasRequired, hasOptional, unnamed bool
	for _, e := range t.standard {
		listed[e.Package]++
		unnamed = unnamed || e.Package == ""
		optional := e.List.Table == manifest.OptionalDependencies
		hasRequired, hasOptional = hasRequired || !optional, hasOptional || optional
	}
	for _, e := range t.standard {
		if listed[e.Package]*len(enrichers[e.Package]) > maxPairs {
			c.add(e, marker.Marker{}, nil)
			c.GiveUpOn(e)
		} else {
			c.enrich(e, enrichers[e.Package])
		}
	}
	// With a dynamic list, Poetry's table supplies the half that [project] leaves out.
	mixed := group.Kind == Main && (c.IsDynamic("dependencies") || c.IsDynamic("optional-dependencies"))
	for _, e := range t.poetry {
		switch {
		case mixed && (e.Optional && !hasOptional || !e.Optional && !hasRequired):
			c.add(e, e.When, nil)
		case listed[e.Package] == 0 && !unnamed:
			c.Ignored = append(c.Ignored, e)
		}
	}
}

func (c *collector) enrich(e *manifest.Entry, enrichers []*manifest.Entry) {
	selected := e.When
	if e.List.Table == manifest.OptionalDependencies && enrichers != nil {
		selected = selected.And(WithExtra(e.List.Key.Value))
	}
	var covered []marker.Marker
	var found []*manifest.Entry
	for _, enricher := range enrichers {
		if !c.Sound(enricher) {
			covered = append(covered, e.When)
			continue
		}
		switch both := selected.And(enricher.When); {
		case both.IsEmpty():
		case both.Equal(selected):
			covered, found = append(covered, e.When), append(found, enricher)
		default:
			covered, found = append(covered, both), append(found, enricher)
		}
	}
	if len(found) == 0 || len(found) < len(covered) || !c.Sound(e) {
		c.add(e, e.When, nil)
		return
	}
	c.add(e, marker.AnyOf(covered...), nil)
	for i, enricher := range found {
		c.add(enricher, covered[i], e)
	}
}

// WithExtra returns the environments in which an extra is selected.
func WithExtra(name string) marker.Marker {
	parsed, err := marker.Parse(marker.Comparison{Variable: marker.Extra, Operator: "==", Value: name}.String())
	if err != nil {
		return marker.Always()
	}
	return parsed.Marker
}
