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

// FileName is the name of a manifest that can have a lock file or be the target of a path.
const FileName = "pyproject.toml"

// Detector returns the manager of a manifest. hasLock reports whether a kind of lock file is next to it.
type Detector func(m *manifest.Manifest, hasLock func(lockfile.Format) bool) Manager

// Loader opens projects, and caches the packages that their paths point to.
// It assumes that the files do not change, and is safe for concurrent use.
type Loader struct {
	files    fsys.Source
	standard Manager
	detect   Detector

	mutex    sync.Mutex
	packages map[string]func() *Project // by directory
	// Lock files are large, so only the last one is kept: an editor or a fix asks for it again.
	lastLock atomic.Pointer[lockOnDisk]
}

// NewLoader returns a loader that reads from files. standard is the manager for build requirements.
func NewLoader(files fsys.Source, standard Manager, detect Detector) *Loader {
	return &Loader{files: files, standard: standard, detect: detect, packages: map[string]func() *Project{}}
}

// Open works out what a manifest means. It fails only if the lock file
// exists but cannot be opened or is over a limit, and the project is usable even then.
func (l *Loader) Open(m *manifest.Manifest) (*Project, error) {
	// Detection reads the lock file, so keep it: another goroutine may replace lastLock.
	var file *lockOnDisk
	hasLock := func(format lockfile.Format) bool {
		lockPath := lockPathOf(m.Path, format)
		if file == nil || file.path != lockPath {
			file = l.readLock(lockPath, format)
		}
		return file.exists
	}
	p := newProject(m, l, l.detect(m, hasLock))
	format := p.Manager.LockFormat()
	if format == nil || !hasLock(format) {
		return p, nil
	}
	p.HasLock = true
	p.Lock = file.lock
	p.LockError = file.syntaxError
	return p, file.readError
}

// lockOnDisk is the result of reading a lock file.
type lockOnDisk struct {
	path   string
	exists bool
	lock   *lockfile.Lock
	// syntaxError is the project's fault and becomes a finding, while readError is a failure of this tool.
	syntaxError, readError error
}

func (l *Loader) readLock(lockPath string, format lockfile.Format) *lockOnDisk {
	if last := l.lastLock.Load(); last != nil && last.path == lockPath {
		return last
	}
	file := &lockOnDisk{path: lockPath}
	if lockPath == "" {
		return file
	}
	data, err := l.files.ReadFile(lockPath, lockfile.MaxSize)
	if fsys.Absent(err) || errors.Is(err, errors.ErrUnsupported) {
		return file
	}
	file.exists = true
	if err == nil {
		err = file.parse(data, format)
	}
	if err != nil {
		file.readError = fmt.Errorf("cannot read %s: %w", lockPath, err)
	}
	l.lastLock.Store(file)
	return file
}

// parse returns an error only if the file is over a limit. A file of an unknown version is just not checked.
func (f *lockOnDisk) parse(data []byte, format lockfile.Format) error {
	lock, err := format.Parse(data)
	if errors.Is(err, lockfile.ErrTooDeep) {
		return err
	}
	if !errors.Is(err, lockfile.ErrUnknownVersion) {
		f.syntaxError = err
	}
	f.lock = lock
	return nil
}

func lockPathOf(manifestPath string, format lockfile.Format) string {
	dir, name := filepath.Split(manifestPath)
	if format == nil || name != FileName {
		return ""
	}
	return dir + format.FileName()
}

// LockPath returns the path of the project's lock file, or "" if it cannot have one.
func (p *Project) LockPath() string { return lockPathOf(p.Path, p.Manager.LockFormat()) }

// Files returns where the files around the project are read from.
func (p *Project) Files() fsys.Source { return p.loader.files }

// SeesFiles reports whether the files around the project can be read at all.
func (p *Project) SeesFiles() bool {
	_, isNowhere := p.loader.files.(fsys.Nowhere)
	return !isNowhere
}

// ProjectIn returns the shared project in a directory, or nil if there is no readable manifest.
// Its lock file is not read, because it plays no part when the project is a dependency.
func (p *Project) ProjectIn(dir string) *Project {
	l := p.loader
	l.mutex.Lock()
	load := l.packages[dir]
	if load == nil {
		load = sync.OnceValue(func() *Project { return l.loadPackage(dir) })
		l.packages[dir] = load
	}
	l.mutex.Unlock()
	return load()
}

func (l *Loader) loadPackage(dir string) *Project {
	manifestPath := filepath.Join(dir, FileName)
	data, err := l.files.ReadFile(manifestPath, manifest.MaxSize)
	if err != nil {
		return nil
	}
	m, err := manifest.Parse(manifestPath, data)
	if err != nil {
		return nil
	}
	noLock := func(lockfile.Format) bool { return false }
	return newProject(m, l, l.detect(m, noLock))
}
