package config

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/owntable"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Finder looks up the configuration of manifests. It is safe for concurrent use.
type Finder struct {
	files fsys.Source
	// explicit is the configuration from --config, or nil.
	explicit *Config
	// excluded is from the command line.
	excluded flagPatterns
	// parents maps the absolute path of each parent directory to a func() *directory that loads it once.
	parents sync.Map
	// bases maps the absolute path of each extended file to a func() (*Config, error) that loads it once.
	bases sync.Map
}

// NewFinder returns a finder. If explicitPath is not empty, that file replaces every other configuration.
func NewFinder(files fsys.Source, explicitPath string) (*Finder, error) {
	f := &Finder{files: files}
	if explicitPath == "" {
		return f, nil
	}
	data, err := files.ReadFile(explicitPath, manifest.MaxSize)
	if err != nil {
		return nil, readError(explicitPath, err)
	}
	c, err := parseFile(explicitPath, data)
	if err != nil {
		return nil, err
	}
	if c == nil {
		document := tomltree.Parse(data)
		if table, name := owntable.Misspelled(document.Root); table != nil {
			mistake := fmt.Errorf("[%s] must be [tool.%s]", name, owntable.Key)
			return nil, errorAt(explicitPath, document, table.Place(), mistake)
		}
	}
	f.explicit, err = f.withInherited(cmp.Or(c, &Config{}))
	return f, err
}

// Isolated returns a finder that ignores every configuration.
func Isolated() *Finder { return &Finder{explicit: &Config{}} }

// directory is the configuration that applies in one directory.
type directory struct {
	// nearest is from the nearest .pylint-deps.toml, unless err says why that file cannot be used.
	nearest *Config
	err     error
	// parent is nil at the root of the repository.
	parent *directory
	// inManifest loads the configuration in the directory's manifest. Only subdirectories need it.
	inManifest func() *Config
}

// For returns the configuration of a manifest: its own table, or else the nearest configuration file.
func (f *Finder) For(m *manifest.Manifest) (Config, error) {
	c, err := f.lookUp(m)
	if c == nil {
		return Config{}, err
	}
	return *c, err
}

func (f *Finder) lookUp(m *manifest.Manifest) (*Config, error) {
	if f.explicit != nil {
		return f.explicit, nil
	}
	path := fsys.Absolute(m.Path)
	document := tomltree.DocumentOf(m)
	if table := document.Root.Get("tool", owntable.Key); table != nil {
		c, err := decode(m.Path, path, document, table)
		if err != nil {
			return nil, err
		}
		return f.withInherited(c)
	}
	here := f.loadDirectory(filepath.Dir(path))
	if here.nearest == nil && here.err == nil {
		return &Config{above: here.parent}, nil
	}
	return here.nearest, here.err
}

// UnusedAbove is for the result of [Finder.For]. If the manifest has no configuration, it returns the absolute
// path of the nearest manifest above it whose table has settings that matter. Otherwise it returns "".
func (c Config) UnusedAbove(matters func(Config) bool) string {
	for above := c.above; above != nil; above = above.parent {
		if unused := above.inManifest(); unused != nil && matters(*unused) {
			return unused.path
		}
	}
	return ""
}

// Excludes reports whether a configuration in the directory of path, or in one above it, excludes path.
// A manifest cannot exclude itself.
func (f *Finder) Excludes(path string) bool {
	return f.excluded.covers(fsys.Absolute(path)) || f.anyAbove(path, (*Config).excludes)
}

// Exclude adds the patterns or paths of the command line to what is excluded. Call it before any other method.
func (f *Finder) Exclude(written []string) { f.excluded = newFlagPatterns(written) }

// NeverSkips is [Finder.Excludes] for the no-skip setting.
func (f *Finder) NeverSkips(path string) bool { return f.anyAbove(path, (*Config).neverSkips) }

// anyAbove reports whether matches holds for one of the configurations around path, which may be nil.
func (f *Finder) anyAbove(path string, matches func(c *Config, absolute string) bool) bool {
	path = fsys.Absolute(path)
	if f.explicit != nil {
		return matches(f.explicit, path)
	}
	here := f.loadDirectory(filepath.Dir(path))
	if matches(here.nearest, path) {
		return true
	}
	for above := here.parent; above != nil; above = above.parent {
		if matches(above.nearest, path) || matches(above.inManifest(), path) {
			return true
		}
	}
	return false
}

// parentDirectory is loadDirectory with a cache, because many manifests share their parent directories.
func (f *Finder) parentDirectory(dir string) *directory {
	load, known := f.parents.Load(dir)
	if !known {
		load, _ = f.parents.LoadOrStore(dir, sync.OnceValue(func() *directory {
			parent := f.loadDirectory(dir)
			parent.inManifest = sync.OnceValue(func() *Config {
				c, _ := f.readIfPresent(filepath.Join(dir, project.FileName)) // linting that manifest reports the error
				return c
			})
			return parent
		}))
	}
	return load.(func() *directory)()
}

func (f *Finder) loadDirectory(dir string) *directory {
	here := &directory{}
	if !f.isRoot(dir) {
		here.parent = f.parentDirectory(filepath.Dir(dir))
		here.nearest, here.err = here.parent.nearest, here.parent.err
	}
	if c, err := f.readIfPresent(filepath.Join(dir, FileName)); c != nil || err != nil {
		here.nearest, here.err = c, err
	}
	return here
}

// isRoot reports whether dir is the root of a repository or of the file system, where the search stops.
func (f *Finder) isRoot(dir string) bool {
	_, err := f.files.Stat(filepath.Join(dir, ".git"))
	return err == nil || filepath.Dir(dir) == dir
}

// readIfPresent returns the configuration in a file, or nil if the file is missing or has none.
func (f *Finder) readIfPresent(path string) (*Config, error) {
	data, err := f.files.ReadFile(path, manifest.MaxSize)
	switch {
	case fsys.Absent(err) || errors.Is(err, errors.ErrUnsupported):
		return nil, nil
	case err != nil:
		return nil, readError(path, err)
	}
	c, err := parseFile(path, data)
	if err != nil {
		return nil, err
	}
	return f.withInherited(c)
}

func readError(path string, err error) error {
	return fmt.Errorf("cannot read the configuration %s: %w", path, err)
}

// parseFile reads the [tool.pylint-deps] table of a file. Without that table, a manifest has no
// configuration, and any other file has its settings at the top level.
func parseFile(path string, data []byte) (*Config, error) {
	isManifest := filepath.Base(path) == project.FileName
	if isManifest && !bytes.Contains(data, []byte(owntable.Key)) {
		return nil, nil // saves parsing most manifests twice
	}
	document := tomltree.Parse(data)
	displayPath := fsys.FromHere(path)
	if document.Invalid != nil {
		return nil, errorAt(displayPath, document, document.Invalid.Span, document.Invalid)
	}
	table := document.Root.Get("tool", owntable.Key)
	if table == nil && isManifest {
		return nil, nil
	}
	return decode(displayPath, fsys.Absolute(path), document, cmp.Or(table, document.Root))
}
