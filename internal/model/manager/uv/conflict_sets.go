package uv

import (
	"cmp"
	"maps"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// item is what a set in "conflicts" can name: an extra or a group of a package, or with its main group the package.
type item struct {
	pkg   string
	group project.Group
}

// conflictSet has items that are never installed together, sorted.
type conflictSet []item

func compareItems(a, b item) int {
	return cmp.Or(
		cmp.Compare(a.pkg, b.pkg),
		cmp.Compare(a.group.Kind, b.group.Kind),
		cmp.Compare(a.group.Name, b.group.Name),
	)
}

func newConflictSet(items []item) conflictSet {
	slices.SortFunc(items, compareItems)
	return slices.Compact(items)
}

// itemIn reads a table of a manifest or of a lock file. pkg is the package that it is about if it names none.
func itemIn(table *tomltree.Node, pkg string) item {
	name := func(key string) string { return pkgname.Normalize(table.Get(key).String()) }
	found := item{pkg: cmp.Or(name("package"), pkg), group: project.MainGroup()}
	if extra := name("extra"); extra != "" {
		found.group = project.Group{Kind: project.Extra, Name: extra}
	}
	if group := name("group"); group != "" {
		found.group = project.Group{Kind: project.Development, Name: group}
	}
	return found
}

const conflictsHelp = `write it as conflicts = [[{ extra = "cpu" }, { extra = "gpu" }]]`

func (c *config) readConflictSets() {
	sets := c.table.Get("conflicts")
	if !c.expect(sets, tomltree.Array, project.InvalidSettings) {
		return
	}
	for set := range sets.Children() {
		if set.Kind != tomltree.Array {
			c.faults.reject(project.InvalidSettings, spanOf(set),
				`"conflicts" must be a list of lists, each with the things that exclude each other`, conflictsHelp)
			return
		}
		c.readConflictSet(set)
	}
}

func (c *config) readConflictSet(set *tomltree.Node) {
	known := len(c.faults)
	var items []item
	for table := range set.Children() {
		if c.expect(table, tomltree.Table, project.InvalidSettings) {
			c.checkItem(table)
			items = append(items, itemIn(table, c.Package()))
		}
	}
	items = newConflictSet(items)
	if len(items) < 2 && len(c.faults) == known {
		c.faults.reject(project.InvalidSettings, set.Span,
			`each list in "conflicts" needs at least two different items`, conflictsHelp)
	}
	c.conflictSets = append(c.conflictSets, items)
}

func (c *config) checkItem(table *tomltree.Node) {
	if !c.expectKeys(table, []string{"extra", "group", "package"}, "a conflict", project.InvalidSettings) {
		return
	}
	for n := range table.Children() {
		c.expectName(n, project.InvalidSettings)
	}
	switch {
	case table.Len() == 0:
		c.faults.reject(project.InvalidSettings, table.Span, `this item of "conflicts" is empty`, conflictsHelp)
	case table.Get("extra") != nil && table.Get("group") != nil:
		c.faults.reject(project.InvalidSettings, table.Span,
			`an item of "conflicts" cannot have both an extra and a group`, "give each a table of its own")
	case table.Get("package") == nil && !c.hasProject():
		c.faults.reject(project.InvalidSettings, table.Span,
			`this item of "conflicts" needs a package, because the manifest has no [project]`,
			`add package = "…" with the name of a member`)
	}
}

// rivals says which items are never installed together.
type rivals map[item]map[item]bool

// maxRivalPairs is far above the few hundred of the largest real projects.
const maxRivalPairs = 200_000

// findRivals returns the declared conflicts, or nil if they are too many.
// In the root project, a group also has those of the groups that it includes.
func (w *workspace) findRivals() rivals {
	withHeirs := w.root.heirsFinder()
	all := rivals{}
	pairs := 0
	for _, set := range w.conflictSets() {
		if !slices.ContainsFunc(set, w.isAskedFor) {
			continue
		}
		for i, a := range set {
			for _, b := range set[:i] {
				some, others := withHeirs(a), withHeirs(b)
				pairs += len(some) * len(others)
				if pairs > maxRivalPairs {
					return nil
				}
				all.separate(some, others)
			}
		}
	}
	return all
}

// heirsFinder returns a function that gives an item together with the groups that include it, directly or not.
func (c *config) heirsFinder() func(item) []item {
	includers := map[item][]item{}
	for _, name := range c.groupNames() {
		for _, include := range c.groups().byName[name].Includes {
			included := c.groupItem(pkgname.Normalize(include.Value))
			includers[included] = append(includers[included], c.groupItem(name))
		}
	}
	return func(it item) []item {
		heirs := []item{it}
		seen := map[item]bool{it: true}
		for i := 0; i < len(heirs); i++ {
			for _, includer := range includers[heirs[i]] {
				if !seen[includer] {
					seen[includer] = true
					heirs = append(heirs, includer)
				}
			}
		}
		return heirs
	}
}

// isAskedFor reports whether uv requires an item by itself, which is what makes it split the solve by the item's set.
// It requires a member that has extras only through those.
func (w *workspace) isAskedFor(it item) bool {
	member := w.byName[it.pkg]
	return it.group.Kind != project.Main || member == nil || member.extras == nil || w.isRequiredPlainly(it.pkg)
}

// isRequiredPlainly reports whether any entry requires a package without extras.
func (w *workspace) isRequiredPlainly(name string) bool {
	for _, l := range w.locals {
		for e := range l.entries() {
			if e.Package == name && e.Extras == nil {
				return true
			}
		}
	}
	return false
}

func (r rivals) separate(some, others []item) {
	for _, a := range some {
		for _, b := range others {
			r.add(a, b)
			r.add(b, a)
		}
	}
}

func (r rivals) add(a, b item) {
	// An extra always brings its package with it, so that pair cannot be kept apart.
	kinds := []project.GroupKind{a.group.Kind, b.group.Kind}
	if a == b || a.pkg == b.pkg && slices.Contains(kinds, project.Main) && slices.Contains(kinds, project.Extra) {
		return
	}
	if r[a] == nil {
		r[a] = map[item]bool{}
	}
	r[a][b] = true
}

// conflictSets returns the sets of all members, in the order in which uv records them.
func (w *workspace) conflictSets() []conflictSet {
	var sets []conflictSet
	if !w.root.hasProject() {
		sets = slices.Clone(w.root.conflictSets)
	}
	for _, name := range slices.Sorted(maps.Keys(w.byName)) {
		sets = append(sets, w.byName[name].conflictSets...)
	}
	return sets
}

func (c *config) groupItem(name string) item {
	return item{pkg: c.Package(), group: project.Group{Kind: project.Development, Name: name}}
}
