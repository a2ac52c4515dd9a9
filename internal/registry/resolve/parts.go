package resolve

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// part is some environments of a workspace, with where packages come from there.
type part struct {
	environments marker.Marker
	origins      origins
}

// tie is an entry that names an origin, with its reach.
type tie struct {
	entry *Entry
	reach marker.Marker
}

// maxParts bounds the parts of one selection. Beyond it, a source counts in more environments than it is for.
const maxParts = 32

// partsOf splits the environments wherever the reach of an origin ends.
// It looks at the entries as they are written, so that no query can send a name with a source to another index.
func (p *Problem) partsOf(lists []*list) []part {
	ties := p.tiesOf(lists)
	cells := []marker.Marker{p.policy.Environments}
	var used []marker.Marker
	for _, t := range ties {
		if t.reach.IsAlways() || slices.ContainsFunc(used, t.reach.Equal) || len(cells) >= maxParts {
			continue
		}
		used = append(used, t.reach)
		for i, cell := range slices.Clip(cells) {
			if p.dividesWithin(cell, t.reach) {
				cells[i] = cell.And(t.reach)
				cells = append(cells, cell.Without(t.reach))
			}
		}
	}
	parts := make([]part, len(cells))
	for i, cell := range cells {
		parts[i] = part{environments: cell, origins: origins{}}
		for _, t := range ties {
			pkg := t.entry.Dependency.Package
			earlier := parts[i].origins[pkg]
			if (earlier == nil || overrides(t.entry, earlier)) && p.policy.Exists(t.reach.And(cell)) {
				parts[i].origins[pkg] = t.entry
			}
		}
	}
	return parts
}

// tiesOf returns the ties of a selection, those that count most first.
func (p *Problem) tiesOf(lists []*list) []tie {
	var ties []tie
	var behindPaths []*list
	isFollowed := map[guess]bool{}
	isListed := map[string]bool{}
	add := func(lists ...*list) {
		all := p.withSplitsBefore(lists)
		for _, e := range all {
			if !e.Origin.IsSet() || e.entry == nil {
				continue
			}
			isListed[e.Package] = true
			ties = append(ties, tie{entry: e.entry, reach: p.originReach(e, all)})
			for _, extra := range append([]string{""}, e.Extras...) {
				if key := (guess{pkg: e.Package, extras: extra}); e.entry.only != nil && !isFollowed[key] {
					isFollowed[key] = true
					behindPaths = append(behindPaths, &list{edges: e.entry.only.given.edgesFor(extra)})
				}
			}
		}
	}
	add(p.rulesOfKind(project.Overrides))
	add(lists...)
	add(p.rulesOfKind(project.Constraints))
	for ; len(behindPaths) > 0; behindPaths = behindPaths[1:] {
		add(behindPaths[0])
	}
	// A release may ask a package behind a path for another extra, whose sources must then count too.
	for _, path := range slices.Sorted(maps.Keys(p.locals)) {
		for _, e := range p.locals[path].given.edges {
			if e.Origin.IsSet() && !isListed[e.Package] {
				ties = append(ties, tie{entry: e.entry, reach: marker.Always()})
			}
		}
	}
	return ties
}

// withoutReplaced returns the lists that are solved and then the others, to which the splits of all those apply.
// It leaves out the entries that are overridden, and so lose their origins.
func withoutReplaced(lists, others []*list) []*list {
	var all []*list
	for i, l := range slices.Concat(lists, others) {
		isReplaced := func(e *edge) bool {
			_, isOverridden := l.replacements.Overrides[e.Package]
			return isOverridden
		}
		kept := l.with(slices.DeleteFunc(slices.Clone(l.edges), isReplaced))
		if i >= len(lists) {
			kept.stage = math.MaxInt
		}
		all = append(all, kept)
	}
	return all
}

func (p *Problem) rulesOfKind(kind project.GroupKind) *list {
	rules := &list{}
	for _, d := range p.policy.Workspace.Rules {
		if d.Group.Kind == kind {
			rules.edges = append(rules.edges, &edge{Requirement: d.Requirement, entry: p.rules[d]})
		}
	}
	return rules
}

// PlansFor returns where the package of an entry is looked up: one plan for each of its origins.
// siblings are the dependencies on the same package that name an origin. In a workspace, those of all members count.
func (p *Problem) PlansFor(
	owner *project.Project, d *project.Dependency, siblings []*project.Dependency,
) ([]project.IndexPlan, error) {
	if p.policy.Workspace == nil {
		plan, err := p.indexes.For(owner, d, siblings)
		return []project.IndexPlan{plan}, err
	}
	ties := p.tiesByPlace()[PlaceOf(owner, d.Entry)]
	if ties == nil {
		return []project.IndexPlan{{SkipReason: "it applies in no environment that is locked"}}, nil
	}
	var plans []project.IndexPlan
	var failures []error
	for _, entry := range ties {
		plan, err := p.planOf(placeKey{d.Package, entry})
		isSame := func(known project.IndexPlan) bool {
			return slices.EqualFunc(known.Rounds, plan.Rounds, slices.Equal)
		}
		if !slices.ContainsFunc(plans, isSame) {
			plans = append(plans, plan)
		}
		failures = append(failures, err)
	}
	return plans, cmp.Or(failures...)
}

// findTiesByPlace returns, for each entry of the workspace, the entries that give it its origins. Nil stands for none.
func (p *Problem) findTiesByPlace() map[Place][]*Entry {
	byPlace := map[Place][]*Entry{}
	for _, s := range p.selections {
		for _, each := range s.parts {
			for _, l := range s.lists {
				for _, e := range l.edges {
					place, origin := e.entry.Place, each.origins[e.Package]
					if !slices.Contains(byPlace[place], origin) && p.policy.Exists(e.When.And(each.environments)) {
						byPlace[place] = append(byPlace[place], origin)
					}
				}
			}
		}
	}
	return byPlace
}
