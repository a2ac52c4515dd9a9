package config

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Finder looks up the configuration of manifests. It is safe for concurrent use.
type Finder struct {
	files   fsys.Source
	given   *Config
	folders sync.Map // of func() *folder, by absolute path
}

// NewFinder returns a finder. The file at given, unless that is "", replaces every other configuration.
func NewFinder(source fsys.Source, given string) (*Finder, error) {
	f := &Finder{files: source}
	if given == "" {
		return f, nil
	}
	var err error
	if f.given, err = f.readFile(given, true); err == nil && f.given == nil {
		f.given = &Config{}
	}
	return f, err
}

// folder is what the folders from the repository's root down to one of them say.
type folder struct {
	nearest *Config // from the nearest .pylint-deps.toml
	err     error
	parent  *folder
	// own is what the folder's manifest says. It only matters to folders below, so it is read on demand.
	own func() *Config
}

// For returns the configuration of a manifest.
func (f *Finder) For(m *manifest.Manifest) (Config, error) {
	if f.given != nil {
		return *f.given, nil
	}
	dir := filepath.Dir(fsys.Absolute(m.Path))
	var c *Config
	var err error
	if d := tomltree.DocumentOf(m); d.Root.Get("tool", "pylint-deps") != nil {
		c, err = decode(m.Path, dir, d, d.Root.Get("tool", "pylint-deps"))
	} else {
		here := f.newFolder(dir)
		c, err = here.nearest, here.err
	}
	if c == nil {
		return Config{}, err
	}
	return *c, err
}

// Excludes reports whether a configuration in a folder above path, or beside it, excludes it.
func (f *Finder) Excludes(path string) bool {
	path = fsys.Absolute(path)
	covers := func(c *Config) bool {
		if c == nil || c.excluded == nil {
			return false
		}
		relative, below := fsys.Within(c.dir, path)
		return below && c.excluded.Covers(relative)
	}
	if f.given != nil {
		return covers(f.given)
	}
	here := f.newFolder(filepath.Dir(path))
	for above := here; above != nil; above = above.parent {
		if covers(above.nearest) || above != here && covers(above.own()) {
			return true
		}
	}
	return false
}

// folderAt remembers a folder that has others below it.
func (f *Finder) folderAt(dir string) *folder {
	load, known := f.folders.Load(dir)
	if !known {
		load, _ = f.folders.LoadOrStore(dir, sync.OnceValue(func() *folder {
			here := f.newFolder(dir)
			here.own = sync.OnceValue(func() *Config {
				c, _ := f.readFile(filepath.Join(dir, project.FileName), false) // linting that manifest reports the error
				return c
			})
			return here
		}))
	}
	return load.(func() *folder)()
}

func (f *Finder) newFolder(dir string) *folder {
	here := &folder{}
	if _, err := f.files.Stat(filepath.Join(dir, ".git")); err != nil && filepath.Dir(dir) != dir {
		here.parent = f.folderAt(filepath.Dir(dir))
		here.nearest, here.err = here.parent.nearest, here.parent.err
	}
	if c, err := f.readFile(filepath.Join(dir, FileName), false); c != nil || err != nil {
		here.nearest, here.err = c, err
	}
	return here
}

// readFile takes the [tool.pylint-deps] table of a file that has one, and else, but for a manifest, its top level.
func (f *Finder) readFile(path string, mustExist bool) (*Config, error) {
	data, err := f.files.ReadFile(path, manifest.MaxSize)
	isManifest := filepath.Base(path) == project.FileName
	switch {
	case !mustExist && (fsys.Absent(err) || errors.Is(err, errors.ErrUnsupported)):
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("cannot read the configuration %s: %w", path, err)
	case isManifest && !bytes.Contains(data, []byte("pylint-deps")):
		return nil, nil
	}
	d, shown := tomltree.Parse(data), fsys.FromHere(path)
	if d.Invalid != nil {
		return nil, errorAt(shown, d, d.Invalid.Span, d.Invalid)
	}
	table := d.Root.Get("tool", "pylint-deps")
	if table == nil {
		if table = d.Root; isManifest {
			return nil, nil
		}
	}
	return decode(shown, filepath.Dir(fsys.Absolute(path)), d, table)
}
