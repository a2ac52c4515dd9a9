// Package fsys reads and replaces users' files without ever hanging or leaving one half written.
package fsys

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"
)

// ErrNotRegular says that a path is a folder, a pipe or a device.
var ErrNotRegular = errors.New("it is not a regular file")

// TooLargeError says that a file is past a limit, which is in bytes.
type TooLargeError struct{ Limit int }

func (e TooLargeError) Error() string {
	return fmt.Sprintf("it is larger than the limit of %d MiB", e.Limit>>20)
}

// Disk is the machine's file system.
type Disk struct{}

// Stat follows symbolic links.
func (Disk) Stat(path string) (fs.FileInfo, error) { return os.Stat(path) }

// ReadFile reads a regular file of at most limit bytes.
func (Disk) ReadFile(path string, limit int) ([]byte, error) { return readRegular(path, limit) }

// ReadAll reads a stream of at most limit bytes.
func ReadAll(r io.Reader, limit int) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	if len(data) > limit {
		return nil, TooLargeError{limit}
	}
	return data, err
}

// Cause strips the operation and the path from an error of the operating system.
func Cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}

// Absent reports whether err says that nothing is at a path.
func Absent(err error) bool { return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) }

// IsLoop reports whether err says that symbolic links lead in a circle.
func IsLoop(err error) bool { return errors.Is(err, syscall.ELOOP) }

// Same reports whether two descriptions are of one file. Files that are not on disk have no links, and always are.
func Same(a, b fs.FileInfo) bool { return a.Sys() == nil || os.SameFile(a, b) }

// Nowhere stands in for the surroundings of a text that has no place, such as unnamed standard input.
type Nowhere struct{}

// Stat cannot tell.
func (Nowhere) Stat(string) (fs.FileInfo, error) { return nil, errors.ErrUnsupported }

// ReadFile cannot tell.
func (Nowhere) ReadFile(string, int) ([]byte, error) { return nil, errors.ErrUnsupported }
