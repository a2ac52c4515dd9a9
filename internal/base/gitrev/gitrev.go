// Package gitrev finds Git repositories, and reads files as they were at a revision.
package gitrev

import (
	"io/fs"
	"path/filepath"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// Revision is a read-only view of a working tree, with its submodules and nested repositories, as it was at
// one revision. It is safe for concurrent use. Its methods take paths on disk, and read a path outside the
// working tree from the disk.
type Revision struct {
	root string
	// argument is the revision or range as the user wrote it.
	argument string

	mutex  sync.Mutex       // guards owners
	owners map[string]owner // by physical path; it always has the root
}

// Open returns what the working tree at a [Root] is compared with. Close it when done. The argument is one of:
//
//	REV          the merge base of REV and HEAD, or REV itself if there is none
//	REV...HEAD   the merge base
//	REV..HEAD    REV itself
//	0000000      nothing, so that every file is new
func Open(root, argument string) (*Revision, error) {
	b, err := repository(root).findBase(argument)
	if err != nil {
		return nil, err
	}
	top, err := openTree(repository(root), b)
	if err != nil {
		return nil, err
	}
	return &Revision{root: root, argument: argument, owners: map[string]owner{root: {tree: top}}}, nil
}

// Close ends the git processes.
func (r *Revision) Close() {
	for _, t := range r.trees() {
		t.close()
	}
}

// Prepare opens the submodule or nested repository that dir is in, if any. It returns why dir cannot be read
// at the revision, or else a note for the user if something other than the revision is read.
func (r *Revision) Prepare(dir string) (note string, err error) {
	t, _, err := r.locate(dir)
	if t == nil {
		return "", err
	}
	return t.note, nil
}

// ReadFile returns the content of a file at the revision.
func (r *Revision) ReadFile(path string, limit int) ([]byte, error) {
	t, inside, err := r.locate(path)
	if err != nil {
		return nil, err
	}
	if t == nil {
		return fsys.Disk{}.ReadFile(path, limit)
	}
	found, data, err := t.object(inside, limit)
	switch {
	case err != nil:
		return nil, err
	case found.IsDir():
		return nil, fsys.ErrNotRegular
	case found.size > int64(limit):
		return nil, fsys.TooLargeError{Limit: limit}
	}
	return data, nil
}

// Stat describes a file at the revision. A submodule that is not checked out is an empty directory, as on disk.
func (r *Revision) Stat(path string) (fs.FileInfo, error) {
	t, inside, err := r.locate(path)
	if err != nil {
		return nil, err
	}
	if t == nil {
		return fsys.Disk{}.Stat(path)
	}
	const noContent = -1
	found, _, err := t.object(inside, noContent)
	if err != nil && t.entry(inside).mode == submoduleMode {
		return fileInfo{name: filepath.Base(path), isDir: true}, nil
	}
	return found, err
}

// ReadDir lists a directory at the revision.
func (r *Revision) ReadDir(path string) ([]fs.DirEntry, error) {
	t, inside, err := r.locate(path)
	if err != nil {
		return nil, err
	}
	if t == nil {
		return fsys.Disk{}.ReadDir(path)
	}
	entries, err := t.entries(inside)
	if err != nil && t.entry(inside).mode != submoduleMode {
		return nil, err
	}
	listed := make([]fs.DirEntry, len(entries))
	for i, e := range entries {
		listed[i] = fs.FileInfoToDirEntry(fileInfo{name: e.name, isDir: e.isDir()})
	}
	return listed, nil
}
