package project

import (
	"path/filepath"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// FileName is the name of a manifest that can have a lock file or be the target of a path.
const FileName = "pyproject.toml"

// Managers are the package managers that a loader knows.
type Managers struct {
	// Standard reads build requirements.
	Standard Manager
	// Locking are those that write a lock file.
	Locking []Manager
	// Detect returns the manager of a project, of which only the manifest and the files around it may be used.
	Detect func(*Project) Manager
}

// Loader opens projects, and caches the packages that their paths point to.
// It assumes that the files do not change, and is safe for concurrent use.
type Loader struct {
	// Run may be set before the first use.
	Run *Run

	files    fsys.Source
	managers Managers

	mutex    sync.Mutex
	packages map[string]func() *Project // by absolute directory
	// hasManifest has a bool for each absolute directory that was asked about.
	hasManifest sync.Map
	// Lock files are large, so only the last one is kept: an editor, a fix or the next member asks for it again.
	lastLockPath string
	lastLock     func() *LockOnDisk
}

// NewLoader returns a loader that reads from files.
func NewLoader(files fsys.Source, managers Managers) *Loader {
	return &Loader{files: files, managers: managers, packages: map[string]func() *Project{}}
}

// Open works out what a manifest means. It fails only if the lock file
// exists but cannot be opened or is over a limit, and the project is usable even then.
func (l *Loader) Open(m *manifest.Manifest) (*Project, error) {
	p := newProject(m, l)
	file := p.ReadLock(p.Manager)
	p.HasLock = file.Exists
	p.Lock = file.Lock
	p.LockError = file.SyntaxError
	return p, file.readError
}

// Files returns where the files around the project are read from.
func (p *Project) Files() fsys.Source { return p.loader.files }

// SeesFiles reports whether the files around the project can be read at all.
func (p *Project) SeesFiles() bool {
	_, isNowhere := p.loader.files.(fsys.Nowhere)
	return !isNowhere
}

// Beside returns the path of a file next to the manifest, or "" unless the manifest has its usual name.
func (p *Project) Beside(name string) string {
	dir, own := filepath.Split(p.Path)
	if own != FileName {
		return ""
	}
	return dir + name
}

// Exists reports whether there is a file or a directory at a path, which may be "".
func (p *Project) Exists(path string) bool {
	if path == "" {
		return false
	}
	_, err := p.Files().Stat(path)
	return err == nil
}

// HasManifestIn reports whether an absolute directory has one, readable
// or not. The answer is shared, because all projects below the directory ask.
func (p *Project) HasManifestIn(dir string) bool {
	exists, isKnown := p.loader.hasManifest.Load(dir)
	if !isKnown {
		exists, _ = p.loader.hasManifest.LoadOrStore(dir, p.Exists(filepath.Join(dir, FileName)))
	}
	return exists.(bool)
}

// ProjectIn returns the shared project in a directory, or nil if there is no readable manifest.
// Its lock file is not read, because it plays no part when the project is a dependency.
func (p *Project) ProjectIn(dir string) *Project { return p.loader.projectIn(dir, p.Path) }

// projectIn gives the project a path that is absolute only if the other one is.
func (l *Loader) projectIn(dir, other string) *Project {
	key := fsys.Absolute(dir)
	l.mutex.Lock()
	load := l.packages[key]
	if load == nil {
		load = sync.OnceValue(func() *Project { return l.loadPackage(fsys.Like(other, key)) })
		l.packages[key] = load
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
	return newProject(m, l)
}

// Derived returns what compute makes of a project, and calls it only once for each type T.
// That is how a manager, which has no state, keeps what it has worked out. It is safe for concurrent use.
func Derived[T any](p *Project, compute func(*Project) T) T {
	key := keyFor[T]("")
	once, known := p.derived.Load(key)
	if !known {
		once, _ = p.derived.LoadOrStore(key, sync.OnceValue(func() T { return compute(p) }))
	}
	return once.(func() T)()
}
