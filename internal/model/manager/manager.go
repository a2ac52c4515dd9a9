// Package manager detects which tool manages a project. Each tool's behaviour is in a package below this one.
package manager

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/pdm"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/poetry"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/uv"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// NewLoader returns a loader that reads from files and knows every supported package manager.
// For the result of [Share], it always returns the same loader.
func NewLoader(files fsys.Source) *project.Loader {
	if shared, ok := files.(sharedFiles); ok {
		return shared.loader
	}
	return newLoader(files)
}

func newLoader(files fsys.Source) *project.Loader {
	return project.NewLoader(files, project.Managers{
		Standard: standard.Manager{},
		Locking:  []project.Manager{poetry.Manager{}, uv.Manager{}, pdm.Manager{}},
		Detect:   detect,
	})
}

// sharedFiles carries a loader through the public functions, which take only files.
type sharedFiles struct {
	fsys.Source
	loader *project.Loader
}

// Share returns files that have one loader for all their users, so that a workspace is read once.
// The files must not change while the result is in use.
func Share(files fsys.Source) fsys.Source {
	if _, isShared := files.(sharedFiles); isShared {
		return files
	}
	return sharedFiles{Source: files, loader: NewLoader(files)}
}

// ShareWith is [Share] for the manifests of a run, which can then take each other into account.
func ShareWith(files fsys.Source, run *project.Run) fsys.Source {
	loader := newLoader(files)
	loader.Run = run
	return sharedFiles{Source: files, loader: loader}
}

// ReadDir asks the files that are shared.
func (s sharedFiles) ReadDir(path string) ([]fs.DirEntry, error) { return fsys.List(s.Source, path) }

// detect goes by the tables and the lock files. The build backend counts only if nothing points to another tool.
func detect(p *project.Project) project.Manager {
	if p.IsScript() {
		return uv.ForScript(p.Path)
	}
	if project.IsSemVer(p.Manifest) {
		return standard.Manager{}
	}
	if needsPoetry(p) {
		return poetry.Manager{}
	}
	hasPoetryLock := p.Exists(poetry.Manager{}.LockPath(p))
	hasPDMLock := p.Exists(pdm.Manager{}.LockPath(p))
	if uv.HasSigns(p) && isManagedByUV(p, hasPoetryLock, hasPDMLock) {
		return uv.Manager{}
	}
	switch {
	case hasPoetryLock, p.UsesPoetry && (!hasPDMLock || hasPoetryLists(p)):
		return poetry.Manager{}
	case hasPDMLock, pdm.HasSigns(p):
		return pdm.Manager{}
	}
	return standard.Manager{}
}

// needsPoetry reports whether the main dependencies are in Poetry's table and nowhere else.
func needsPoetry(p *project.Project) bool {
	root := p.Document.Root
	return root.Get("tool", "poetry", "dependencies") != nil && root.Get("project", "dependencies") == nil
}

// isManagedByUV takes a project with signs of uv, and weighs them against those of other tools.
func isManagedByUV(p *project.Project, hasPoetryLock, hasPDMLock bool) bool {
	hasUVLock := p.Exists(uv.Manager{}.LockPath(p))
	if !hasPoetryLock {
		return hasUVLock || !hasPoetryLists(p) && !hasPDMLock
	}
	// A poetry.lock that is out of date, in a project with no lists of Poetry's, was left behind by a move to uv.
	lock := p.ReadLock(poetry.Manager{}).Lock
	isInUse := hasPoetryLists(p) || lock != nil && poetry.IsFresh(lock, p.Document.Root)
	return !isInUse
}

func hasPoetryLists(p *project.Project) bool {
	isPoetrys := func(list *manifest.List) bool { return project.IsPoetryTable(list.Table) }
	return p.Sources != nil || slices.ContainsFunc(p.Lists, isPoetrys)
}

// LockFiles returns the names of the lock files that are known.
func LockFiles() []string { return []string{poetry.LockFileName, uv.LockFileName, pdm.LockFileName} }

// IsLockFile reports whether a file name is one of [LockFiles].
func IsLockFile(name string) bool { return slices.Contains(LockFiles(), name) }

// ScriptOfLock returns the script that a file would be the lock file of. ok is false if its name rules that out.
func ScriptOfLock(path string) (script string, ok bool) {
	return strings.CutSuffix(path, uv.ScriptLockSuffix)
}

// CompanionFiles returns the names of the files that belong to the manifest next to them.
func CompanionFiles() []string { return append(LockFiles(), uv.SettingsFileName) }
