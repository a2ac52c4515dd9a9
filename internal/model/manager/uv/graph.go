package uv

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// graph is every list that uv solves for a workspace, as far as the manifests show it.
type graph struct {
	lists []*solvedList
	// byEntrance has the needs by the manifest that has the entry through which each is reached.
	byEntrance map[*local][]*need
	// heeded has the entries of the workspace whose constraints take part in the solve.
	heeded map[place]bool
	// isOpen means that some packages which uv reads early, such as git dependencies, cannot be read here.
	isOpen bool
	// isCutShort means that the lists have more needs than the limit.
	isCutShort bool
}

// place identifies an entry, however often its manifest has been read.
type place struct {
	dir    string
	offset int
}

// solvedList is the main list, an extra or a group of a member or of a package behind a path.
type solvedList struct {
	owner *local
	group project.Group
	// selectors are the items that must all be chosen for the list to count.
	selectors []item
	// when is where its package is needed.
	when marker.Marker
	// parent is the requirement that leads to the list, or nil for a member's own.
	// entrance is the first of the requirements that lead to it.
	parent, entrance *need
	needs            []*need
}

// need is a requirement of a solved list, after overrides and exclusions. A constraint that narrows one is a need too.
type need struct {
	requirement
	// owner is the manifest that has the entry: the root for an override or a constraint.
	owner *local
	list  *solvedList
	// target is the project that it points to, or nil.
	target *local
	// selectors are those of the list, and the extra or group that its index is for.
	selectors []item
	// own is its marker without that of the list.
	own marker.Marker
}

// entrance returns the need of a member's list that leads to n, which may be n.
func (n *need) entrance() *need { return cmp.Or(n.list.entrance, n) }

// maxNeeds bounds the size of a graph, which paths and extras could make grow exponentially.
const maxNeeds = 200_000

type graphBuilder struct {
	*graph
	workspace *workspace
	// isLocked says whether a marker holds in an environment that is locked.
	isLocked     markerMemo
	rivals       rivals
	replacements replacements
	// overrides and constraints are the root's, lowered.
	overrides   map[*manifest.Entry][]requirement
	constraints map[string][]requirement

	// followed has where each list behind a path is already known to be needed.
	followed map[followedList]marker.Marker
	size     int
	// spareNeeds are allocated but still unused.
	spareNeeds []need
}

type followedList struct {
	dir       string
	group     project.Group
	selectors string
}

func (w *workspace) buildGraph() *graph {
	scope := w.scope()
	b := &graphBuilder{
		graph:        &graph{heeded: map[place]bool{}},
		workspace:    w,
		isLocked:     markerMemo{question: func(m marker.Marker) bool { return isPossible(m.And(scope)) }},
		rivals:       w.rivals(),
		replacements: newReplacements(w.root.config),
		overrides:    map[*manifest.Entry][]requirement{},
		constraints:  map[string][]requirement{},
		followed:     map[followedList]marker.Marker{},
	}
	for _, r := range w.root.lowered().own[manifest.UVOverrides] {
		b.overrides[r.Entry] = append(b.overrides[r.Entry], r)
	}
	for _, r := range w.root.lowered().own[manifest.UVConstraints] {
		if len(b.constraints[r.Package]) < maxPerPackage {
			b.constraints[r.Package] = append(b.constraints[r.Package], r)
		}
	}
	for _, member := range w.locals {
		b.addMember(member)
	}
	for i := 0; i < len(b.lists) && b.size < maxNeeds; i++ {
		b.fill(b.lists[i])
	}
	b.isCutShort = b.size >= maxNeeds
	b.isOpen = b.isOpen || w.isPartial || b.isCutShort
	b.groupByEntrance()
	return b.graph
}

func (g *graph) groupByEntrance() {
	g.byEntrance = map[*local][]*need{}
	for _, list := range g.lists {
		if list.entrance != nil {
			owner := list.entrance.owner
			g.byEntrance[owner] = append(g.byEntrance[owner], list.needs...)
			continue
		}
		for _, n := range list.needs {
			g.byEntrance[n.owner] = append(g.byEntrance[n.owner], n)
		}
	}
}

func (b *graphBuilder) addMember(member *local) {
	// An override or an exclusion also applies to uv's own requirement on a member.
	name := member.Package()
	if b.replacements.overrides[name] != nil || b.replacements.exclusions[name] != nil {
		b.isOpen = true
		return
	}
	main := item{pkg: name, group: project.MainGroup()}
	for _, group := range member.lowered().groups {
		selectors := []item{{pkg: name, group: group}}
		if group.Kind == project.Extra {
			selectors = append(selectors, main)
		}
		list := &solvedList{owner: member, group: group, selectors: b.contested(selectors), when: marker.Always()}
		b.lists = append(b.lists, list)
	}
}

// contested keeps the items that have a rival, because the others are always chosen.
func (b *graphBuilder) contested(items []item) []item {
	return newConflictSet(slices.DeleteFunc(items, func(it item) bool { return b.rivals[it] == nil }))
}

// fill gives a list its needs. uv merges into a published list those of the project's own extras that it asks for.
func (b *graphBuilder) fill(list *solvedList) {
	owner := list.owner
	b.isOpen = b.isOpen || owner.lowered().isPartial() || owner.profile().isDynamic
	list.needs = make([]*need, 0, len(owner.lowered().byGroup[list.group]))
	type part struct {
		group project.Group
		when  marker.Marker
	}
	merged := map[project.Group]marker.Marker{}
	for queue := []part{{list.group, marker.Always()}}; len(queue) > 0 && b.size < maxNeeds; queue = queue[1:] {
		current := queue[0]
		if current.when.SubsetOf(merged[current.group]) || current.when.TooComplex() {
			continue
		}
		merged[current.group] = merged[current.group].Or(current.when)
		for r, when := range owner.requirementsFor(current.group) {
			b.size++
			when = when.And(current.when)
			if r.Package != owner.Package() || !list.group.IsPublished() {
				b.require(list, r, when)
				continue
			}
			b.heed(owner, r, when)
			for _, extra := range r.Extras {
				queue = append(queue, part{project.Group{Kind: project.Extra, Name: extra}, when})
			}
		}
	}
}

// requirementsFor yields what a group adds, with markers that no longer mention extras.
func (l *local) requirementsFor(group project.Group) iter.Seq2[requirement, marker.Marker] {
	var selected []string
	if group.Kind == project.Extra {
		selected = []string{group.Name}
	}
	return func(yield func(requirement, marker.Marker) bool) {
		for _, r := range l.lowered().byGroup[group] {
			if !yield(r, r.When.WithExtras(selected...)) {
				return
			}
		}
		if selected == nil {
			return
		}
		for _, r := range l.lowered().byGroup[project.MainGroup()] {
			if r.When.Mentions(marker.Extra) && !yield(r, r.When.WithExtras(selected...).Without(r.When.WithExtras())) {
				return
			}
		}
	}
}

// require adds a requirement to a list, or what takes its place.
func (b *graphBuilder) require(list *solvedList, r requirement, when marker.Marker) {
	// An override drops the marker of the entry that it replaces, except for the extra in it.
	isForOtherExtra := when.IsEmpty() && r.When.Mentions(marker.Extra)
	if isForOtherExtra || b.replacements.exclusionOf(list.owner.config, r.Package) != nil {
		return
	}
	overrides := b.replacements.overridesOf(list.owner.config, list.group, r.Package)
	if overrides == nil {
		b.addWithConstraints(list, list.owner, r, when)
	}
	for _, e := range overrides {
		for _, override := range b.overrides[e] {
			b.addWithConstraints(list, b.workspace.root, override, override.When.WithExtras())
		}
	}
}

func (b *graphBuilder) addWithConstraints(list *solvedList, owner *local, r requirement, when marker.Marker) {
	n := b.add(list, owner, r, when)
	if n == nil {
		return
	}
	b.follow(n)
	for _, constraint := range b.constraints[r.Package] {
		narrowing := b.add(list, b.workspace.root, constraint, when.And(constraint.When.WithExtras()))
		if narrowing != nil {
			b.follow(narrowing)
		}
	}
}

// heed reports whether a requirement applies in an environment that is locked, and notes that its constraint counts.
func (b *graphBuilder) heed(owner *local, r requirement, when marker.Marker) bool {
	applies := b.isLocked.ask(when)
	if applies && !r.Origin.IsDirect() && b.workspace.byDir[owner.dir] != nil {
		b.heeded[place{dir: owner.dir, offset: r.Entry.Span.Start}] = true
	}
	return applies
}

// add returns nil for a requirement that applies in no environment that is locked.
func (b *graphBuilder) add(list *solvedList, owner *local, r requirement, own marker.Marker) *need {
	b.size++
	when := own.And(list.when)
	if b.size > maxNeeds || !b.heed(owner, r, when) {
		return nil
	}
	if when != r.When {
		r.Dependency = new(*r.Dependency)
		r.When = when
	}
	n := b.newNeed()
	*n = need{requirement: r, owner: owner, list: list, own: own, selectors: list.selectors}
	if r.Origin.Kind == project.NamedIndex && r.source.only != (project.Group{}) {
		n.selectors = b.contested(append(slices.Clone(n.selectors), item{pkg: owner.Package(), group: r.source.only}))
	}
	if target := r.pointsTo(); target != nil && target.Package() == r.Package {
		// A path package has a workspace of its own, and so its own view of a member that it points back to.
		n.target = cmp.Or(b.workspace.byDir[target.dir], target)
	}
	if r.Package == list.owner.Package() && !r.Origin.IsSet() {
		n.target = list.owner
	}
	b.isOpen = b.isOpen || r.Origin.IsDirect() && n.target == nil
	list.needs = append(list.needs, n)
	return n
}

// newNeed allocates needs in batches that grow with the graph.
func (b *graphBuilder) newNeed() *need {
	if len(b.spareNeeds) == 0 {
		const smallestBatch, largestBatch = 8, 256
		b.spareNeeds = make([]need, min(smallestBatch+b.size/4, largestBatch))
	}
	n := &b.spareNeeds[0]
	b.spareNeeds = b.spareNeeds[1:]
	return n
}

// follow adds the lists of the project that a need points to.
func (b *graphBuilder) follow(n *need) {
	if n.target == nil || n.target.profile().isDynamic {
		b.isOpen = b.isOpen || n.target != nil
		return
	}
	main := item{pkg: n.Package, group: project.MainGroup()}
	// The lists of a member are solved anyway. But where a conflict leaves it out, some requirements bring it back.
	if b.workspace.byDir[n.target.dir] == n.target {
		hasRivals := func(name string) bool {
			return b.rivals[item{pkg: n.Package, group: project.Group{Kind: project.Extra, Name: name}}] != nil
		}
		dependent := item{pkg: n.list.owner.Package(), group: main.group}
		isFromRival := n.list.group == main.group && b.rivals[main][dependent]
		isForExtras := n.Extras != nil && !slices.ContainsFunc(n.Extras, hasRivals)
		if isFromRival && n.Extras == nil || b.rivals[main] != nil && isForExtras {
			b.addBehind(n, main.group)
		}
		return
	}
	b.addBehind(n, main.group, main)
	for _, name := range n.Extras {
		extra := item{pkg: n.Package, group: project.Group{Kind: project.Extra, Name: name}}
		b.addBehind(n, extra.group, main, extra)
	}
}

// addBehind adds a list of the project that a need points to. It counts where the need does and the items are chosen.
func (b *graphBuilder) addBehind(n *need, group project.Group, items ...item) {
	var selectors []item
	if len(b.rivals) > 0 {
		selectors = b.contested(slices.Concat(n.selectors, items))
	}
	key := followedList{dir: n.target.dir, group: group}
	if len(selectors) > 0 {
		key.selectors = fmt.Sprint(selectors)
	}
	followed := b.followed[key]
	if n.When.SubsetOf(followed) || followed.TooComplex() {
		return
	}
	b.followed[key] = followed.Or(n.When)
	b.lists = append(b.lists, &solvedList{
		owner: n.target, group: group, selectors: selectors, when: n.When, parent: n, entrance: n.entrance(),
	})
}

// needs yields the needs of all lists.
func (g *graph) needs() iter.Seq[*need] {
	return func(yield func(*need) bool) {
		for _, list := range g.lists {
			for _, n := range list.needs {
				if !yield(n) {
					return
				}
			}
		}
	}
}
