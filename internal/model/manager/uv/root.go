package uv

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// position is where uv finds a project.
type position struct {
	// dir is absolute, and physical is the same folder without symbolic links.
	dir, physical string
	// root is that of its workspace, which may be the project.
	root *project.Project
}

func dirOf(p *project.Project) string { return project.Derived(p, findPosition).dir }

func rootOf(p *project.Project) *project.Project { return project.Derived(p, findPosition).root }

// findPosition tries the path as it is written, which a root may list although it is a symbolic
// link. It then tries the physical one, which is what uv sees when it runs in the project's folder.
func findPosition(p *project.Project) position {
	written := filepath.Dir(fsys.Absolute(p.Path))
	alone := position{dir: written, physical: fsys.Physical(written), root: p}
	if !canJoin(p) {
		return alone
	}
	for _, dir := range slices.Compact([]string{written, alone.physical}) {
		// Only the nearest manifest above counts.
		if above := nearestAbove(p, dir, ""); above != nil && isRoot(above) && configOf(above).hasMemberIn(dir) {
			return position{dir: dir, physical: alone.physical, root: above}
		}
	}
	return alone
}

// canJoin reports whether uv looks for a workspace above the project.
func canJoin(p *project.Project) bool {
	root := p.Document.Root
	isPackage := p.Beside(project.FileName) != "" && root.Get("project") != nil
	return isPackage && p.SeesFiles() && !isRoot(p) && !isFalse(root.Get("tool", "uv", "managed"))
}

func isRoot(p *project.Project) bool { return p.Document.Root.Get("tool", "uv", "workspace") != nil }

// nearestAbove returns the first project above the absolute directory dir and below limit, or nil.
func nearestAbove(p *project.Project, dir, limit string) *project.Project {
	for dir != filepath.Dir(dir) && filepath.Dir(dir) != limit {
		dir = filepath.Dir(dir)
		if found := p.ProjectIn(dir); found != nil {
			return found
		}
	}
	return nil
}

func (c *config) hasMemberIn(dir string) bool {
	includes := func(p pattern) bool { return p.includes(dir) }
	excludes := func(p pattern) bool { return p.excludes(dir) }
	return slices.ContainsFunc(c.members, includes) && !slices.ContainsFunc(c.excluded, excludes)
}

// foldersAround returns the project's folder and those above it, both as they are written and as they are on disk.
func foldersAround(p *project.Project) []string {
	folders := slices.Collect(ancestors(dirOf(p)))
	for dir := range ancestors(project.Derived(p, findPosition).physical) {
		if !slices.Contains(folders, dir) {
			folders = append(folders, dir)
		}
	}
	return folders
}

// isListedFromAfar reports whether a workspace has the project as a member, although another manifest lies between.
func isListedFromAfar(p *project.Project) bool {
	return rootOf(p) == p && slices.ContainsFunc(foldersAround(p)[1:], func(dir string) bool {
		above := p.ProjectIn(dir)
		return above != nil && configOf(above).hasMemberIn(dirOf(p))
	})
}

// brokenManifest is one that cannot be opened, or is not valid TOML.
type brokenManifest struct {
	path string
	// project is nil if it cannot be opened.
	project *project.Project
	// looksLikeRoot means that its text or a lock file next to it points to a uv workspace.
	looksLikeRoot bool
}

// brokenManifestIn takes an absolute directory. It returns nil if that has no manifest, or one that can be read.
func brokenManifestIn(p *project.Project, dir string) *brokenManifest {
	found := p.ProjectIn(dir)
	if found != nil && found.Document.Root != nil || found == nil && !p.HasManifestIn(dir) {
		return nil
	}
	mentionsWorkspace := found != nil && strings.Contains(found.Source, "uv") &&
		strings.Contains(found.Source, "workspace")
	return &brokenManifest{
		path: fsys.Like(p.Path, filepath.Join(dir, project.FileName)), project: found,
		looksLikeRoot: mentionsWorkspace || p.Exists(filepath.Join(dir, LockFileName)),
	}
}

// brokenAbove returns the manifest at which uv stops when it looks for the project's workspace, or nil.
func brokenAbove(p *project.Project) *brokenManifest {
	if !canJoin(p) || rootOf(p) != p {
		return nil
	}
	for _, dir := range foldersAround(p)[1:] {
		if broken := brokenManifestIn(p, dir); broken != nil || p.ProjectIn(dir) != nil {
			return broken
		}
	}
	return nil
}

// checkAbove objects if the workspace may be part of a larger one, whose root cannot be read.
func (w *workspace) checkAbove() {
	broken := brokenAbove(w.root.Project)
	if broken == nil {
		return
	}
	w.isPartial = true
	w.hasUnknownRoot = true
	objection := project.Objection{
		At:     cmp.Or(w.root.Name.Span, w.root.FirstTable()),
		Weight: project.Fatal,
		Message: fmt.Sprintf("uv cannot read %s, where it looks for this project's workspace",
			filepath.ToSlash(broken.path)),
		Help: "make that file readable",
	}
	if above := broken.project; above != nil {
		objection.Help = "correct that manifest"
		objection.EchoOf = above.Path
		objection.Related = remarkIn(configOf(above), above.Document.Invalid.Span, above.Document.Invalid.Message)
	}
	w.faults.add(project.WorkspaceLayout, objection)
}
