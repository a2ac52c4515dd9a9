package fixer

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
)

// ErrChanged says that a file is no longer as it was read.
var ErrChanged = errors.New("it has changed since it was read; run the command again")

// Write makes all the changes on the disk, or none. Each file is replaced in
// one step and keeps its mode. A symbolic link stays, and its target changes.
func Write(changes ...Change) error { return writer{os.Rename}.write(changes) }

// writer lets a test make the last step fail.
type writer struct {
	rename func(from, to string) error
}

// staged is a change whose new and old contents lie ready beside the file.
type staged struct {
	Change
	target, next, previous string
}

func (w writer) write(changes []Change) error {
	all := make([]staged, len(changes))
	defer func() {
		for _, s := range all {
			for _, temporary := range [...]string{s.next, s.previous} {
				if temporary != "" {
					_ = os.Remove(temporary) // gone already if it was moved into place
				}
			}
		}
	}()
	failure := func(s staged, err error) error { return fmt.Errorf("cannot write %s: %w", s.Path, fsys.Cause(err)) }
	for i, change := range changes {
		all[i].Change = change
		if err := all[i].stage(i < len(changes)-1); err != nil {
			return failure(all[i], err)
		}
	}
	for i, s := range all {
		err := s.checkUnchanged()
		if err == nil {
			err = w.rename(s.next, s.target)
		}
		if err != nil {
			return errors.Join(failure(s, err), w.undo(all[:i]))
		}
	}
	return nil
}

func (w writer) undo(done []staged) error {
	var failures []error
	for i, s := range done {
		if err := w.rename(s.previous, s.target); err != nil {
			done[i].previous = "" // keep it
			failures = append(failures, fmt.Errorf("cannot restore %s: %w; its old content is in %s", s.Path, fsys.Cause(err), s.previous))
		}
	}
	return errors.Join(failures...)
}

func (s *staged) stage(mayNeedUndo bool) (err error) {
	if s.target, err = filepath.EvalSymlinks(s.Path); err != nil {
		return err
	}
	if err := s.checkUnchanged(); err != nil {
		return err
	}
	// Renaming needs only the folder's permission, but a read-only file is meant to stay.
	file, err := os.OpenFile(s.target, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	info, err := file.Stat()
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	if s.next, err = writeBeside(s.target, s.After, info); err == nil && mayNeedUndo {
		s.previous, err = writeBeside(s.target, s.Before, info)
	}
	return err
}

// checkUnchanged also accepts a file that has the new content, as one reached by two links may.
func (s *staged) checkUnchanged() error {
	current, err := fsys.Disk{}.ReadFile(s.target, lockfile.MaxSize)
	if err == nil && string(current) != s.Before && string(current) != s.After {
		return ErrChanged
	}
	return err
}

func writeBeside(target, content string, like fs.FileInfo) (name string, err error) {
	file, err := os.CreateTemp(filepath.Dir(target), ".pylint-deps-*")
	if err != nil {
		return "", err
	}
	fsys.CopyOwner(file, like)
	if _, err = file.WriteString(content); err == nil {
		err = file.Chmod(like.Mode())
	}
	if err == nil {
		err = file.Sync()
	}
	if closing := file.Close(); err == nil {
		err = closing
	}
	return file.Name(), err
}
