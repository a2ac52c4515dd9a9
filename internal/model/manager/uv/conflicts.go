package uv

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// FindConflicts reports the clashes of the workspace in which the project has a part. The root has a part in all.
func (Manager) FindConflicts(p *project.Project, search *project.ConflictSearch) {
	search.CheckBuildRequirements(p.Dependencies)
	l := localOf(p)
	found := l.workspace.clashes()
	if found.found == nil && found.unchecked == nil {
		return
	}
	view := conflictView{project: p, local: l, entries: map[int]*manifest.Entry{}}
	for e := range p.Entries() {
		view.entries[e.Span.Start] = e
	}
	for _, c := range found.found {
		if l.isRoot() || slices.ContainsFunc(c.needs, view.isOwn) {
			search.Add(view.conflictOf(c))
		}
	}
	for _, n := range found.unchecked {
		if view.isOwn(n) {
			p.GiveUpOn(view.dependencyOf(n).Place())
		}
	}
}

// conflictView presents the clashes of a workspace as conflicts of one of its projects.
type conflictView struct {
	project *project.Project
	local   *local
	// entries are the project's, by where they start. The workspace may have its own copies.
	entries map[int]*manifest.Entry
}

func (v conflictView) isOwn(n *need) bool { return n.owner == v.local || n.entrance().owner == v.local }

func (v conflictView) dependencyOf(n *need) *project.Dependency {
	d := n.asFound()
	if n.owner == v.local {
		d.Entry = v.entries[n.Entry.Span.Start]
		return d
	}
	d.From = n.owner.Manifest
	if entrance := n.entrance(); entrance.owner == v.local {
		d.Via = v.entries[entrance.Entry.Span.Start]
		d.Group = entrance.Group
	}
	return d
}

func (v conflictView) conflictOf(c clash) project.Conflict {
	conflict := project.Conflict{Cause: c.cause, Where: c.where}
	for _, n := range c.needs {
		conflict.Dependencies = append(conflict.Dependencies, v.dependencyOf(n))
	}
	// The finding points at the last one, so those of other members come first.
	position := func(d *project.Dependency) int {
		if d.From != nil && d.Via == nil {
			return -1
		}
		return d.Place().Span.Start
	}
	byPosition := func(a, b *project.Dependency) int { return position(a) - position(b) }
	slices.SortStableFunc(conflict.Dependencies, byPosition)
	if position(conflict.Last()) < 0 {
		conflict.At = v.local.FirstTable()
		if member := c.needs[len(c.needs)-1].entrance().list.owner; !member.isRoot() {
			conflict.At = member.pattern.Span
			if !member.isDetached { // by itself, it does not see the other members
				conflict.EchoOf = member.Path
			}
		}
	}
	if conflict.IsTiedToEnvironment() {
		conflict.Witness, _ = project.Witness(c.where)
		conflict.Implausible = project.Impossible(c.where)
	}
	w := v.local.workspace
	// uv does not solve again while the lock file is up to date.
	isLocked := w.lock() != nil && w.lockChanges() == nil
	if isLocked || c.cause == project.SharedAcrossMarkers && w.graph().isOpen {
		conflict.Weight = project.Mild
	}
	if !conflict.Implausible {
		conflict.Advice, conflict.Remedy = v.advise(c)
	}
	return conflict
}

func (v conflictView) advise(c clash) (advice string, remedy *project.Remedy) {
	if n := c.sourceless; n != nil {
		return fmt.Sprintf("%s requires it without a source, so uv gives it both indexes; "+
			"put the sources and the indexes in the root of the workspace, for all members",
			filepath.ToSlash(n.owner.Path)), nil
	}
	if c.cause == project.SharedAcrossMarkers {
		return "uv solves environments apart only if one list has both entries; " +
			"move them into one list, or name the environments in [tool.uv] environments", nil
	}
	first, last := c.needs[0], c.needs[len(c.needs)-1]
	a, b := first.entrance().list, last.entrance().list
	switch {
	case first.Origin.IsDirect() && last.Origin.IsDirect() && first.target != nil && first.target == last.target:
		return "give both sources the same value for editable", nil
	case len(c.needs) > 2 || a == b || !first.Group.Installs() || !last.Group.Installs():
		return "", nil
	case a.owner != b.owner:
		return "uv locks all members of a workspace together; change one entry so that they agree", nil
	case a.group.Kind == project.Main || b.group.Kind == project.Main:
		return "", nil
	}
	set := edit.ConflictSet(a.group, b.group)
	advice = fmt.Sprintf("uv locks all extras and groups together; if these two are never installed together, "+
		"add %s to conflicts in [tool.uv]", set)
	// Two extras are a choice for the user. A group that conflicts would change what "uv sync" accepts.
	areOwnExtras := a.owner == v.local && a.group.Kind == project.Extra && b.group.Kind == project.Extra
	if areOwnExtras && first.entrance().Group == a.group && last.entrance().Group == b.group {
		remedy = edit.For(v.project).DeclareConflict(set)
	}
	return advice, remedy
}
