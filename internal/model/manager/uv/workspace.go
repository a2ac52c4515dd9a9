package uv

import (
	"fmt"
	"path/filepath"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// workspace is the projects that uv locks together. A project outside any workspace has one to itself.
// It is shared by all its members, and is safe for concurrent use.
type workspace struct {
	root *local
	// locals has the root, whether or not it has a [project], and then the other members.
	locals []*local
	byName map[string]*local
	byDir  map[string]*local
	// required has the source that counts for each member that another one takes with workspace = true.
	required map[string]*source
	// pythons are those that all members support.
	pythons marker.Marker
	// isPartial means that some members may be missing, because they cannot be read.
	isPartial bool
	// hasUnknownRoot means that the manifest above cannot be read, and may have sources and indexes for this one.
	hasUnknownRoot bool
	// faults are about the layout, and have their places in the root's manifest.
	faults faults

	rivals      func() rivals
	graph       func() *graph
	clashes     func() clashes
	lock        func() *lockContent
	lockChanges func() []change
	lockGraph   func() *lockgraph.Graph
	submodules  func() []string
	solved      func() *solved
}

// local is a manifest within its workspace.
type local struct {
	*config
	workspace *workspace
	// pattern is the glob that makes it a member, or nil for the root.
	pattern *tomltree.Node
	// isDetached means that another manifest lies between it and the root, or that it is outside the root.
	// It is locked with the workspace, but is read as if it were not a member.
	isDetached bool

	lowered func() *lists
	profile func() *profile
	// whyUnreadable returns the first thing that makes uv stop when it reads the manifest, or nil.
	whyUnreadable func() *project.Objection
	// ownFaults are those that have their cause in this manifest.
	ownFaults func() faults
}

func (l *local) isRoot() bool { return l == l.workspace.root }

func (l *local) lowering() lowering {
	if l.isDetached {
		return lowering{own: l.config, root: l.config}
	}
	return lowering{own: l.config, root: l.workspace.root.config}
}

// memberNamed returns the member that the manifest can require with workspace = true, or nil.
func (l *local) memberNamed(name string) *local {
	if l.isDetached && name != l.Package() {
		return nil
	}
	return l.workspace.byName[name]
}

// localOf returns a project's place in its workspace. It must not be called while the project is being opened.
// The result may be for another reading of the same text, so its entries are to be matched by their places.
func localOf(p *project.Project) *local { return project.Derived(p, findLocal) }

func findLocal(p *project.Project) *local {
	root, dir := rootOf(p), dirOf(p)
	isAlone := root == p && configOf(p).members == nil
	if !isAlone && p.Beside(project.FileName) != "" {
		// The workspace is read once, unless this text differs from the file, as in an editor.
		if saved := p.ProjectIn(dir); saved != nil && saved.Source == p.Source {
			asSaved := func(root *project.Project) *workspace { return newWorkspace(root, nil) }
			shared := project.Derived(rootOf(saved), asSaved)
			if l := shared.byDir[dir]; l != nil {
				return l
			}
		}
	}
	return newWorkspace(root, p).byDir[dir]
}

// newWorkspace reads the members of a root. edited takes the place of the manifest in its directory, and may be nil.
func newWorkspace(root, edited *project.Project) *workspace {
	w := &workspace{byName: map[string]*local{}, byDir: map[string]*local{}, pythons: marker.Always()}
	w.root = w.add(configOf(root), nil)
	w.findMembers(edited)
	w.checkAbove()
	w.findRequiredMembers()
	w.rivals = sync.OnceValue(w.findRivals)
	w.graph = sync.OnceValue(w.buildGraph)
	w.clashes = sync.OnceValue(w.findClashes)
	w.lock = sync.OnceValue(func() *lockContent { return contentOf(root.ReadLock(Manager{}).Lock) })
	w.submodules = sync.OnceValue(w.findSubmodules)
	w.solved = sync.OnceValue(w.findSolved)
	w.lockChanges = sync.OnceValue(w.compareWithLock)
	w.lockGraph = sync.OnceValue(w.buildLockGraph)
	return w
}

func (w *workspace) add(c *config, pattern *tomltree.Node) *local {
	l := &local{config: c, workspace: w, pattern: pattern}
	if pattern != nil {
		_, isBelow := fsys.Within(w.root.dir, c.dir)
		l.isDetached = !isBelow || nearestAbove(c.Project, c.dir, w.root.dir) != nil
	}
	l.lowered = sync.OnceValue(l.lowerWithDestinations)
	l.profile = sync.OnceValue(l.findProfile)
	l.whyUnreadable = sync.OnceValue(l.findWhyUnreadable)
	l.ownFaults = sync.OnceValue(l.findOwnFaults)
	w.locals = append(w.locals, l)
	w.byDir[c.dir] = l
	if name := c.Package(); c.hasProject() && name != "" && w.byName[name] == nil {
		w.byName[name] = l
	}
	w.narrowPythons(l)
	return l
}

func (w *workspace) narrowPythons(l *local) {
	shared := w.pythons.And(l.pythons())
	if !shared.IsEmpty() {
		w.pythons = shared
		return
	}
	if l.pattern == nil {
		return
	}
	w.faults.add(project.PythonRanges, project.Objection{
		At: l.pattern.Span, Weight: project.Fatal,
		Message: fmt.Sprintf(
			"the member %s supports only %s, but the rest of the workspace only %s, so uv cannot lock it",
			l.Name.Value, l.pythons().Describe(), w.pythons.Describe()),
		Help:    "change requires-python so that all members share a Python version, or exclude that member",
		Related: remarkIn(l.config, l.RequiresPython.Span, "its Python range"),
	})
}

// localIn returns the project in an absolute directory: a member, or one in a workspace of its own. It may be nil.
func (w *workspace) localIn(dir string) *local {
	if member := w.byDir[dir]; member != nil && !member.IsScript() {
		return member
	}
	if p := w.root.ProjectIn(dir); p != nil && p.Document.Root != nil {
		return localOf(p)
	}
	return nil
}

// targetOf returns the project that a requirement of l points to, whatever its name, or nil.
func (l *local) targetOf(r requirement) *local {
	switch {
	case r.Origin.Kind == project.Path:
		return l.workspace.localIn(filepath.Join(r.Origin.Location, r.Origin.Subdirectory))
	case r.Origin.Kind != project.Member:
		return nil
	case r.Origin.Location == "":
		return l.memberNamed(r.Package)
	}
	if otherRoot := l.workspace.localIn(r.source.owner.resolve(r.Origin.Location)); otherRoot != nil {
		return otherRoot.workspace.byName[r.Package]
	}
	return nil
}
