package uv

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/gitignore"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

func (c *config) checkWorkspaceTable() {
	table := c.table.Get("workspace")
	if !c.expect(table, tomltree.Table, project.WorkspaceLayout) {
		return
	}
	keys := []string{"members", "exclude"}
	c.expectKeys(table, keys, "[tool.uv.workspace]", project.WorkspaceLayout)
	for _, key := range keys {
		if !c.expect(table.Get(key), tomltree.Array, project.WorkspaceLayout) {
			continue
		}
		for n := range table.Get(key).Children() {
			if c.expect(n, tomltree.String, project.WorkspaceLayout) && !isValidGlob(n.Text) {
				c.faults.reject(project.WorkspaceLayout, n.Span, redact.Quote(n.Text)+" is not a valid glob",
					`close each "[", and use "**" only as a whole part of the path`)
			}
		}
	}
	c.members = c.patterns("members")
	c.excluded = c.patterns("exclude")
}

// findMembers adds what the root's patterns match. edited is as for [newWorkspace].
func (w *workspace) findMembers(edited *project.Project) {
	root := w.root
	g := &globber{files: root.Files()}
	seen := map[string]bool{root.dir: true}
	for _, p := range root.members {
		dirs := g.expand(p.base, p.parts)
		if edited != nil && p.includes(dirOf(edited)) { // its directory may not exist yet
			dirs = append(dirs, dirOf(edited))
		}
		for _, dir := range dirs {
			isExcluded := slices.ContainsFunc(root.excluded, func(p pattern) bool { return p.excludes(dir) })
			if seen[dir] || isExcluded {
				continue
			}
			seen[dir] = true
			if edited != nil && dir == dirOf(edited) {
				w.admit(configOf(edited), p)
			} else {
				w.inspect(g, dir, p)
			}
		}
	}
	w.isPartial = w.isPartial || g.isPartial || root.members != nil && !root.SeesFiles()
}

// inspect looks at one path that a pattern matches.
func (w *workspace) inspect(g *globber, dir string, p pattern) {
	root := w.root
	if found := root.ProjectIn(dir); found != nil {
		w.admit(configOf(found), p)
		return
	}
	info, err := root.Files().Stat(dir)
	switch {
	case err != nil || !info.IsDir() || strings.HasPrefix(filepath.Base(dir), "."):
		return
	case root.Exists(filepath.Join(dir, project.FileName)): // it cannot be opened, or is over a limit
		w.isPartial = true
	case g.hasFiles(dir, gitignore.Above(g.files, dir)):
		folder := w.relative(dir)
		w.rejectMember(p, fmt.Sprintf("the folder %s matches this pattern, but has no pyproject.toml", folder),
			fmt.Sprintf("add %q to exclude in [tool.uv.workspace], or give the folder a manifest", folder), nil)
	}
}

// admit makes a project a member, if uv does.
func (w *workspace) admit(c *config, p pattern) {
	folder := w.relative(c.dir)
	excludeIt := fmt.Sprintf("add %q to exclude in [tool.uv.workspace]", folder)
	namesake := w.byName[c.Package()]
	switch {
	case isFalse(c.table.Get("managed")):
		return
	case c.Document.Root == nil:
		w.rejectMember(p, fmt.Sprintf("the manifest of the member %s is not valid TOML", folder),
			"correct that manifest", remarkIn(c, c.Document.Invalid.Span, c.Document.Invalid.Message))
		return
	case !c.hasProject():
		w.rejectMember(p, fmt.Sprintf("the member %s has no [project] table", folder), "add one, or "+excludeIt, nil)
		return
	case c.table.Get("workspace") != nil:
		w.rejectMember(p, fmt.Sprintf("the member %s is a workspace itself, which uv does not support", folder),
			"remove its [tool.uv.workspace], or "+excludeIt,
			remarkIn(c, c.table.Get("workspace").Place(), "its own table"))
		return
	case namesake != nil:
		w.rejectMember(p,
			fmt.Sprintf("the members %s and %s are both named %s", w.relative(namesake.dir), folder, c.Package()),
			"rename one of them, or "+excludeIt, remarkIn(c, c.Name.Span, "the second one"))
	}
	w.add(c, p.node)
}

func (w *workspace) rejectMember(p pattern, message, help string, related []project.Remark) {
	w.isPartial = true
	w.faults.add(project.WorkspaceLayout, project.Objection{
		At: p.node.Span, Weight: project.Fatal, Message: message, Help: help, Related: related,
	})
}

// relative returns an absolute path as the root's manifest would write it.
func (w *workspace) relative(path string) string {
	relative, err := filepath.Rel(w.root.dir, path)
	if err != nil {
		return path
	}
	return filepath.ToSlash(relative)
}
