package cli

import (
	"path/filepath"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/app/changes"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// lockComparer compares each lock file once, however many members of a workspace share it.
type lockComparer struct {
	past *history
	in   *inputs
	// claimed has the absolute paths of the lock files that some manifest has taken on.
	claimed sync.Map
}

// comparedLock is the result for one lock file.
type comparedLock struct {
	changes []changes.LockChange
	// unreadable is its path if it has changed, and one of its versions cannot be read. Otherwise it is "".
	unreadable string
}

// compare takes the current version of a manifest that has been found.
func (c *lockComparer) compare(after *project.Project) comparedLock {
	then := c.past.byPath[after.Path]
	rootPath := after.Path
	if w := after.Manager.Workspace(after); w.IsShared() {
		rootPath = w.Root().Path
	}
	if _, isTaken := c.claimed.LoadOrStore(fsys.Absolute(rootPath), true); isTaken {
		return comparedLock{}
	}
	// The root has the old lock file even if this member is new.
	before := openProject(then.loader, then.manifest(then.FormerPath(rootPath)))
	path := after.LockPath()
	if !after.HasLock {
		path = before.LockPath()
	}
	isUnread := func(p *project.Project) bool { return p.HasLock && p.Lock == nil }
	switch {
	case !isUnread(before) && !isUnread(after):
		return comparedLock{changes: changes.CompareLocks(filepath.ToSlash(path), before, after)}
	case then.hasSameText(path, c.in.cache, lockfile.MaxSize):
		return comparedLock{}
	}
	return comparedLock{unreadable: filepath.ToSlash(path)}
}
