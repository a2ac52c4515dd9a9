package project

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
)

// LockGraph returns the graph of the lock file, or nil if there is none that can be read.
func (p *Project) LockGraph() *lockgraph.Graph {
	if p.Lock == nil {
		return nil
	}
	return p.Manager.LockGraph(p)
}

// Owns reports whether a start is one of the project's own needs, and not that of another member. It accepts nil.
func (p *Project) Owns(start *lockgraph.Start) bool {
	if start == nil || start.Owner.Source != p.Source {
		return false
	}
	return start.Owner.Path == p.Path || fsys.Absolute(start.Owner.Path) == fsys.Absolute(p.Path)
}

// ObjectionAt returns an objection without text at the entry where a chain starts. If
// another member has that entry, the objection is an echo of that member's own.
func (p *Project) ObjectionAt(chain lockgraph.Chain) Objection {
	objection := Objection{At: p.FirstTable()}
	switch start := chain.Start(); {
	case start == nil:
	case !p.Owns(start):
		objection.EchoOf = start.Owner.Path
		if start.Entry != nil {
			objection.Related = []Remark{{In: start.Owner, At: start.Entry.Span, Message: "leads to it"}}
		}
	case start.Entry != nil:
		objection.At = SpanOf(start.Entry)
		objection.Dependency = start.Entry.Name.Value
	}
	return objection
}

// LockList returns the list that stands for the group in a lock file.
func (g Group) LockList() lockfile.List {
	switch g.Kind {
	case Extra:
		return lockfile.List{Kind: lockfile.Extra, Name: g.Name}
	case Development:
		return lockfile.List{Kind: lockfile.Group, Name: g.Name}
	}
	return lockfile.List{}
}

// GroupOfList is the inverse of [Group.LockList].
func GroupOfList(list lockfile.List) Group {
	switch list.Kind {
	case lockfile.Extra:
		return Group{Kind: Extra, Name: list.Name}
	case lockfile.Group:
		return Group{Kind: Development, Name: list.Name}
	}
	return MainGroup()
}

// IsWorkspaceRoot reports whether the project is the root of a workspace, and not its only member.
func (p *Project) IsWorkspaceRoot() bool {
	w := p.Manager.Workspace(p)
	return w.IsShared() && fsys.Absolute(w.Root().Path) == fsys.Absolute(p.Path)
}

// IsLockedWith reports whether a name is that of the project, or of another member of its workspace.
func (p *Project) IsLockedWith(name string) bool {
	w := p.Manager.Workspace(p)
	isNamed := func(member *Project) bool { return member.Package() == name }
	return isNamed(p) || w != nil && slices.ContainsFunc(w.Members, isNamed)
}

// CappedBy names what has the constraint of a cap. withOwner says to name the member that has an entry.
func CappedBy(c lockgraph.Cap, withOwner bool) string {
	switch {
	case c.Rule != nil && c.Rule.Overrides:
		return Group{Kind: Overrides, Name: allOverrides}.String()
	case c.Rule != nil:
		return Group{Kind: Constraints}.String()
	case c.Link.From != nil:
		return c.Link.From.String()
	}
	list := GroupOfList(c.Link.List).String()
	if name := c.Link.Start.Project(); withOwner && name != "" {
		return list + " of " + name
	}
	return list
}
