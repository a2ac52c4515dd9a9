package fixer

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
)

// ErrChanged means that a file was modified after it was read.
var ErrChanged = errors.New("it has changed since it was read; run the command again")

// Write applies all the changes on disk, or none. Each file is replaced atomically
// and keeps its mode. For a symbolic link, the target is replaced and the link stays.
func Write(changes ...Change) error { return writer{rename: os.Rename}.write(changes) }

// writer takes the rename function as a field, so that a test can make it fail.
type writer struct {
	rename func(from, to string) error
}

// stagedChange is a change whose contents are in temporary files next to the target, ready to be renamed.
type stagedChange struct {
	Change
	// target is Path with symbolic links resolved.
	target string
	// replacement holds the new content, and backup the old. Either is "" if there is no such file.
	replacement, backup string
}

// write stages every change before it replaces any file, so that most failures happen while nothing has changed.
func (w writer) write(changes []Change) error {
	staged := make([]stagedChange, len(changes))
	defer removeTemporaryFiles(staged)
	for i, change := range changes {
		staged[i].Change = change
		needsBackup := i < len(changes)-1 // nothing can fail after the last file is replaced
		if err := staged[i].stage(needsBackup); err != nil {
			return writeError(change.Path, err)
		}
	}
	for i, change := range staged {
		if err := w.commit(change); err != nil {
			return errors.Join(writeError(change.Path, err), w.rollBack(staged[:i]))
		}
	}
	return nil
}

func writeError(path string, err error) error {
	return fmt.Errorf("cannot write %s: %w", path, fsys.Cause(err))
}

func removeTemporaryFiles(staged []stagedChange) {
	for _, change := range staged {
		for _, path := range [...]string{change.replacement, change.backup} {
			if path != "" {
				_ = os.Remove(path) // it is already gone if it was renamed
			}
		}
	}
}

func (w writer) commit(change stagedChange) error {
	if err := change.checkUnchanged(); err != nil {
		return err
	}
	return w.rename(change.replacement, change.target)
}

// rollBack restores the files that were already replaced.
func (w writer) rollBack(committed []stagedChange) error {
	var failures []error
	for i, change := range committed {
		if err := w.rename(change.backup, change.target); err != nil {
			committed[i].backup = "" // it is the only copy of the old content, so it must not be removed
			failures = append(failures, fmt.Errorf("cannot restore %s: %w; its old content is in %s",
				change.Path, fsys.Cause(err), change.backup))
		}
	}
	return errors.Join(failures...)
}

func (s *stagedChange) stage(needsBackup bool) error {
	target, err := filepath.EvalSymlinks(s.Path)
	if err != nil {
		return err
	}
	s.target = target
	if err := s.checkUnchanged(); err != nil {
		return err
	}
	info, err := statWritable(target)
	if err != nil {
		return err
	}
	s.replacement, err = writeTemporary(target, s.After, info)
	if err != nil || !needsBackup {
		return err
	}
	s.backup, err = writeTemporary(target, s.Before, info)
	return err
}

// checkUnchanged also accepts a file that already has the new content, which happens if two links lead to it.
func (s *stagedChange) checkUnchanged() error {
	current, err := fsys.Disk{}.ReadFile(s.target, lockfile.MaxSize)
	if err != nil {
		return err
	}
	if string(current) != s.Before && string(current) != s.After {
		return ErrChanged
	}
	return nil
}

// statWritable fails for a read-only file. A rename would replace it anyway, but the user meant to protect it.
func statWritable(path string) (fs.FileInfo, error) {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	return info, errors.Join(err, file.Close())
}

// writeTemporary writes content to a new file next to target, with the owner and mode of original.
// It returns the file's path even with an error, so that the caller can remove it.
func writeTemporary(target, content string, original fs.FileInfo) (string, error) {
	file, err := os.CreateTemp(filepath.Dir(target), ".pylint-deps-*")
	if err != nil {
		return "", err
	}
	fillErr := fill(file, content, original)
	closeErr := file.Close()
	return file.Name(), cmp.Or(fillErr, closeErr)
}

func fill(file *os.File, content string, original fs.FileInfo) error {
	fsys.CopyOwner(file, original)
	if _, err := file.WriteString(content); err != nil {
		return err
	}
	if err := file.Chmod(original.Mode()); err != nil {
		return err
	}
	return file.Sync()
}
