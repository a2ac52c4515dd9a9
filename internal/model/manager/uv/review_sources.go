package uv

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// reviewSourceScopes requires that the extra or the group of a source exists, and lists the package.
func reviewSourceScopes(l *local, found *faults) {
	if l.isDynamic() || l.lowered().isPartial() || !l.hasProject() {
		return
	}
	for key := range l.table.Get("sources").Children() {
		name := pkgname.Normalize(key.Key)
		list := l.sources[name]
		if list == nil || list.key != key || l.lowering().sourcesOf(name) == nil {
			continue
		}
		for _, s := range list.sources {
			if s.only != (project.Group{}) && !l.listsFor(s, name) {
				found.add(project.SourceSettings, l.describeScope(key.Key, s))
			}
		}
	}
}

// listsFor reports whether the extra or the group of a source lists a package.
func (l *local) listsFor(s *source, name string) bool {
	names := []string{s.only.Name}
	if s.only.Kind == project.Development {
		names = append(names, l.includedGroups(s.only.Name)...)
	}
	for e := range l.entries() {
		group := project.GroupOf(e.List)
		isInGroup := group.Kind == s.only.Kind && slices.Contains(names, group.Name)
		if e.Package == name && (isInGroup || group.Kind == project.Main && s.isFor(e, group)) {
			return true
		}
	}
	return false
}

func (l *local) describeScope(name string, s *source) project.Objection {
	objection := project.Objection{
		At: firstKey(s.table, "extra", "group").Span, Dependency: name, Weight: project.Fatal,
		Message: fmt.Sprintf("this source is for %s, which does not list %s", s.only, name),
		Help:    fmt.Sprintf("add %s to %s, or remove the source", name, s.only),
	}
	if l.lowered().byGroup[s.only] == nil {
		known := l.extras
		if s.only.Kind == project.Development {
			known = l.groupNames()
		}
		objection.Message = fmt.Sprintf("this source is for %s, which does not exist", s.only)
		objection.Help = "correct the name, or remove the source"
		if nearest := l.Nearest(s.only.Name, known); nearest != "" {
			objection.Help = fmt.Sprintf("replace it with %q", nearest)
		}
	}
	return objection
}

// reviewSourceUses checks each source that some requirement uses. uv does not look at the others.
func reviewSourceUses(l *local, found *faults) {
	checked := map[*manifest.Entry]bool{}
	for group, r := range l.requirements() {
		if r.isUnknown {
			continue
		}
		isSelf := r.Package == l.Package() && group.Installs()
		if l.memberNamed(r.Package) != nil && !isSelf {
			if !checked[r.Entry] && !checkMemberSource(l, group, r, found) {
				checked[r.Entry] = true
			}
			continue
		}
		// uv looks at all sources of an entry, even those whose markers rule them out.
		if list := l.lowering().sourcesOf(r.Package); list != nil {
			for _, s := range list.sources {
				if s.isFor(r.Entry, group) {
					checkSource(l, l.lowering().withSource(*r.Dependency, s), found)
				}
			}
		}
	}
}

// checkMemberSource reports whether a requirement on another member takes it from the workspace.
func checkMemberSource(l *local, group project.Group, r requirement, found *faults) bool {
	name := r.Entry.Name.Value
	list := l.lowering().sourcesOf(r.Package)
	if list == nil {
		if l.sources[r.Package] != nil || l.workspace.root.sources[r.Package] != nil { // no-sources is set
			return true
		}
		help := fmt.Sprintf("add %s = { workspace = true } to [tool.uv.sources]", tomltree.QuoteKey(name))
		found.add(project.WorkspaceLayout, project.Objection{
			At: r.Entry.Span, Dependency: name, Weight: project.Fatal, Help: help,
			Message: fmt.Sprintf("%s is a member of the workspace, so uv requires a source that says so", name),
		})
		return false
	}
	for _, s := range list.sources {
		if s.isFor(r.Entry, group) && (s.kind != workspaceSource || !isTrue(s.value)) {
			r.source = s
			l.rejectOrigin(found, project.WorkspaceLayout, r, project.Objection{
				Message: fmt.Sprintf("%s is a member of the workspace, so uv does not accept another source for it",
					name),
				Help: "replace the source with { workspace = true }",
			})
			return false
		}
	}
	return true
}

func checkSource(l *local, r requirement, found *faults) {
	s, name := r.source, r.Entry.Name.Value
	lacksMember := s.kind == workspaceSource && isTrue(s.value) && l.memberNamed(r.Package) == nil
	var objection project.Objection
	switch {
	case s.kind == indexSource && r.index == nil && !l.workspace.hasUnknownRoot:
		objection = l.describeUnknownIndex(s)
	case s.kind == urlSource && strings.Contains(s.value.Text, "#"):
		objection.Message = fmt.Sprintf(`the URL of %s has a fragment after "#", which uv rejects in a source`, name)
		objection.Help = `remove it; a subdirectory goes in its own key, as in subdirectory = "…"`
	case s.kind == urlSource && !isArchive(s.value.Text):
		objection.Message = fmt.Sprintf("the URL of %s does not name a wheel or a source archive", name)
		objection.Help = "for a git repository, use the key git in place of url"
	case s.kind == workspaceSource && isFalse(s.value):
		objection.Message = "uv does not support workspace = false"
		objection.Help = "remove the source"
	case lacksMember && (l.isDetached || isListedFromAfar(l.Project)):
		objection.Message = fmt.Sprintf("%s has workspace = true, but uv does not read this manifest as a member, "+
			"because the nearest manifest above it is not the root", name)
		objection.Help = "use a path source, or move this project"
	case lacksMember:
		if l.workspace.isPartial || !l.SeesFiles() || l.workspace.lacksCheckout(r.Package) {
			return
		}
		objection.Message = fmt.Sprintf("%s has workspace = true, but is not a member of the workspace", name)
		objection.Help = "add its folder to members in [tool.uv.workspace], or use another source"
		if nearest := l.Nearest(r.Package, slices.Sorted(maps.Keys(l.workspace.byName))); nearest != "" {
			objection.Help = fmt.Sprintf("did you mean the member %s?", nearest)
		}
		if locked := l.workspace.lock().localNamed(r.Package); locked != nil {
			l.workspace.allowForSubmodule(l.workspace.root.resolve(locked.path), &objection)
		}
	default:
		return
	}
	l.rejectOrigin(found, project.SourceSettings, r, objection)
}

func (l *local) describeUnknownIndex(s *source) project.Objection {
	var names []string
	declared := slices.Concat(l.indexes, l.workspace.root.indexes)
	for _, x := range declared {
		names = append(names, x.name)
	}
	objection := project.Objection{
		Message: fmt.Sprintf("the index %s is not declared", redact.Quote(s.value.Text)),
		Help:    "declare it in a [[tool.uv.index]] with its name and url",
	}
	isNamed := func(n *tomltree.Node) bool { return n.Get("name").String() == s.value.Text }
	file := settingsFileBeside(l.workspace.root.Project)
	nearest := l.Nearest(s.value.Text, names)
	// A private package must not come from PyPI because of a guess.
	isPlain := suggest.IsTypo(s.value.Text, nearest) && !declared[slices.Index(names, nearest)].isAt(pypiURL)
	switch {
	case file != nil && slices.ContainsFunc(oneOrMany(file.document.Root.Get("index")), isNamed):
		objection.Message = fmt.Sprintf("the index %s is declared only in uv.toml, where a source cannot use it",
			redact.Quote(s.value.Text))
		objection.Help = "move it to a [[tool.uv.index]] in pyproject.toml"
	case nearest != "" && !isPlain:
		objection.Message += fmt.Sprintf("; did you mean %q?", nearest)
	case nearest != "":
		objection.Help = fmt.Sprintf("replace it with %q", nearest)
		if s.owner == l.config {
			objection.Remedy = edit.For(l.Project).Rewrite(textOf(s.value), nearest)
		}
	}
	return objection
}

// isUnplaced reports whether no need on a package gives it a source that uv would use for n too.
func isUnplaced(n *need, same []*need) bool {
	return !slices.ContainsFunc(same, func(other *need) bool {
		// The parts of one entry are solved apart. Other needs may share a solve whatever their markers.
		isApart := other.Entry == n.Entry || other.source != nil && !isPossible(other.source.when.And(n.When)) &&
			slices.ContainsFunc(same, func(part *need) bool {
				return part.Entry == n.Entry && part.source == other.source
			})
		return other.Origin.IsSet() && (other == n || !isApart)
	})
}

// reviewIndexless objects to a package without a source if an explicit default index leaves nowhere to look for it.
func reviewIndexless(l *local, found *faults) {
	root := l.workspace.root
	hasOther := firstKey(root.table, "extra-index-url", "find-links") != nil
	isSearched := func(x *index) bool { return !x.isExplicit }
	isDefault := func(x *index) bool { return x.isDefault }
	turnsOffPyPI := root.settings() == root.table && slices.ContainsFunc(root.indexes, isDefault)
	if !turnsOffPyPI || hasOther || slices.ContainsFunc(root.indexes, isSearched) {
		return
	}
	needs := slices.Collect(l.workspace.graph().needs())
	for _, same := range project.GroupBy(needs, func(n *need) string { return n.Package }, 1) {
		i := slices.IndexFunc(same, func(n *need) bool {
			return n.entrance().owner == l && n.Group.Installs() && isUnplaced(n, same)
		})
		if i < 0 || l.workspace.byName[same[0].Package] != nil {
			continue
		}
		e := same[i].Entry
		found.add(project.SourceSettings, project.Objection{
			At: same[i].entrance().Entry.Span, Dependency: e.Name.Value, Weight: project.Fatal,
			Message: fmt.Sprintf("uv has no index to look for %s in, because the default index is explicit",
				e.Name.Value),
			Help: "remove explicit = true from the default index, or give the package a source",
		})
	}
}
