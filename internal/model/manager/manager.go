// Package manager detects which tool manages a project. Each tool's behaviour is in a package below this one.
package manager

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/poetry"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// NewLoader returns a loader that reads from files and knows every supported package manager.
func NewLoader(files fsys.Source) *project.Loader {
	return project.NewLoader(files, standard.Manager{}, detect)
}

func detect(m *manifest.Manifest, hasLock func(lockfile.Format) bool) project.Manager {
	if project.IsSemVer(m) {
		return standard.Manager{}
	}
	if m.UsesPoetry || hasLock(poetry.Manager{}.LockFormat()) {
		return poetry.Manager{}
	}
	return standard.Manager{}
}

// LockFiles returns the names of the lock files that are read.
func LockFiles() []string { return []string{poetry.LockFileName} }

// IsLockFile reports whether a file name is one of [LockFiles].
func IsLockFile(name string) bool { return slices.Contains(LockFiles(), name) }
