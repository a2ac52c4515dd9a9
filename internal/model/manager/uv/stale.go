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
		if l != nil && l.hasProject() && l.Package() == locked.name && !c.hasOwnMetadata(locked.name) {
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
	if i := slices.IndexFunc(c.locals, func(l *local) bool { return !locked.SubsetOf(outerBounds(l.pythons())) }); i >= 0 {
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
		isAbsent := c.isPartial || c.isSubmodule(c.root.resolve(locked[n.String()].path))
		if c.byName[n.String()] == nil && !isAbsent {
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
			c.note(l, l.Name.Span, "%s is %s, but was %s", name, l.installation().describe(), was.installation.describe())
		}
	}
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
func (c *comparison) hasOwnMetadata(name string) bool {
	isNamed := func(table *tomltree.Node) bool { return pkgname.Normalize(table.Get("name").String()) == name }
	return slices.ContainsFunc(oneOrMany(c.locked.root.Get("manifest", "dependency-metadata")), isNamed)
}

func (c *comparison) comparePackage(l *local, locked lockedLocal) {
	c.compareVersion(l, locked)
	metadata := locked.table.Get("metadata")
	hasEdges := firstKey(locked.table, "dependencies", "optional-dependencies", "dev-dependencies") != nil
	if metadata == nil && hasEdges { // uv can be told to leave the metadata out
		return
	}
	c.compareGroups(l, metadata.Get("requires-dev"))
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
		published, lockedRecords = withoutOwnExtras(l.Package(), published, lockedRecords)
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

// withoutOwnExtras allows for a build backend that replaces a requirement on the project's own extras with their entries.
func withoutOwnExtras(name string, declared, locked []record) (_, _ []record) {
	isSelf := func(r record) bool { return r.name == name }
	if !slices.ContainsFunc(declared, isSelf) || slices.ContainsFunc(locked, isSelf) {
		return declared, locked
	}
	declared = slices.DeleteFunc(declared, isSelf)
	// Each declared requirement is still locked as it is, and any further one is a copy with another marker.
	for _, r := range locked {
		if i := slices.IndexFunc(declared, func(other record) bool { return other.recordKey == r.recordKey }); i >= 0 {
			r.from = declared[i].from
			r.isLocked = false
			declared = append(declared, r)
		}
	}
	return declared, locked
}

// compareRecords compares two sets of requirements, package by package. where names the list.
func (c *comparison) compareRecords(l *local, declared, locked []record, where string) {
	isVague := func(r record) bool { return r.isVague }
	for _, same := range project.GroupBy(slices.Concat(declared, locked), func(r record) string { return r.name }, 1) {
		if l.lowered().unread[same[0].name] || l.lowered().isCutShort || slices.ContainsFunc(same, isVague) {
			continue
		}
		firstLocked := slices.IndexFunc(same, func(r record) bool { return r.isLocked })
		if firstLocked < 0 {
			firstLocked = len(same)
		}
		c.comparePackageRecords(l, same[:firstLocked], same[firstLocked:], where)
	}
}

func (c *comparison) comparePackageRecords(l *local, declared, locked []record, where string) {
	added, removed := c.unmatched(declared, locked), c.unmatched(locked, declared)
	if added == nil && removed == nil {
		return
	}
	found := change{owner: l}
	if len(declared) > 0 {
		found.at = slices.Concat(added, declared)[0].from.Entry.Span
	}
	switch {
	case added == nil:
		found.text = fmt.Sprintf("%s was removed from %s", c.describe(removed[0]), where)
	case removed == nil:
		found.text = fmt.Sprintf("%s was added to %s", c.describe(added[0]), where)
	case added[0].text != removed[0].text:
		found.text = fmt.Sprintf("%s was changed to %s", removed[0].text, added[0].text)
	default:
		found.text = fmt.Sprintf("%s was changed to %s", c.describe(removed[0]), c.describe(added[0]))
	}
	c.changes = append(c.changes, found)
}

// unmatched returns the records that surely have no counterpart among the others.
func (c *comparison) unmatched(records, others []record) []record {
	const mostCompared = 200 // every pair is compared
	if len(records) > mostCompared && len(others) > mostCompared {
		return nil
	}
	var left []record
	for _, r := range records {
		matches := func(other record) bool {
			return other.recordKey == r.recordKey && !differWithin(other.when, r.when, c.shared)
		}
		// Whether a requirement that never applies is recorded depends on its sources.
		if isPossible(r.when.And(c.shared)) && !slices.ContainsFunc(others, matches) {
			left = append(left, r)
		}
	}
	return left
}

func (c *comparison) describe(r record) string {
	if when := r.when.Given(c.shared); !when.IsAlways() {
		return r.text + "; " + when.String()
	}
	return r.text
}
