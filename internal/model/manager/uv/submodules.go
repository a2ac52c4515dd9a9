package uv

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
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
	for _, locked := range w.lock().localPackages() {
		if locked.name == name {
			return w.isSubmodule(w.root.resolve(locked.path))
		}
	}
	// Without the lock file's word, it could be in any submodule that a pattern reaches.
	return slices.ContainsFunc(w.root.members, func(p pattern) bool {
		return w.isSubmodule(filepath.Join(p.base, filepath.Join(p.parts...))) ||
			slices.ContainsFunc(w.submodules(), func(dir string) bool { return p.includes(dir) && w.isSubmodule(dir) })
	})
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
