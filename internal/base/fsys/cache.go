package fsys

import (
	"io/fs"
	"path/filepath"
	"strings"
	"sync"
)

// Source is somewhere to read files from.
type Source interface {
	ReadFile(path string, limit int) ([]byte, error)
	Stat(path string) (fs.FileInfo, error)
}

// Cache reads each file once. It is safe for concurrent use.
type Cache struct {
	source Source
	// Keep says which files are worth remembering. Nil keeps all.
	Keep func(path string) bool

	mutex    sync.RWMutex
	contents map[string]func() ([]byte, error)
	lacking  map[string][]string
}

// NewCache returns an empty cache in front of source.
func NewCache(source Source) *Cache {
	return &Cache{source: source, contents: map[string]func() ([]byte, error){}, lacking: map[string][]string{}}
}

// Set makes path read as data from now on.
func (c *Cache) Set(path string, data []byte) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.contents[Absolute(path)] = func() ([]byte, error) { return data, nil }
}

// NoteMissing records what a listing has shown a folder not to have, which spares asking again.
func (c *Cache) NoteMissing(dir string, names []string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.lacking[Absolute(dir)] = names
}

func (c *Cache) lookUp(key string) (content func() ([]byte, error), missing bool) {
	slash := strings.LastIndexByte(key, filepath.Separator)
	c.mutex.RLock()
	defer c.mutex.RUnlock()
	for _, name := range c.lacking[key[:max(slash, 0)]] {
		missing = missing || name == key[slash+1:]
	}
	return c.contents[key], missing
}

// ReadFile returns bytes that other callers share.
func (c *Cache) ReadFile(path string, limit int) ([]byte, error) {
	key := Absolute(path)
	content, missing := c.lookUp(key)
	switch {
	case content != nil:
		return content()
	case missing:
		return nil, fs.ErrNotExist
	case c.Keep != nil && !c.Keep(path):
		return c.source.ReadFile(path, limit)
	}
	c.mutex.Lock()
	if content = c.contents[key]; content == nil {
		content = sync.OnceValues(func() ([]byte, error) { return c.source.ReadFile(path, limit) })
		c.contents[key] = content
	}
	c.mutex.Unlock()
	return content()
}

// Stat asks the source, unless the file is known to be missing.
func (c *Cache) Stat(path string) (fs.FileInfo, error) {
	if _, missing := c.lookUp(Absolute(path)); missing {
		return nil, fs.ErrNotExist
	}
	return c.source.Stat(path)
}
