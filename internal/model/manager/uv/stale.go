package uv

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// change is one way in which the manifests differ from what the lock file was made from.
type change struct {
	// owner is the manifest that changed, and at the place in it, which is zero for something that is gone.
	owner *local
	at    manifest.Span
	text  string
}

// comparison finds the changes of one workspace. It leaves out whatever cannot be proven.
type comparison struct {
	*workspace
	locked *lockContent
	// shared are the Pythons of both the manifests and the lock file. Markers are compared on those.
	shared  marker.Marker
	changes []change
}

// compareWithLock returns nil if there is no lock file that can be read.
func (w *workspace) compareWithLock() []change {
	if w.lock() == nil || w.root.Document.Root == nil {
		return nil
	}
	c := &comparison{workspace: w, locked: w.lock()}
	c.comparePythons()
	c.compareMembers()
	for _, locked := range c.locked.locals {
		l := w.localIn(w.root.resolve(locked.path))
		if l != nil && l.hasProject() && l.Package() == locked.name && !c.locked.hasOwnMetadata(locked.name) {
			c.comparePackage(l, locked)
		}
	}
	c.compareSettings()
	return c.changes
}

func (c *comparison) note(owner *local, at manifest.Span, format string, arguments ...any) {
	c.changes = append(c.changes, change{owner: owner, at: at, text: fmt.Sprintf(format, arguments...)})
}

func (c *comparison) comparePythons() {
	text := c.locked.root.Get("requires-python").String()
	parsed, err := constraints.Parse(text, constraints.PEP440)
	locked, declared := outerBounds(marker.ForPythons(parsed.Set())), outerBounds(c.pythons)
	c.shared = locked.And(declared)
	isUndeclared := c.pythons.IsAlways() // uv then takes the Python that runs it
	if err != nil || isUndeclared || locked.Equal(declared) || c.isPartial || c.hasDynamicPythons() {
		return
	}
	// Of several members, the one whose own range no longer has the locked one is the likely cause.
	owner := c.root
	isNarrower := func(l *local) bool { return !locked.SubsetOf(outerBounds(l.pythons())) }
	if i := slices.IndexFunc(c.locals, isNarrower); i >= 0 {
		owner = c.locals[i]
	}
	var at manifest.Span
	if owner.RequiresPython != nil {
		at = owner.RequiresPython.Span
	}
	c.note(owner, at, "the Python range is %s, but %s in the lock file", pyrange.Key(declared), text)
}

func (c *comparison) hasDynamicPythons() bool {
	return slices.ContainsFunc(c.locals, func(l *local) bool {
		return l.RequiresPython == nil && l.Document.Root.Get("project", "requires-python") != nil
	})
}

func (c *comparison) compareMembers() {
	locked := map[string]lockedLocal{}
	for _, each := range c.locked.locals {
		locked[each.name] = each
	}
	wasMember := map[string]bool{}
	for n := range c.locked.root.Get("manifest", "members").Children() {
		wasMember[n.String()] = true
		if c.byName[n.String()] == nil && !c.mayStillBeMember(c.root.resolve(locked[n.String()].path)) {
			c.note(c.root, manifest.Span{}, "%s is no longer a member of the workspace", n.String())
		}
	}
	for _, l := range c.locals {
		name := l.Package()
		if c.byName[name] != l {
			continue
		}
		was, isLocked := locked[name]
		isAlone := len(wasMember) == 0 && l.isRoot()
		switch {
		case !isLocked || !wasMember[name] && !isAlone:
			c.note(l, l.Name.Span, "the lock file does not have %s as a project of the workspace", name)
		case was.installation != l.installation() && !c.isPartial:
			c.note(l, l.Name.Span, "%s is %s, but was %s",
				name, l.installation().describe(), was.installation.describe())
		}
	}
}

// mayStillBeMember takes the directory of a locked member that was not found.
func (c *comparison) mayStillBeMember(dir string) bool {
	isNamed := slices.ContainsFunc(c.root.members, func(p pattern) bool { return p.literal() == dir })
	return c.isPartial || c.isSubmodule(dir) || isNamed && c.mayBeSubmodule(dir)
}

func (i installation) describe() string {
	switch i {
	case editable:
		return "installed as editable"
	case directory:
		return "installed as a copy"
	}
	return "not installed as a package"
}

// hasOwnMetadata reports whether dependency-metadata takes the place of a package's manifest.
func (c *lockContent) hasOwnMetadata(name string) bool {
	isNamed := func(table *tomltree.Node) bool { return pkgname.Normalize(table.Get("name").String()) == name }
	return slices.ContainsFunc(oneOrMany(c.root.Get("manifest", "dependency-metadata")), isNamed)
}

func (c *comparison) comparePackage(l *local, locked lockedLocal) {
	c.compareVersion(l, locked)
	metadata := locked.table.Get("metadata")
	hasEdges := firstKey(locked.table, "dependencies", "optional-dependencies", "dev-dependencies") != nil
	if metadata == nil && hasEdges { // uv can be told to leave the metadata out
		return
	}
	c.compareGroups(l, metadata.Get("requires-dev"))
	c.compareGroupPythons(l, locked.table.Get("group-requires-python"))
	if l.isDynamic() {
		return
	}
	var published []record
	for _, group := range l.lowered().groups {
		if group.IsPublished() {
			published = append(published, c.recordsOf(l, group, l.lowered().byGroup[group])...)
		}
	}
	lockedRecords := c.readRecords(metadata.Get("requires-dist"))
	if l.IsDynamic("version") {
		published = withoutOwnExtras(l.Package(), published, lockedRecords)
	}
	c.compareRecords(l, published, lockedRecords, "the dependencies")
	if c.locked.revision > 0 {
		c.compareExtras(l, metadata.Get("provides-extras"))
	}
}

func (c *comparison) compareVersion(l *local, locked lockedLocal) {
	version := l.version()
	switch {
	case l.IsDynamic("version") && !locked.version.IsZero():
		c.note(l, manifest.Span{}, "the version is dynamic, but %s in the lock file", locked.version)
	case version.IsZero():
		return
	case locked.version.IsZero():
		c.note(l, l.Version.Span, "the version is %s, but dynamic in the lock file", version)
	case version.Compare(locked.version) != 0:
		c.note(l, l.Version.Span, "the version is %s, but %s in the lock file", version, locked.version)
	}
}

func (c *comparison) compareExtras(l *local, list *tomltree.Node) {
	locked := map[string]bool{}
	for n := range list.Children() {
		locked[n.String()] = true
		if l.lowered().byGroup[project.Group{Kind: project.Extra, Name: n.String()}] == nil {
			c.note(l, manifest.Span{}, "the extra %q was removed", n.String())
		}
	}
	for _, each := range l.lists {
		if name := project.GroupOf(each).Name; each.Table == manifest.OptionalDependencies && !locked[name] {
			c.note(l, each.Key.Span, "the extra %q was added", name)
		}
	}
}

// compareGroups takes the table that has the groups of a package, or those of a root without [project].
func (c *comparison) compareGroups(l *local, table *tomltree.Node) {
	// A lock file of the first revision leaves out empty groups, and so does any for a root without [project].
	keepsEmpty := c.locked.revision > 0 && l.hasProject()
	for list := range table.Children() {
		isGone := l.lowered().byGroup[project.Group{Kind: project.Development, Name: list.Key}] == nil
		if isGone && (keepsEmpty || list.Len() > 0) {
			c.note(l, manifest.Span{}, "the group %q was removed", list.Key)
		}
	}
	for _, group := range l.lowered().groups {
		if group.Kind != project.Development {
			continue
		}
		requirements, locked := l.lowered().byGroup[group], table.Get(group.Name)
		if locked == nil && (keepsEmpty || len(requirements) > 0) {
			c.note(l, l.keyOf(group), "the group %q was added", group.Name)
			continue
		}
		c.compareRecords(l, c.recordsOf(l, group, requirements), c.readRecords(locked), group.String())
	}
}

// compareGroupPythons compares the requires-python of each group, which includes those of the groups in it.
func (c *comparison) compareGroupPythons(l *local, table *tomltree.Node) {
	const firstRevision = 5
	if c.locked.revision < firstRevision || l.groupPythons == nil && table == nil || c.byDir[l.dir] != l {
		return
	}
	for _, name := range l.groupNames() {
		declared := marker.Always()
		for _, each := range append(l.includedGroups(name), name) {
			if pythons, isLimited := l.groupPythons[each]; isLimited {
				declared = declared.And(pythons)
			}
		}
		locked, err := constraints.Parse(table.Get(name).String(), constraints.PEP440)
		if err == nil && !declared.IsEmpty() && !declared.Equal(outerBounds(marker.ForPythons(locked.Set()))) {
			c.note(l, l.settingAt("dependency-groups"), "the requires-python of the group %q has changed", name)
		}
	}
}

func (c *config) keyOf(group project.Group) manifest.Span {
	i := slices.IndexFunc(c.lists, func(list *manifest.List) bool { return project.GroupOf(list) == group })
	return c.lists[i].Key.Span
}

func (c *comparison) recordsOf(l *local, group project.Group, requirements []requirement) []record {
	records := make([]record, len(requirements))
	for i, r := range requirements {
		records[i] = c.recordOf(l, group, r)
	}
	return records
}
