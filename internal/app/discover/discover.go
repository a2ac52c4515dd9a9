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
	// IsUnreadableFolder means that Path is a directory below Searched, and Err says why it could not be listed.
	IsUnreadableFolder bool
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
			unique[i].IsUnreadableFolder = unique[i].IsUnreadableFolder && found.IsUnreadableFolder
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
	// repositories maps the root of each repository to a func() trackedPaths that reads its index once.
	repositories sync.Map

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
		ignores := gitignore.Above(fsys.Disk{}, fsys.Absolute(path))
		w.walk(dir, scope{argument: dir, ignores: ignores, tracked: w.trackedAround(dir)})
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

// scope is what a directory inherits from those above it.
type scope struct {
	// argument is the directory where the search started.
	argument string
	ignores  *gitignore.Stack
	tracked  func() trackedPaths
	// isIgnored means that git ignores the directory, so that only what it tracks counts there.
	isIgnored bool
}

// walk searches dir, which is the argument or is below it. It skips a virtual environment, unless that is the argument.
func (w *walker) walk(dir string, in scope) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		err = fmt.Errorf("cannot search %s: %w", dir, fsys.Cause(err))
		w.add(Found{Path: dir, Searched: in.argument, Err: err, IsUnreadableFolder: dir != in.argument})
		return
	}
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return e.Name() == name })
	}
	isVirtualEnvironment := has("pyvenv.cfg") || has("conda-meta")
	if isVirtualEnvironment && dir != in.argument {
		return
	}
	w.cache.NoteMissing(dir, slices.DeleteFunc(slices.Clone(w.lookedFor), has))
	if has(".git") { // the patterns of an outer repository do not apply in a nested one
		ignores := gitignore.ForRepository(fsys.Disk{}, fsys.Absolute(dir))
		in = scope{argument: in.argument, ignores: ignores, tracked: w.trackedAround(dir)}
	}
	if has(".gitignore") {
		in.ignores = in.ignores.Extend(fsys.Disk{}, fsys.Absolute(dir), ".gitignore")
	}
	for _, entry := range entries {
		if !isCandidate(entry) {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		below := in
		below.isIgnored = in.isIgnored || in.ignores.Ignores(path, entry.IsDir())
		if below.isIgnored && !in.tracked()[fsys.Absolute(path)] {
			continue
		}
		if entry.IsDir() {
			w.descend(path, below)
		} else {
			w.add(Found{Path: path, Searched: in.argument})
		}
	}
}

// descend walks a subdirectory on another worker if one is free, and otherwise on this one.
// Waiting for a worker could deadlock, because every worker may be waiting here.
func (w *walker) descend(dir string, in scope) {
	search := func() error {
		if err := crash.Run(dir, func() { w.walk(dir, in) }); err != nil {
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
	".mypy_cache", ".pytest_cache", ".ruff_cache",
}

// isCandidate reports whether an entry is a manifest, or a directory that may contain one.
func isCandidate(entry os.DirEntry) bool {
	if entry.IsDir() {
		return !slices.Contains(skippedDirectories, entry.Name())
	}
	return entry.Name() == project.FileName
}
