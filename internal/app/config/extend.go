package config

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/owntable"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// withInherited returns c on top of the chain of files that it extends. c may be nil.
// With an error it returns c itself, so that a broken link does not expose what c excludes.
func (f *Finder) withInherited(c *Config) (*Config, error) {
	if c == nil || c.Extend == "" {
		return c, nil
	}
	chain := []*Config{c}
	for last := c; last.Extend != ""; last = chain[len(chain)-1] {
		c.bases = append(c.bases, last.extendedPath())
		base, err := f.baseOf(last, chain)
		if _, hasOwnPlace := errors.AsType[*Error](err); hasOwnPlace {
			return c, err
		}
		if err != nil {
			mistake := last.extendPlace
			mistake.Err = err
			return c, &mistake
		}
		chain = append(chain, base)
	}
	merged := *chain[len(chain)-1]
	for _, upper := range slices.Backward(chain[:len(chain)-1]) {
		merged = merged.extendedBy(*upper)
	}
	merged.bases = c.bases
	return &merged, nil
}

// Bases returns the absolute paths of the files that the configuration of a manifest extends, directly or not.
func (f *Finder) Bases(manifestPath string) []string {
	if f.explicit != nil {
		return nil
	}
	path := fsys.Absolute(manifestPath)
	c, _ := f.readIfPresent(path) // linting the manifest reports the error
	if c == nil {
		c = f.loadDirectory(filepath.Dir(path)).nearest
	}
	if c == nil {
		return nil
	}
	return c.bases
}

// extendedPath returns Extend as an absolute path. As in Ruff, "~" is the home directory.
func (c *Config) extendedPath() string {
	if rest, isInHome := strings.CutPrefix(filepath.ToSlash(c.Extend), "~/"); isInHome {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if filepath.IsAbs(c.Extend) {
		return filepath.Clean(c.Extend)
	}
	return filepath.Join(filepath.Dir(c.path), c.Extend)
}

// baseOf returns the configuration that c names, which must not be in the chain so far.
func (f *Finder) baseOf(c *Config, chain []*Config) (*Config, error) {
	path := c.extendedPath()
	if start := slices.IndexFunc(chain, func(link *Config) bool { return link.path == path }); start >= 0 {
		var cycle []string
		for _, link := range chain[start:] {
			cycle = append(cycle, fsys.Like(".", link.path))
		}
		return nil, fmt.Errorf("extend forms a cycle: %s -> %s", strings.Join(cycle, " -> "), cycle[0])
	}
	// Every project of a monorepo may extend the same file.
	load, _ := f.bases.LoadOrStore(path, sync.OnceValues(func() (*Config, error) { return f.readBase(path) }))
	return load.(func() (*Config, error))()
}

func (f *Finder) readBase(path string) (*Config, error) {
	if info, err := f.files.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("cannot extend the folder %s; name a file, such as its %s or %s",
			fsys.Like(".", path), project.FileName, FileName)
	}
	data, err := f.files.ReadFile(path, manifest.MaxSize)
	if err != nil {
		return nil, fmt.Errorf("cannot extend %s: %w", fsys.Like(".", path), err)
	}
	base, err := parseFile(path, data)
	if base == nil && err == nil {
		return nil, fmt.Errorf("cannot extend %s: it has no [tool.%s]", fsys.Like(".", path), owntable.Key)
	}
	return base, err
}

// extendedBy returns c overridden by the configuration that extends it. Rules combine as they do with flags.
func (c Config) extendedBy(upper Config) Config {
	c = c.WithFlags(upper)
	severity := map[string]Level{}
	maps.Copy(severity, c.Severity)
	maps.Copy(severity, upper.Severity)
	c.Severity = severity
	c.Update = c.Update.overriddenBy(upper.Update, upper.updateKeys)
	c.path = upper.path
	dir := filepath.Dir(upper.path)
	c.excluded = slices.Concat(c.excluded.inheritedIn(dir), upper.excluded)
	c.neverSkipped = slices.Concat(c.neverSkipped.inheritedIn(dir), upper.neverSkipped)
	c.updateKeys = slices.Concat(c.updateKeys, upper.updateKeys)
	return c
}

// overriddenBy takes the keys that upper has, because false, 0 and an empty list override too.
func (u Update) overriddenBy(upper Update, keys []string) Update {
	return Update{
		Strategy: cmp.Or(upper.Strategy, u.Strategy),
		Level:    cmp.Or(upper.Level, u.Level),
		MinAge:   ifHas(keys, "min-age", upper.MinAge, u.MinAge),
		Pinned:   ifHas(keys, "pinned", upper.Pinned, u.Pinned),
		Split:    ifHas(keys, "split", upper.Split, u.Split),
		Only:     ifHas(keys, "only", upper.Only, u.Only),
		Exclude:  ifHas(keys, "exclude", upper.Exclude, u.Exclude),
		Group:    ifHas(keys, "group", upper.Group, u.Group),
		IndexURL: ifHas(keys, "index-url", upper.IndexURL, u.IndexURL),
	}
}

func ifHas[T any](keys []string, key string, then, otherwise T) T {
	if slices.Contains(keys, key) {
		return then
	}
	return otherwise
}
