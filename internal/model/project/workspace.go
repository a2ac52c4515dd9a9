package project

import (
	"errors"
	"fmt"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// FileName is the name of a manifest that has a lock or is the target of a path.
const FileName = "pyproject.toml"

// Workspace opens projects, and remembers the packages that their paths lead to.
// It is safe for concurrent use.
type Workspace struct {
	files    fsys.Source
	mutex    sync.Mutex
	packages map[string]func() *Project
	// Locks are large, so only the last is kept: the one that an editor or a fix asks for again.
	lastLock atomic.Pointer[lockFile]
}

// NewWorkspace returns a workspace that takes the files to stay as they are.
func NewWorkspace(source fsys.Source) *Workspace {
	return &Workspace{files: source, packages: map[string]func() *Project{}}
}

type lockFile struct {
	path    string
	exists  bool
	lock    *lockfile.Lock
	damage  error // why Poetry cannot read it
	refusal error // why we cannot
}

// LockPath returns the path of the lock that belongs to a manifest, or "" if it can have none.
func LockPath(manifestPath string) string {
	dir, name := filepath.Split(manifestPath)
	if name != FileName {
		return ""
	}
	return dir + lockfile.FileName
}

// Open works out what m means. With an error about its lock, the project is still usable.
func (w *Workspace) Open(m *manifest.Manifest) (*Project, error) {
	l := w.readLock(LockPath(m.Path))
	p := newProject(m, w, m.UsesPoetry || l.exists && !IsSemVer(m))
	if !p.Poetry {
		return p, nil
	}
	p.HasLock, p.Lock, p.LockError = l.exists, l.lock, l.damage
	return p, l.refusal
}

func (w *Workspace) readLock(path string) *lockFile {
	if last := w.lastLock.Load(); last != nil && last.path == path {
		return last
	}
	l := &lockFile{path: path}
	if path == "" {
		return l
	}
	data, err := w.files.ReadFile(path, lockfile.MaxSize)
	if fsys.Absent(err) || errors.Is(err, errors.ErrUnsupported) {
		return l
	}
	if l.exists = true; err == nil {
		if l.lock, err = lockfile.Parse(data); errors.Is(err, lockfile.ErrUnknownVersion) {
			err = nil
		} else if !errors.Is(err, lockfile.ErrTooDeep) {
			l.damage, err = err, nil
		}
	}
	if err != nil {
		l.refusal = fmt.Errorf("cannot read %s: %w", path, err)
	}
	w.lastLock.Store(l)
	return l
}

// packageIn returns the project in a folder, or nil if it has no manifest that can be read.
func (w *Workspace) packageIn(dir string) *Project {
	w.mutex.Lock()
	load := w.packages[dir]
	if load == nil {
		load = sync.OnceValue(func() *Project {
			path := filepath.Join(dir, FileName)
			data, err := w.files.ReadFile(path, manifest.MaxSize)
			if err != nil {
				return nil
			}
			m, err := manifest.Parse(path, data)
			if err != nil {
				return nil
			}
			return newProject(m, w, m.UsesPoetry)
		})
		w.packages[dir] = load
	}
	w.mutex.Unlock()
	return load()
}

// SeesFiles reports whether the files around the project can be looked at.
func (p *Project) SeesFiles() bool {
	_, blind := p.workspace.files.(fsys.Nowhere)
	return !blind
}
