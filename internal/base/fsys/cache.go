package fsys

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// Source is a read-only file system, such as the disk or a Git revision.
type Source interface {
	ReadFile(path string, limit int) ([]byte, error)
	Stat(path string) (fs.FileInfo, error)
}

// Cache reads each file once. It is safe for concurrent use.
type Cache struct {
	source Source
	// Keep selects the files to cache. If it is nil, all files are cached.
	Keep func(path string) bool

	mutex    sync.RWMutex
	contents map[string]loadFunc // by absolute path
	missing  map[string][]string // by absolute directory: file names known not to exist there
}

// loadFunc returns the content of one file, and reads it at most once.
type loadFunc func() ([]byte, error)

// NewCache returns an empty cache in front of source.
func NewCache(source Source) *Cache {
	return &Cache{source: source, contents: map[string]loadFunc{}, missing: map[string][]string{}}
}

// Set overrides the content of path, without changing the source.
func (c *Cache) Set(path string, data []byte) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.contents[Absolute(path)] = func() ([]byte, error) { return data, nil }
}

// NoteMissing records that a listing of dir did not contain these names, which saves a system call for each.
func (c *Cache) NoteMissing(dir string, names []string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.missing[Absolute(dir)] = names
}

func (c *Cache) lookUp(absolute string) (load loadFunc, missing bool) {
	separator := strings.LastIndexByte(absolute, filepath.Separator)
	dir, name := absolute[:max(separator, 0)], absolute[separator+1:]
	c.mutex.RLock()
	defer c.mutex.RUnlock()
	return c.contents[absolute], slices.Contains(c.missing[dir], name)
}

// ReadFile returns the content of a file. The result is shared, so do not modify it.
func (c *Cache) ReadFile(path string, limit int) ([]byte, error) {
	absolute := Absolute(path)
	load, missing := c.lookUp(absolute)
	switch {
	case load != nil:
		return load()
	case missing:
		return nil, fs.ErrNotExist
	case c.Keep != nil && !c.Keep(path):
		return c.source.ReadFile(path, limit)
	}
	c.mutex.Lock()
	load = c.contents[absolute] // another goroutine may have added it since lookUp
	if load == nil {
		load = sync.OnceValues(func() ([]byte, error) { return c.source.ReadFile(path, limit) })
		c.contents[absolute] = load
	}
	c.mutex.Unlock()
	return load() // outside the lock, so that different files are read in parallel
}

// Stat asks the source, unless the file is known to be missing.
func (c *Cache) Stat(path string) (fs.FileInfo, error) {
	if _, missing := c.lookUp(Absolute(path)); missing {
		return nil, fs.ErrNotExist
	}
	return c.source.Stat(path)
}
