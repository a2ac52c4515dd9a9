package standard

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// FindConflicts checks each scenario: the main dependencies with one extra or
// one group, and whatever that includes. Two unrelated extras or groups may differ.
func (Manager) FindConflicts(p *project.Project, search *project.ConflictSearch) {
	var graph *includeGraph // most projects have no suspect, and never need it
	for dependencies := range search.Suspects(p.Dependencies) {
		if graph == nil {
			graph = newIncludeGraph(p)
		}
		graph.checkScenarios(search, dependencies, p.Realistic(marker.Always()))
	}
}

// includeGraph says which groups are installed along with a group.
type includeGraph struct {
	includes map[project.Group][]project.Group
	roots    []project.Group // the groups that include others, in written order
}

func newIncludeGraph(p *project.Project) *includeGraph {
	g := &includeGraph{includes: map[project.Group][]project.Group{}}
	for _, list := range p.Lists {
		group := project.GroupOf(list)
		g.includes[group] = append(g.includes[group], includedBy(list, p.Package())...)
		if g.includes[group] != nil {
			g.roots = append(g.roots, group)
		}
	}
	return g
}

// includedBy returns the groups that a list includes, and the project's own extras that it always requires.
func includedBy(list *manifest.List, projectName string) []project.Group {
	var groups []project.Group
	for _, include := range list.Includes {
		groups = append(groups, project.Group{Kind: project.Development, Name: pkgname.Normalize(include.Value)})
	}
	for _, e := range list.Entries {
		if e.Package != projectName || !e.When.IsAlways() {
			continue
		}
		for _, extra := range e.Extras {
			groups = append(groups, project.Group{Kind: project.Extra, Name: pkgname.Normalize(extra.Value)})
		}
	}
	return groups
}

// checkScenarios takes the dependencies on one package, and checks only the scenarios that can involve them.
func (g *includeGraph) checkScenarios(
	search *project.ConflictSearch, dependencies []*project.Dependency, scope marker.Marker,
) {
	main := project.MainGroup()
	selections := []project.Group{main}
	byGroup := map[project.Group][]*project.Dependency{}
	for _, d := range dependencies {
		isNewLeaf := byGroup[d.Group] == nil && d.Group != main && g.includes[d.Group] == nil
		if isNewLeaf {
			selections = append(selections, d.Group)
		}
		byGroup[d.Group] = append(byGroup[d.Group], d)
	}
	for _, selected := range append(selections, g.roots...) {
		groups := g.reachableFrom(main, selected)
		var installed []*project.Dependency
		for _, group := range groups {
			installed = append(installed, byGroup[group]...)
		}
		if !search.Spend(len(groups)+len(installed), dependencies[0]) {
			return
		}
		search.Check(withExtrasSelected(installed, groups), scope)
	}
}

// withExtrasSelected returns copies in written order, whose markers are evaluated for the extras among groups.
func withExtrasSelected(dependencies []*project.Dependency, groups []project.Group) []*project.Dependency {
	var extras []string
	for _, group := range groups {
		if group.Kind == project.Extra {
			extras = append(extras, group.Name)
		}
	}
	copies := make([]*project.Dependency, len(dependencies))
	for i, d := range dependencies {
		copies[i] = new(*d)
		if d.Group.Kind == project.Extra {
			// Installers evaluate the marker of an extra's entry for that extra alone.
			copies[i].When = d.When.WithExtras(d.Group.Name)
		} else {
			copies[i].When = d.When.WithExtras(extras...)
		}
	}
	slices.SortFunc(copies, func(a, b *project.Dependency) int { return a.Entry.Span.Start - b.Entry.Span.Start })
	return copies
}

func (g *includeGraph) reachableFrom(starts ...project.Group) []project.Group {
	var groups []project.Group
	seen := map[project.Group]bool{}
	for queue := starts; len(queue) > 0; queue = queue[1:] {
		group := queue[0]
		if seen[group] {
			continue
		}
		seen[group] = true
		groups = append(groups, group)
		queue = append(queue, g.includes[group]...)
	}
	return groups
}
