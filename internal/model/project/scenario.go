package project

import (
	"iter"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

// scenarios lists what back ends other than Poetry install together: the main
// list with one extra or one group, and with whatever that includes.
type scenarios struct {
	project  *Project
	includes map[Group][]Group
	roots    []Group // the groups that include others, in written order
}

func newScenarios(p *Project) *scenarios {
	s := &scenarios{project: p, includes: map[Group][]Group{}}
	for _, list := range p.Lists {
		group := GroupOf(list)
		for _, include := range list.Includes {
			s.includes[group] = append(s.includes[group], Group{Development, pkgname.Normalize(include.Value)})
		}
		for _, e := range list.Entries {
			for _, extra := range e.Extras {
				if e.Package == p.Package() && e.When.IsAlways() {
					s.includes[group] = append(s.includes[group], Group{Extra, pkgname.Normalize(extra.Value)})
				}
			}
		}
		if s.includes[group] != nil {
			s.roots = append(s.roots, group)
		}
	}
	return s
}

// of yields, for each scenario that matters to them, those of one package's needs that apply in it.
func (s *scenarios) of(needs []*Need) iter.Seq[[]*Need] {
	return func(yield func([]*Need) bool) {
		main := Group{Main, "main"}
		starts := []Group{main}
		byGroup := map[Group][]*Need{}
		for _, n := range needs {
			if byGroup[n.Group] == nil && n.Group != main && s.includes[n.Group] == nil {
				starts = append(starts, n.Group)
			}
			byGroup[n.Group] = append(byGroup[n.Group], n)
		}
		for _, start := range append(starts, s.roots...) {
			groups := s.closure(main, start)
			var extras []string
			var scenario []*Need
			for _, group := range groups {
				if scenario = append(scenario, byGroup[group]...); group.Kind == Extra {
					extras = append(extras, group.Name)
				}
			}
			if len(needs) == 0 || !s.project.spend(len(groups)+len(scenario), needs[0]) {
				return
			}
			for i, n := range scenario {
				narrowed := *n
				// Installers evaluate a marker for one extra at a time.
				if narrowed.When = n.When.WithExtras(extras...); n.Group.Kind == Extra {
					narrowed.When = n.When.WithExtras(n.Group.Name)
				}
				scenario[i] = &narrowed
			}
			slices.SortFunc(scenario, func(a, b *Need) int { return a.Entry.Span.Start - b.Entry.Span.Start })
			if !yield(scenario) {
				return
			}
		}
	}
}

func (s *scenarios) closure(starts ...Group) []Group {
	var groups []Group
	seen := map[Group]bool{}
	for queue := starts; len(queue) > 0; queue = queue[1:] {
		if group := queue[0]; !seen[group] {
			seen[group], groups, queue = true, append(groups, group), append(queue, s.includes[group]...)
		}
	}
	return groups
}
