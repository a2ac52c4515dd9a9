package uv

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// usage has what the manifests that can use some sources and indexes ask for.
type usage struct {
	packages, indexes map[string]bool
	// isPartial means that they may ask for more.
	isPartial bool
}

// usageFor looks at the whole workspace for the root, and otherwise at the one member.
func usageFor(l *local) usage {
	users := []*local{l}
	if l.isRoot() {
		users = l.workspace.locals
	}
	u := usage{packages: map[string]bool{}, indexes: map[string]bool{}, isPartial: l.isRoot() && l.workspace.isPartial}
	for _, user := range users {
		u.isPartial = u.isPartial || user.isDynamic() || user.lowered().isPartial()
		for e := range user.entries() {
			u.packages[e.Package] = true
		}
		for list := range user.table.Get("extra-build-dependencies").Children() {
			for n := range list.Children() {
				parts, _ := pep508.Split(cmp.Or(n.String(), n.Get("requirement").String()))
				u.packages[pkgname.Normalize(parts.Name.Text)] = true
			}
		}
		u.noteIndexes(user.config)
	}
	if !l.isRoot() { // a source of the root takes a member's index of that name first
		u.noteIndexes(l.workspace.root.config)
	}
	return u
}

func (u usage) noteIndexes(c *config) {
	for key := range c.table.Get("sources").Children() {
		for _, table := range oneOrMany(key) {
			u.indexes[table.Get("index").String()] = true
		}
	}
}

func reviewUnused(l *local, found *faults) {
	if l.sources == nil && l.indexes == nil {
		return
	}
	u := usageFor(l)
	hasSource := func(name string) bool { return l.sources[name] != nil }
	withoutSource := slices.DeleteFunc(slices.Sorted(maps.Keys(u.packages)), hasSource)
	for key := range l.table.Get("sources").Children() {
		name := pkgname.Normalize(key.Key)
		list := l.sources[name]
		// Many roots give every member a source, so that any member can require any other.
		isUsed := u.packages[name] || l.workspace.byName[name] != nil || u.isPartial
		if list != nil && !list.isBroken && !isUsed {
			found.add(project.IgnoredSettings, describeUnusedSource(l, key, withoutSource))
		}
	}
	isDeclared := func(name string) bool { return l.indexNamed(name) != nil }
	undeclared := slices.DeleteFunc(slices.Sorted(maps.Keys(u.indexes)), isDeclared)
	for _, x := range l.indexes {
		isForPublishing := x.table.Get("publish-url") != nil
		// A source with a typo in this name has a finding of its own.
		isMeant := l.Nearest(x.name, undeclared) != ""
		if isForPublishing || isMeant || u.indexes[x.name] && x.name != "" || l.isRoot() && l.workspace.isPartial {
			continue
		}
		reviewUnusedIndex(l, x, found)
	}
}

// describeUnusedSource takes the required packages that have no source, one of which may be meant.
func describeUnusedSource(l *local, key *tomltree.Node, withoutSource []string) project.Objection {
	name := pkgname.Normalize(key.Key)
	objection := project.Objection{
		At: key.Place(), Dependency: key.Key,
		Message: fmt.Sprintf("the source of %s has no effect, because no list here requires %[1]s", key.Key),
		Help: fmt.Sprintf("a source does not reach indirect dependencies; add %s to a list, or remove the source",
			key.Key),
	}
	lock := l.workspace.lock()
	switch nearest := l.Nearest(name, withoutSource); {
	case lock != nil && !lock.hasFromIndex(name):
		// Nothing needs the package, or something else already gives it a source.
		objection.Weight = project.Harmless
		objection.Help = "remove the source"
		if nearest != "" && !lock.has(name) {
			objection.Help = fmt.Sprintf("remove the source, or rename it if %s is meant", nearest)
		}
	case nearest != "" && lock == nil && !suggest.IsTypo(name, nearest):
		objection.Help += fmt.Sprintf("; rename it if %s is meant", nearest)
	case nearest != "" && lock == nil:
		objection.Help = "rename it to " + nearest
		objection.Remedy = edit.For(l.Project).Rename(key, tomltree.QuoteKey(nearest))
	}
	return objection
}

// reviewUnusedIndex takes an index that no source names.
func reviewUnusedIndex(l *local, x *index, found *faults) {
	at := spanOf(cmp.Or(firstKey(x.table, "name", "url"), x.table))
	hasSameURL := func(other *index) bool { return bareURL(other.url) == bareURL(x.url) }
	isInRoot := slices.ContainsFunc(l.workspace.root.indexes, hasSameURL)
	switch {
	case x.isExplicit && !x.isDefault && x.name != "":
		found.add(project.UnusedSources, project.Objection{
			At:      at,
			Message: fmt.Sprintf("%s is explicit, and no source names it, so no package comes from it", x),
			Help: fmt.Sprintf("add a source such as name = { index = %q } to [tool.uv.sources], or remove the index",
				x.name),
		})
	case !l.isRoot() && !isInRoot:
		found.add(project.IgnoredSettings, project.Objection{
			At:      at,
			Message: fmt.Sprintf("uv does not search %s of a member of a workspace, unless a source names it", x),
			Help:    "move it to " + filepath.ToSlash(l.workspace.root.Path),
		})
	}
}
