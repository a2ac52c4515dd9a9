package lsp

import (
	"io/fs"
	"os"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/rules"
)

// workspace caches what was read from disk for the open manifests: lock files, configuration and path dependencies.
// It records every path that is accessed, so that it can tell when the cache is out of date.
type workspace struct {
	// accessed holds the state of each path when it was first accessed, or nil if it did not exist.
	accessed map[string]fs.FileInfo
	// listed has the directories whose entries were read.
	listed  map[string]bool
	cache   *fsys.Cache
	linter  *rules.Linter
	loader  *project.Loader
	configs *config.Finder
	// nowhere is for the documents on other machines.
	nowhere *workspace
}

// newWorkspace takes the texts that stand in for files on disk, by absolute path.
func newWorkspace(buffers map[string]string) *workspace {
	w := &workspace{accessed: map[string]fs.FileInfo{}, listed: map[string]bool{}, nowhere: &workspace{}}
	w.readFrom(fsys.Overlay(w, buffers))
	w.nowhere.readFrom(fsys.Nowhere{})
	return w
}

func (w *workspace) readFrom(files fsys.Source) {
	w.cache = fsys.NewCache(files)
	w.linter = rules.NewLinter(w.cache)
	w.loader = manager.NewLoader(w.cache)
	w.configs, _ = config.NewFinder(w.cache, "") // it can only fail for an explicit configuration file
}

// around returns the workspace that has the files around a document.
func (w *workspace) around(d *document) *workspace {
	if d.isRemote {
		return w.nowhere
	}
	return w
}

// project opens a document's manifest. An unreadable lock file is already a diagnostic, so it is ignored here.
func (w *workspace) project(d *document) *project.Project {
	p, _ := w.around(d).loader.Open(d.manifest)
	return p
}

func (w *workspace) Stat(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	if _, known := w.accessed[path]; !known {
		w.accessed[path] = info
	}
	return info, err
}

func (w *workspace) ReadFile(path string, limit int) ([]byte, error) {
	if _, err := w.Stat(path); err != nil {
		return nil, fsys.Cause(err)
	}
	return fsys.Disk{}.ReadFile(path, limit)
}

// ReadDir also records the directory's modification time, which changes when an entry is added or removed.
func (w *workspace) ReadDir(path string) ([]fs.DirEntry, error) {
	if _, err := w.Stat(path); err != nil {
		return nil, fsys.Cause(err)
	}
	w.listed[path] = true
	return os.ReadDir(path)
}

// changed reports whether any accessed path has been created, modified or deleted since.
func (w *workspace) changed() bool {
	for path, before := range w.accessed {
		now, _ := os.Stat(path)
		if !sameState(before, now, w.listed[path]) {
			return true
		}
	}
	return false
}

func sameState(before, now fs.FileInfo, wasListed bool) bool {
	if before == nil || now == nil {
		return before == nil && now == nil
	}
	if now.IsDir() && !wasListed {
		return true // only its existence matters
	}
	return os.SameFile(before, now) && now.Size() == before.Size() && now.ModTime().Equal(before.ModTime())
}
