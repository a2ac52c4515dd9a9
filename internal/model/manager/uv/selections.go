package uv

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// maxChoices bounds how many ways to choose among the conflicts are solved. Each set multiplies their number.
const maxChoices = 64

// memberList is one list of a member.
type memberList struct {
	item
	solved *project.SolvedList
	// ties has the dependencies whose origins hold even if the list is left out, or is nil.
	ties *project.SolvedList
	// hasOwnOrigins means that it has others, which hold only if it is chosen.
	hasOwnOrigins bool
}

// selections returns the lists of each choice among the conflicts. caveat is as in [project.SolvePolicy].
func (w *workspace) selections(scopes *scopes) (selections []project.Selection, caveat string) {
	lists := w.memberLists(scopes)
	rivals := w.rivals()
	var contested []item
	for _, list := range lists {
		if rivals[list.item] != nil {
			contested = append(contested, list.item)
		}
		goesWithPackage := list.group.Kind == project.Extra && rivals[mainOf(list.pkg)] != nil
		list.solved.IsOptional = rivals[list.item] != nil || goesWithPackage
	}
	choices, isComplete := rivals.choices(contested)
	if !isComplete {
		caveat = fmt.Sprintf("some combinations of the conflicts, because there are more than %d", maxChoices)
	}
	for it := range rivals {
		if w.byName[it.pkg] == nil {
			caveat = "the conflicts of packages outside the workspace"
		}
	}
	// uv also solves with none of a set chosen. That asks for less, but takes packages from other places.
	for _, leftOut := range slices.Clone(choices) {
		fewer := maps.Clone(leftOut)
		for _, list := range lists {
			if list.hasOwnOrigins && rivals[list.item] != nil {
				fewer[list.item] = true
			}
		}
		choices = withChoice(choices, fewer)
	}
	for _, leftOut := range choices {
		selections = append(selections, selectionOf(lists, leftOut))
	}
	return selections, caveat
}

// memberLists returns the lists in the order in which uv reads them: member by member, each main list first.
func (w *workspace) memberLists(scopes *scopes) []*memberList {
	members := slices.Clone(w.locals)
	slices.SortStableFunc(members, func(a, b *local) int { return strings.Compare(a.Package(), b.Package()) })
	var lists []*memberList
	for i, l := range members {
		main := l.memberList(project.MainGroup(), scopes)
		main.solved.Stage = 2 * i
		lists = append(lists, main)
		for _, group := range l.lowered().groups {
			if group.Kind != project.Main {
				list := l.memberList(group, scopes)
				list.solved.Stage = 2*i + 1
				lists = append(lists, list)
			}
		}
	}
	return lists
}

func (l *local) memberList(group project.Group, scopes *scopes) *memberList {
	solved := &project.SolvedList{Owner: l.Project, Replacements: scopes.forList(l, group)}
	// What an override adds is added to the main list, unless the package requires it somewhere.
	solved.Replacements.Added = slices.DeleteFunc(solved.Replacements.Added, func(name string) bool {
		return group.Kind != project.Main || l.publishesRequirementOn(name)
	})
	list := &memberList{item: item{pkg: l.Package(), group: group}, solved: solved}
	var ties []*project.Dependency
	for _, r := range l.withOwnExtras(group) {
		solved.Dependencies = append(solved.Dependencies, r.Dependency)
		if !r.Origin.IsSet() {
			continue
		}
		if r.source != nil && r.source.only != (project.Group{}) {
			list.hasOwnOrigins = true
		} else {
			ties = append(ties, r.Dependency)
		}
	}
	if ties != nil {
		list.ties = &project.SolvedList{Owner: l.Project, Dependencies: ties, Replacements: solved.Replacements}
	}
	return list
}

func (l *local) publishesRequirementOn(name string) bool {
	for e := range l.entries() {
		if e.Package == name && project.GroupOf(e.List).IsPublished() {
			return true
		}
	}
	return false
}

// withOwnExtras returns the requirements of a list. uv merges into a published one the project's extras that it names.
func (l *local) withOwnExtras(group project.Group) []requirement {
	type part struct {
		group project.Group
		when  marker.Marker
	}
	const most = 20_000 // extras that name each other under markers could make it grow exponentially
	var all []requirement
	merged := map[project.Group]marker.Marker{}
	for queue := []part{{group, marker.Always()}}; len(queue) > 0 && len(all) < most; queue = queue[1:] {
		current := queue[0]
		if current.when.SubsetOf(merged[current.group]) || current.when.TooComplex() {
			continue
		}
		merged[current.group] = merged[current.group].Or(current.when)
		for r, when := range l.requirementsFor(current.group) {
			r.Dependency = withMarker(r, when.And(current.when))
			all = append(all, r)
			if r.Package != l.Package() || !group.IsPublished() {
				continue
			}
			for _, extra := range r.Extras {
				queue = append(queue, part{project.Group{Kind: project.Extra, Name: extra}, r.When})
			}
		}
	}
	return all
}

// choice has the items that are left out.
type choice map[item]bool

func withChoice(choices []choice, c choice) []choice {
	if slices.ContainsFunc(choices, func(known choice) bool { return maps.Equal(known, c) }) {
		return choices
	}
	return append(choices, c)
}

// choices returns the largest sets of items without two rivals. If there are too many, each item is still in one.
func (r rivals) choices(items []item) (choices []choice, isComplete bool) {
	// Every such set is reached from another one by taking in an item, and then all that still fit.
	choices = []choice{r.choose(items, items)}
	for i := 0; i < len(choices); i++ {
		chosen := slices.DeleteFunc(slices.Clone(items), func(it item) bool { return choices[i][it] })
		for _, it := range items {
			if !choices[i][it] {
				continue
			}
			choices = withChoice(choices, r.choose(items, slices.Concat([]item{it}, chosen, items)))
			if len(choices) > maxChoices {
				return r.covering(items), false
			}
		}
	}
	return choices, true
}

// covering returns few choices that together have every item.
func (r rivals) covering(items []item) []choice {
	var choices []choice
	for rest := slices.Clone(items); len(rest) > 0 && len(choices) < maxChoices; {
		leftOut := r.choose(items, slices.Concat(rest, items))
		rest = slices.DeleteFunc(rest, func(it item) bool { return !leftOut[it] })
		choices = append(choices, leftOut)
	}
	return choices
}

// choose takes each wanted item in turn, unless a rival was taken before it.
func (r rivals) choose(items, wanted []item) choice {
	isTaken, isBarred := map[item]bool{}, map[item]bool{}
	for _, it := range wanted {
		if !isBarred[it] && !isTaken[it] {
			isTaken[it] = true
			maps.Copy(isBarred, r[it])
		}
	}
	leftOut := choice{}
	for _, it := range items {
		if !isTaken[it] {
			leftOut[it] = true
		}
	}
	return leftOut
}

func mainOf(pkg string) item { return item{pkg: pkg, group: project.MainGroup()} }

func selectionOf(lists []*memberList, leftOut choice) project.Selection {
	// A member that is left out comes back, without its extras, if the main list of another one requires it.
	isBack := map[item]bool{}
	for hasGrown := true; hasGrown; {
		hasGrown = false
		for _, list := range lists {
			if list.group.Kind != project.Main || leftOut[list.item] && !isBack[list.item] {
				continue
			}
			for _, d := range list.solved.Dependencies {
				if main := mainOf(d.Package); leftOut[main] && !isBack[main] {
					isBack[main] = true
					hasGrown = true
				}
			}
		}
	}
	var selection project.Selection
	for _, list := range lists {
		isLeftOut := leftOut[list.item] || list.group.Kind == project.Extra && leftOut[mainOf(list.pkg)]
		if !isLeftOut || isBack[list.item] {
			selection.Lists = append(selection.Lists, list.solved)
		} else if list.ties != nil {
			selection.Ties = append(selection.Ties, list.ties)
		}
	}
	return selection
}
