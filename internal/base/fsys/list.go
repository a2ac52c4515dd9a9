package fsys

import (
	"errors"
	"io/fs"
	"os"
)

// Lister is a [Source] that can also list a directory.
type Lister interface {
	ReadDir(path string) ([]fs.DirEntry, error)
}

// List returns the entries of a directory. It fails with [errors.ErrUnsupported] unless source is a [Lister].
func List(source Source, dir string) ([]fs.DirEntry, error) {
	lister, ok := source.(Lister)
	if !ok {
		return nil, errors.ErrUnsupported
	}
	return lister.ReadDir(dir)
}

// ReadDir returns the entries in the order of their names.
func (Disk) ReadDir(path string) ([]fs.DirEntry, error) { return os.ReadDir(path) }

// ReadDir asks the source.
func (c *Cache) ReadDir(path string) ([]fs.DirEntry, error) { return List(c.source, path) }
