package uv

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// reviewSettings checks the keys of [tool.uv], and the uv.toml next to the root.
func reviewSettings(l *local, found *faults) {
	if l.IsScript() {
		reviewScript(l, found)
		return
	}
	for n := range l.table.Children() {
		if !slices.Contains(allKeys(), n.Key) && l.table.Kind == tomltree.Table {
			reviewUnknownKey(l, n, found)
		}
	}
	if table := l.Document.Root.Get("uv"); table.Is(tomltree.Table) {
		found.add(project.TablePlacement, standard.Misplaced(l.Project, table, "tool.uv"))
	}
	if list := l.table.Get("dev-dependencies"); list.Is(tomltree.Array) {
		found.add(project.Deprecations, project.Objection{
			At:      list.Place(),
			Message: "dev-dependencies in [tool.uv] is deprecated",
			Help:    "move its entries to the group dev in [dependency-groups]",
		})
	}
	reviewConflictNames(l, found)
	switch file := settingsFileBeside(l.Project); {
	case !l.isRoot():
		reviewMemberSettings(l, found)
	case file != nil:
		reviewSettingsFile(l, file, found)
	default:
		reviewValues(l, found)
		reviewOtherSettingsFile(l, found)
	}
}

// reviewOtherSettingsFile objects to a uv.toml that cannot be opened, or that is in a folder above and is invalid.
func reviewOtherSettingsFile(root *local, found *faults) {
	if root.Beside(project.FileName) == "" {
		return
	}
	if err := new(layers).read(root.config); err != nil {
		found.reject(project.InvalidSettings, root.FirstTable(), "uv stops at its settings: "+err.Error(),
			"correct that file")
	}
}

func reviewUnknownKey(l *local, n *tomltree.Node, found *faults) {
	intended := suggest.Nearest(n.Key, allKeys())
	switch n.Key {
	case "indexes", "indices":
		intended = "index"
	case "constraints", "overrides":
		intended = strings.TrimSuffix(n.Key, "s") + "-dependencies"
	case "dependencies", "optional-dependencies":
		found.add(project.TablePlacement, standard.Misplaced(l.Project, n, ""))
		return
	}
	holdsDependencies := strings.Contains(intended, "depend") ||
		slices.Contains([]string{"sources", "index", "workspace"}, intended)
	if holdsDependencies {
		found.add(project.TablePlacement, standard.Misplaced(l.Project, n, intended))
	} else {
		found.add(project.IgnoredSettings, unknownKey(l.config, n, allKeys()))
	}
}

func reviewValues(root *local, found *faults) {
	for n := range root.table.Children() {
		if reason, help := whyInvalid(n); reason != "" {
			found.add(project.IgnoredSettings, project.Objection{
				At: spanOf(n), Help: help,
				Message: reason + "; uv then ignores all settings in [tool.uv], including the order of indexes",
			})
		}
	}
}

// reviewSettingsFile reports the faults of uv.toml at the manifest, and the settings that it displaces.
func reviewSettingsFile(root *local, file *settingsFile, found *faults) {
	describe := func(at manifest.Span, text string) string {
		return fmt.Sprintf("line %d of uv.toml: %s", file.document.LineOf(at), text)
	}
	at := root.FirstTable()
	if invalid := file.document.Invalid; invalid != nil {
		// The parser's own message could quote a password.
		found.reject(project.InvalidSettings, at, describe(invalid.Span, "it is not valid TOML"), "correct that file")
	}
	for n := range file.document.Root.Children() {
		reason, help := whyInvalid(n)
		switch {
		case reason != "":
			found.reject(project.InvalidSettings, at, describe(n.Place(), reason), help)
		case n.Key == "tool":
			found.reject(project.InvalidSettings, at, describe(n.Place(), "uv does not allow [tool] there"),
				`remove the line [tool.uv], and "tool.uv." from the other headers`)
		case slices.Contains(projectKeys, n.Key), strings.HasSuffix(n.Key, "environments"):
			found.reject(project.InvalidSettings, at, describe(n.Place(), "uv does not allow "+n.Key+" there"),
				"move it to [tool.uv] in pyproject.toml")
		case slices.Contains(resolutionKeys, n.Key) && strings.HasSuffix(n.Key, "-dependencies"):
			found.add(project.IgnoredSettings, project.Objection{
				At: at, Help: "to lock with it, move it to [tool.uv] in pyproject.toml",
				Message: describe(n.Place(),
					fmt.Sprintf(`only "uv pip" reads %s there, and "uv lock" does not`, n.Key)),
			})
		}
	}
	for n := range root.table.Children() {
		// Sources still find the indexes that they name.
		isNeeded := n.Key == "index" && !slices.ContainsFunc(root.indexes, func(x *index) bool { return !x.isExplicit })
		if slices.Contains(settingKeys(), n.Key) && !isNeeded && !tomltree.Equal(n, file.document.Root.Get(n.Key)) {
			found.add(project.IgnoredSettings, project.Objection{
				At: n.Place(), Help: "move it to uv.toml",
				Message: fmt.Sprintf("uv ignores %s here, because it takes all settings "+
					"from the uv.toml next to this file", n.Key),
			})
		}
	}
}

// reviewMemberSettings objects to what counts only in the root. Of the members that repeat it, only the first is told.
func reviewMemberSettings(member *local, found *faults) {
	w := member.workspace
	for n := range member.table.Children() {
		isPerProject := slices.Contains(projectKeys, n.Key) || n.Key == "index" || n.Key == "cache-keys"
		if isPerProject || !slices.Contains(allKeys(), n.Key) {
			continue
		}
		inRoot := cmp.Or(w.root.settings().Get(n.Key), w.root.table.Get(n.Key))
		// If the root has a value, those that differ from it matter each in their own way.
		alike := slices.DeleteFunc(slices.Clone(w.locals[1:]), func(l *local) bool {
			own := l.table.Get(n.Key)
			return own == nil || l.isDetached || inRoot != nil && !tomltree.Equal(own, n)
		})
		if len(alike) == 0 || alike[0] != member {
			continue
		}
		objection := project.Objection{
			At:      n.Place(),
			Message: fmt.Sprintf("uv ignores %s in a member of a workspace, and reads it only in the root", n.Key),
			Help:    "move it to " + filepath.ToSlash(w.root.Path) + ", or remove it",
		}
		if len(alike) > 1 {
			objection.Message += fmt.Sprintf("; %d members have it", len(alike))
		}
		// A setting that most members have is a template's, for when a member is used by itself.
		isConvention := inRoot == nil && len(alike) > 1 && 2*len(alike) > len(w.locals[1:])
		switch {
		case tomltree.Equal(inRoot, n), isEmptyList(n):
			objection.Weight = project.Harmless
			objection.Help = "remove it; that changes nothing"
		case isConvention, n.Key == "required-version":
			objection.Weight = project.Harmless
		}
		found.add(project.IgnoredSettings, objection)
	}
}

func isEmptyList(n *tomltree.Node) bool { return n.Kind == tomltree.Array && n.Len() == 0 }

// reviewConflictNames objects to an extra or a group in "conflicts" that a member does not have.
func reviewConflictNames(l *local, found *faults) {
	if l.faults.on(project.InvalidSettings) != nil { // the items may be malformed
		return
	}
	for set := range l.table.Get("conflicts").Children() {
		for table := range set.Children() {
			it := itemIn(table, l.Package())
			member := l.workspace.byName[it.pkg]
			isUnknown := member == nil || member.isDynamic()
			if isUnknown || it.group.Kind == project.Main || member.lowered().byGroup[it.group] != nil {
				continue
			}
			objection := project.Objection{
				At: firstKey(table, "extra", "group").Span,
				Message: fmt.Sprintf("%s has no %s %q, so this item has no effect",
					member.Name.Value, it.group.Kind, it.group.Name),
				Help: "correct the name, or remove the item",
			}
			if nearest := l.Nearest(it.group.Name, slices.Concat(member.extras, member.groupNames())); nearest != "" {
				objection.Help = fmt.Sprintf("replace it with %q", nearest)
			}
			found.add(project.IgnoredSettings, objection)
		}
	}
}
