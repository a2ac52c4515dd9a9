// Package discover finds the manifests that paths stand for.
package discover

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/gitignore"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Found is a manifest, or a path that could not be searched if Err is set.
type Found struct {
	Path string
	// Named means that the user passed this file or one that belongs to it, rather than a directory that contains it.
	Named bool
	// Searched is the directory whose search found it, or the current one for a file that was named.
	Searched string
	Err      error
}

// Manifests returns each manifest once, sorted by path. It records in cache which
// of the files that will be looked for are missing, which saves a system call for each.
func Manifests(paths []string, cache *fsys.Cache) []Found {
	w := walker{cache: cache, lookedFor: append(manager.CompanionFiles(), project.FileName, config.FileName, ".git")}
	w.workers.SetLimit(runtime.GOMAXPROCS(0) - 1) // the calling goroutine also walks
	for _, path := range paths {
		w.addArgument(path)
	}
	_ = w.workers.Wait() // errors are in w.found
	slices.SortFunc(w.found, func(a, b Found) int { return strings.Compare(a.Path, b.Path) })
	if len(paths) < 2 {
		return w.found
	}
	return withoutDuplicates(w.found)
}

// withoutDuplicates merges the results that overlapping arguments give for the same file.
func withoutDuplicates(all []Found) []Found {
	var unique []Found
	positions := map[string]int{}
	for _, found := range all {
		absolute := fsys.Absolute(found.Path)
		if i, seen := positions[absolute]; seen {
			unique[i].Named = unique[i].Named || found.Named
			if len(fsys.Absolute(found.Searched)) > len(fsys.Absolute(unique[i].Searched)) {
				unique[i].Searched = found.Searched // the nearer one shows better what the user wants
			}
			continue
		}
		positions[absolute] = len(unique)
		unique = append(unique, found)
	}
	return unique
}

type walker struct {
	cache *fsys.Cache
	// lookedFor are the names that the linter and the configuration look for in a directory.
	lookedFor []string
	workers   errgroup.Group

	mutex sync.Mutex // guards found
	found []Found
}

func (w *walker) add(found Found) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.found = append(w.found, found)
}

func (w *walker) addArgument(path string) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		w.add(Found{Path: path, Named: true, Err: fmt.Errorf("cannot read %s: %w", path, fsys.Cause(err))})
	case info.IsDir():
		dir := filepath.Clean(path)
		w.walk(dir, dir, gitignore.Above(fsys.Disk{}, fsys.Absolute(path)))
	case slices.Contains(manager.CompanionFiles(), filepath.Base(path)):
		w.add(Found{Path: filepath.Join(filepath.Dir(path), project.FileName), Named: true, Searched: "."})
	default:
		w.add(Found{Path: scriptFor(filepath.Clean(path), w.cache), Named: true, Searched: "."})
	}
}

// scriptFor returns the script whose lock file is at path, and otherwise path itself.
func scriptFor(path string, files fsys.Source) string {
	script, isLock := manager.ScriptOfLock(path)
	if !isLock {
		return path
	}
	if tomltree.HasScriptExtension(script) {
		return script
	}
	if data, err := files.ReadFile(script, manifest.MaxSize); err == nil && tomltree.HasBlock(string(data)) {
		return script
	}
	return path
}

// walk searches dir, which is argument or is below it. It skips a virtual environment, unless that is the argument.
func (w *walker) walk(argument, dir string, ignores *gitignore.Stack) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		w.add(Found{Path: dir, Err: fmt.Errorf("cannot search %s: %w", dir, fsys.Cause(err))})
		return
	}
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return e.Name() == name })
	}
	isVirtualEnvironment := has("pyvenv.cfg") || has("conda-meta")
	if isVirtualEnvironment && dir != argument {
		return
	}
	w.cache.NoteMissing(dir, slices.DeleteFunc(slices.Clone(w.lookedFor), has))
	if has(".git") { // the patterns of an outer repository do not apply in a nested one
		ignores = gitignore.ForRepository(fsys.Disk{}, fsys.Absolute(dir))
	}
	if has(".gitignore") {
		ignores = ignores.Extend(fsys.Disk{}, fsys.Absolute(dir), ".gitignore")
	}
	for _, entry := range entries {
		if !isCandidate(entry) {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		if ignores.Ignores(path, entry.IsDir()) {
			continue
		}
		if entry.IsDir() {
			w.descend(argument, path, ignores)
		} else {
			w.add(Found{Path: path, Searched: argument})
		}
	}
}

// descend walks a subdirectory on another worker if one is free, and otherwise on this one.
// Waiting for a worker could deadlock, because every worker may be waiting here.
func (w *walker) descend(argument, dir string, ignores *gitignore.Stack) {
	search := func() error {
		if err := crash.Run(dir, func() { w.walk(argument, dir, ignores) }); err != nil {
			w.add(Found{Path: dir, Err: err})
		}
		return nil
	}
	if !w.workers.TryGo(search) {
		_ = search() // errors are in w.found
	}
}

// skippedDirectories never contain a manifest of the user's own.
var skippedDirectories = []string{
	".git", ".hg", ".svn", ".venv", ".tox", ".nox", "node_modules", "site-packages", "__pycache__", "__pypackages__",
}

// isCandidate reports whether an entry is a manifest, or a directory that may contain one.
func isCandidate(entry os.DirEntry) bool {
	if entry.IsDir() {
		return !slices.Contains(skippedDirectories, entry.Name())
	}
	return entry.Name() == project.FileName
}
