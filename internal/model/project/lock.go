package project

import (
	"errors"
	"fmt"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
)

// LockOnDisk is the result of reading a lock file.
type LockOnDisk struct {
	Exists bool
	Lock   *lockfile.Lock
	// SyntaxError is the project's fault and becomes a finding, while readError is a failure of this tool.
	SyntaxError *lockfile.UnreadableError
	readError   error
}

// ReadLock reads the lock file that a manager would use for the project.
func (p *Project) ReadLock(manager Manager) *LockOnDisk {
	path := manager.LockPath(p)
	if !p.mayExist(path) {
		return &LockOnDisk{}
	}
	l := p.loader
	l.mutex.Lock()
	if l.lastLockPath != path {
		l.lastLockPath = path
		l.lastLock = sync.OnceValue(func() *LockOnDisk { return readLock(l.files, path, manager.LockFormat()) })
	}
	read := l.lastLock
	l.mutex.Unlock()
	return read()
}

// mayExist is true for a file that cannot be examined, so that reading it reports why.
func (p *Project) mayExist(path string) bool {
	if path == "" {
		return false
	}
	_, err := p.Files().Stat(path)
	return !fsys.Absent(err) && !errors.Is(err, errors.ErrUnsupported)
}

func readLock(files fsys.Source, path string, format lockfile.Format) *LockOnDisk {
	file := &LockOnDisk{Exists: true}
	data, err := files.ReadFile(path, lockfile.MaxSize)
	if err == nil {
		err = file.parse(data, format)
	}
	if err != nil {
		file.readError = fmt.Errorf("cannot read %s: %w", path, err)
	}
	return file
}

// parse returns an error only if the file is over a limit. A file of an unknown version is just not checked.
func (f *LockOnDisk) parse(data []byte, format lockfile.Format) error {
	lock, err := format.Parse(data)
	if _, isOverLimit := errors.AsType[lockfile.LimitError](err); isOverLimit {
		return err
	}
	f.SyntaxError, _ = errors.AsType[*lockfile.UnreadableError](err)
	f.Lock = lock
	return nil
}

// LockPath returns the path of the project's lock file, or "" if it cannot have one.
func (p *Project) LockPath() string { return p.Manager.LockPath(p) }

// LockIsFresh reports whether there is a lock file that the manager accepts for this manifest.
func (p *Project) LockIsFresh() bool {
	if p.lockIsFresh == nil {
		p.lockIsFresh = new(p.Lock != nil && p.Manager.AcceptsLock(p))
	}
	return *p.lockIsFresh
}

// LockFormats returns the formats of all lock files that the project has. A team may keep several up to date.
func (p *Project) LockFormats() []lockfile.Format {
	return Derived(p, func(p *Project) []lockfile.Format {
		if p.IsScript() && p.HasLock {
			return []lockfile.Format{p.Manager.LockFormat()}
		}
		var formats []lockfile.Format
		for _, manager := range p.loader.managers.Locking {
			if p.Exists(manager.LockPath(p)) {
				formats = append(formats, manager.LockFormat())
			}
		}
		return formats
	})
}
