package uv

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// isSubmodule reports whether an absolute path is in a git submodule, which a checkout often leaves out.
func (w *workspace) isSubmodule(path string) bool {
	return slices.ContainsFunc(w.submodules(), func(dir string) bool {
		_, isWithin := fsys.Within(dir, path)
		return isWithin && !w.root.Exists(filepath.Join(dir, ".git"))
	})
}

// lacksCheckout reports whether a member may be missing only because its submodule is not checked out.
func (w *workspace) lacksCheckout(name string) bool {
	if locked := w.lock().localNamed(name); locked != nil {
		return w.isSubmodule(w.root.resolve(locked.path))
	}
	// Without the lock file's word, it could be in any submodule that a pattern reaches.
	return slices.ContainsFunc(w.root.members, func(p pattern) bool {
		return w.isSubmodule(p.literal()) ||
			slices.ContainsFunc(w.submodules(), func(dir string) bool { return p.includes(dir) && w.isSubmodule(dir) })
	})
}

// mayBeSubmodule reports whether a directory that the lock file has is missing, and there is no repository to say why.
// A copy of the sources lacks the submodules, and may also lack the list of them.
func (w *workspace) mayBeSubmodule(path string) bool {
	isThere := func(l lockedLocal) bool { return w.root.resolve(l.path) == path }
	isLocked := slices.ContainsFunc(w.lock().localPackages(), isThere)
	if !isLocked || w.root.Exists(filepath.Join(path, project.FileName)) {
		return false
	}
	for dir := w.root.dir; !w.root.Exists(filepath.Join(dir, ".git")); dir = filepath.Dir(dir) {
		if dir == filepath.Dir(dir) {
			return true
		}
	}
	return false
}

// allowForSubmodule softens an objection to a missing directory, if that may be a submodule.
func (w *workspace) allowForSubmodule(path string, objection *project.Objection) {
	if w.mayBeSubmodule(path) {
		objection.Weight = project.Mild
		objection.Help = fmt.Sprintf(
			"uv.lock has it in %s; check that out if it is a git submodule, or else correct the path",
			w.relative(path))
	}
}

// findSubmodules returns the absolute paths in the nearest .gitmodules at or above the root.
func (w *workspace) findSubmodules() []string {
	const maxSize = 1 << 20
	for dir := w.root.dir; ; dir = filepath.Dir(dir) {
		data, err := w.root.Files().ReadFile(filepath.Join(dir, ".gitmodules"), maxSize)
		if err == nil {
			return submodulePaths(dir, string(data))
		}
		if dir == filepath.Dir(dir) || w.root.Exists(filepath.Join(dir, ".git")) {
			return nil
		}
	}
}

func submodulePaths(dir, text string) []string {
	var paths []string
	for line := range strings.Lines(text) {
		if key, value, _ := strings.Cut(line, "="); strings.TrimSpace(key) == "path" {
			paths = append(paths, filepath.Join(dir, strings.Trim(value, " \t\r\n\"")))
		}
	}
	return paths
}
