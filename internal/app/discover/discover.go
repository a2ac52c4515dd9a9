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

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/gitignore"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// Found is a manifest, or with an error a place that could not be searched.
type Found struct {
	Path string
	// Named says that the user gave this very file, or its lock.
	Named bool
	Err   error
}

// Manifests returns each manifest once, sorted by path. It tells cache what the folders that it lists lack.
func Manifests(paths []string, cache *fsys.Cache) []Found {
	w := walker{cache: cache, slots: make(chan struct{}, runtime.GOMAXPROCS(0)-1)}
	for _, path := range paths {
		switch info, err := os.Stat(path); {
		case err != nil:
			w.add(Found{path, true, fmt.Errorf("cannot read %s: %w", path, fsys.Cause(err))})
		case info.IsDir():
			w.walk(filepath.Clean(path), ignoresAbove(fsys.Absolute(path)), true)
		case manager.IsLockFile(filepath.Base(path)):
			w.add(Found{Path: filepath.Join(filepath.Dir(path), project.FileName), Named: true})
		default:
			w.add(Found{Path: filepath.Clean(path), Named: true})
		}
	}
	w.pending.Wait()
	slices.SortFunc(w.found, func(a, b Found) int { return strings.Compare(a.Path, b.Path) })
	if len(paths) < 2 {
		return w.found
	}
	var unique []Found
	index := map[string]int{}
	for _, found := range w.found {
		if i, seen := index[fsys.Absolute(found.Path)]; seen {
			unique[i].Named = unique[i].Named || found.Named
		} else {
			index[fsys.Absolute(found.Path)], unique = len(unique), append(unique, found)
		}
	}
	return unique
}

type walker struct {
	cache   *fsys.Cache
	slots   chan struct{}
	pending sync.WaitGroup
	mutex   sync.Mutex
	found   []Found
}

func (w *walker) add(found Found) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.found = append(w.found, found)
}

func (w *walker) walk(dir string, ignores *ignoreFile, isRoot bool) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		w.add(Found{Path: dir, Err: fmt.Errorf("cannot search %s: %w", dir, fsys.Cause(err))})
		return
	}
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return e.Name() == name })
	}
	if !isRoot && (has("pyvenv.cfg") || has("conda-meta")) {
		return
	}
	w.cache.NoteMissing(dir, slices.DeleteFunc(append(manager.LockFiles(), project.FileName, config.FileName, ".git"), has))
	if has(".git") {
		ignores = repositoryIgnores(fsys.Absolute(dir))
	}
	if has(".gitignore") {
		ignores = ignores.extend(fsys.Absolute(dir), ".gitignore")
	}
	for _, entry := range entries {
		if entry.IsDir() && neverSearched(entry.Name()) || !entry.IsDir() && entry.Name() != project.FileName {
			continue
		}
		switch path := filepath.Join(dir, entry.Name()); {
		case ignores.match(path, entry.IsDir()):
		case !entry.IsDir():
			w.add(Found{Path: path})
		default:
			w.descend(path, ignores)
		}
	}
}

// descend hands a folder to a free processor, or walks it here.
func (w *walker) descend(dir string, ignores *ignoreFile) {
	select {
	case w.slots <- struct{}{}:
		w.pending.Go(func() {
			w.walk(dir, ignores, false)
			<-w.slots
		})
	default:
		w.walk(dir, ignores, false)
	}
}

func neverSearched(name string) bool {
	return slices.Contains([]string{".git", ".hg", ".svn", ".venv", ".tox", ".nox", "node_modules", "site-packages", "__pycache__", "__pypackages__"}, name)
}

// ignoreFile is one file of patterns, with those of the folders above. Nil ignores nothing.
type ignoreFile struct {
	dir      string
	patterns gitignore.Patterns
	outer    *ignoreFile
}

func (f *ignoreFile) extend(dir, name string) *ignoreFile {
	const maxSize = 1 << 20
	data, err := fsys.Disk{}.ReadFile(filepath.Join(dir, name), maxSize)
	if err != nil { // git also goes on without it
		return f
	}
	if patterns := gitignore.Parse(strings.Split(string(data), "\n")); patterns != nil {
		return &ignoreFile{dir, patterns, f}
	}
	return f
}

func (f *ignoreFile) match(path string, isFolder bool) bool {
	for ; f != nil; f = f.outer {
		relative, _ := fsys.Within(f.dir, fsys.Absolute(path))
		if ignored, matched := f.patterns.Match(relative, isFolder); matched {
			return ignored
		}
	}
	return false
}

func repositoryIgnores(root string) *ignoreFile {
	return (*ignoreFile)(nil).extend(root, filepath.Join(".git", "info", "exclude"))
}

// ignoresAbove reads the patterns between the root of the repository and dir. Outside a repository there are none.
func ignoresAbove(dir string) *ignoreFile {
	var above []string
	for {
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
			break
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return nil
		}
		dir, above = parent, append(above, parent)
	}
	ignores := repositoryIgnores(dir)
	for _, folder := range slices.Backward(above) {
		ignores = ignores.extend(folder, ".gitignore")
	}
	return ignores
}
