package uv

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// compareSettings compares what only the manifests can set. Flags, variables and
// the user's files can set all else, so a difference in that proves nothing.
func (c *comparison) compareSettings() {
	root, recorded := c.root, c.locked.root.Get("manifest")
	for _, list := range [...]struct {
		table manifest.Table
		key   string
	}{
		{manifest.UVConstraints, "constraints"},
		{manifest.UVOverrides, "overrides"},
		{manifest.UVBuildConstraints, "build-constraints"},
	} {
		var declared []record
		for _, r := range root.lowered().own[list.table] {
			declared = append(declared, c.recordOf(root, r.Group, r))
		}
		locked := c.readRecords(recorded.Get(list.key))
		if list.table == manifest.UVConstraints {
			declared = slices.DeleteFunc(declared, c.constrainsNothing)
			locked = slices.DeleteFunc(locked, c.constrainsNothing)
		}
		if list.table != manifest.UVOverrides {
			dropExtras(declared)
			dropExtras(locked)
		}
		if list.table != manifest.UVBuildConstraints {
			declared = c.withoutUnrelated(declared, locked)
		}
		c.compareRecords(root, declared, locked, "the "+strings.ReplaceAll(list.key, "-", " "))
	}
	// Older lock files merge the groups of a root without [project] into one list.
	if !root.hasProject() && recorded.Get("requirements") == nil {
		c.compareGroups(root, recorded.Get("dependency-groups"))
	}
	c.compareScript(recorded.Get("requirements"))
	c.compareExclusions(recorded.Get("excludes"))
	c.compareEnvironments("environments", root.environments, "supported-markers")
	c.compareEnvironments("required-environments", root.requiredEnvironments, "required-markers")
	c.compareConflicts()
	c.compareMetadata(recorded.Get("dependency-metadata"))
}

// dropExtras is for constraints, in which extras have no meaning.
func dropExtras(records []record) {
	for i := range records {
		records[i].extras = ""
	}
}

func (c *comparison) constrainsNothing(r record) bool {
	allowsAll := r.versions.IsAny() && r.origin == (lockedOrigin{}).key()
	return !r.isVague && (allowsAll || !isPossible(r.when.And(c.shared)))
}

// withoutUnrelated drops the records for packages that the lock file does not mention, because uv overlooks those.
func (c *comparison) withoutUnrelated(declared, locked []record) []record {
	isRecorded := map[string]bool{}
	for _, r := range locked {
		isRecorded[r.name] = true
	}
	return slices.DeleteFunc(declared, func(r record) bool { return !isRecorded[r.name] && !c.locked.has(r.name) })
}

// settingAt returns the place of a key of [tool.uv], or zero.
func (c *config) settingAt(key string) manifest.Span {
	if n := c.table.Get(key); n != nil {
		return n.Place()
	}
	return manifest.Span{}
}

func (c *comparison) compareExclusions(list *tomltree.Node) {
	type key struct{ name, parent string }
	locked := map[key]bool{}
	var names []key
	for n := range list.Children() {
		for _, name := range oneOrMany(cmp.Or(n.Get("dependencies"), n)) {
			names = append(names, key{name.String(), parentIn(n).String()})
			locked[names[len(names)-1]] = true
		}
	}
	declared := map[key]bool{}
	for _, each := range c.root.exclusions {
		excluded := key{each.name, each.parent.String()}
		declared[excluded] = true
		if !locked[excluded] && c.locked.has(each.name) {
			c.note(c.root, each.at, "%s was added to exclude-dependencies", each.name)
		}
	}
	for _, excluded := range names {
		if !declared[excluded] {
			c.note(c.root, c.root.settingAt("exclude-dependencies"),
				"%s was removed from exclude-dependencies", excluded.name)
		}
	}
}

func (c *comparison) compareEnvironments(key string, declared []environment, lockKey string) {
	if slices.ContainsFunc(declared, func(e environment) bool { return e.isUnread }) {
		return
	}
	var locked []marker.Marker
	for n := range c.locked.root.Get(lockKey).Children() {
		parsed, err := marker.Parse(n.String())
		if err != nil {
			return
		}
		locked = append(locked, parsed.Marker)
	}
	// A marker that holds on every supported Python cannot be written to the lock file.
	declared = slices.DeleteFunc(slices.Clone(declared), func(e environment) bool { return c.shared.SubsetOf(e.when) })
	locked = slices.DeleteFunc(locked, c.shared.SubsetOf)
	isSame := func(e environment, m marker.Marker) bool { return !differWithin(e.when, m, c.shared) }
	if !slices.EqualFunc(declared, locked, isSame) {
		c.note(c.root, c.root.settingAt(key), "%s has changed", key)
	}
}

// compareConflicts allows for the sets that uv infers from the includes of groups, and appends.
func (c *comparison) compareConflicts() {
	var locked []conflictSet
	for set := range c.locked.root.Get("conflicts").Children() {
		var items []item
		for table := range set.Children() {
			items = append(items, itemIn(table, ""))
		}
		locked = append(locked, newConflictSet(items))
	}
	declared, rivals := withoutRepeats(c.conflictSets()), c.rivals()
	locked = withoutRepeats(locked)
	isSame := len(locked) >= len(declared) && slices.EqualFunc(declared, locked[:len(declared)], slices.Equal)
	if isSame {
		wasRemoved := func(set conflictSet) bool { return !c.mayBeInferred(set, rivals) }
		isSame = !slices.ContainsFunc(locked[len(declared):], wasRemoved)
	}
	if isSame || c.isPartial {
		return
	}
	owner := c.root
	if i := slices.IndexFunc(c.locals, func(l *local) bool { return l.conflictSets != nil }); i >= 0 {
		owner = c.locals[i]
	}
	c.note(owner, owner.settingAt("conflicts"), "conflicts has changed")
}

func withoutRepeats(sets []conflictSet) []conflictSet {
	var unique []conflictSet
	for _, same := range project.GroupBy(sets, func(set conflictSet) string { return fmt.Sprint(set) }, 1) {
		unique = append(unique, same[0])
	}
	return unique
}

// mayBeInferred reports whether a set has a group that inherits a conflict.
func (c *comparison) mayBeInferred(set conflictSet, all rivals) bool {
	return slices.ContainsFunc(set, func(it item) bool {
		isOwnGroup := it.pkg == c.root.Package() && it.group.Kind == project.Development
		return isOwnGroup && c.root.includedGroups(it.group.Name) != nil && (all[it] != nil || len(set) == 1)
	})
}

// compareMetadata lets the lock file have more than the project declares, because the user's files can add to it.
func (c *comparison) compareMetadata(locked *tomltree.Node) {
	identity := func(table *tomltree.Node) string {
		version, _ := constraints.ParseVersion(table.Get("version").String(), constraints.PEP440)
		requirements := firstKey(table, "requires-dist", "requires_dist")
		name := pkgname.Normalize(table.Get("name").String())
		return fmt.Sprint(name, " ", withoutTrailingZeros(version), " ", requirements.Len())
	}
	known := map[string]bool{}
	for table := range locked.Children() {
		known[identity(table)] = true
	}
	for table := range c.root.settings().Get("dependency-metadata").Children() {
		if !known[identity(table)] && c.locked.has(pkgname.Normalize(table.Get("name").String())) {
			c.note(c.root, c.root.settingAt("dependency-metadata"),
				"the dependency-metadata of %s has changed", table.Get("name").String())
		}
	}
}
