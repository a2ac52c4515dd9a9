package uv

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// installation is how a directory is installed. Its values are the keys of uv.lock.
type installation string

const (
	editable  installation = "editable"
	directory installation = "directory"
	// virtual means that only its dependencies are installed.
	virtual installation = "virtual"
)

// installation returns how a member is installed.
func (l *local) installation() installation {
	s := l.workspace.required[l.Package()]
	switch {
	case !l.isPackage(s != nil):
		return virtual
	case s != nil && isFalse(s.table.Get("editable")):
		return directory
	}
	return editable
}

// findRequiredMembers reads the root's sources and then each member's, by name. For each member the last one counts.
func (w *workspace) findRequiredMembers() {
	w.required = map[string]*source{}
	owners := []*local{w.root}
	for _, name := range slices.Sorted(maps.Keys(w.byName)) {
		owners = append(owners, w.byName[name])
	}
	for _, owner := range owners {
		for _, name := range slices.Sorted(maps.Keys(owner.sources)) {
			for _, s := range owner.sources[name].sources {
				if s.kind == workspaceSource && isTrue(s.value) && name != owner.Package() {
					w.require(name, s)
				}
			}
		}
	}
}

func (w *workspace) require(name string, s *source) {
	earlier := w.required[name]
	w.required[name] = s
	if earlier == nil {
		return
	}
	first, second := earlier.table.Get("editable"), s.table.Get("editable")
	if first == nil || second == nil || first.Text == second.Text {
		return
	}
	w.faults.add(project.WorkspaceLayout, project.Objection{
		At: cmp.Or(w.root.settingAt("workspace"), w.root.FirstTable()), Weight: project.Fatal,
		Message: fmt.Sprintf("the member %s is required with both editable = true and editable = false", name),
		Help:    "use the same value in all its sources",
		Related: append(remarkIn(earlier.owner, first.Span, "one value"),
			remarkIn(s.owner, second.Span, "the other")...),
	})
}
