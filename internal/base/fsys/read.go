// Package fsys reads files with a size limit, and without blocking on pipes or devices.
// It also has helpers for paths, file ownership and file system errors.
package fsys

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"
)

// ErrNotRegular means that a path is a directory, a pipe or a device.
var ErrNotRegular = errors.New("it is not a regular file")

// TooLargeError means that a file is larger than Limit bytes.
type TooLargeError struct{ Limit int }

func (e TooLargeError) Error() string {
	return fmt.Sprintf("it is larger than the limit of %d MiB", e.Limit>>20)
}

// Disk is the [Source] for the real file system.
type Disk struct{}

// Stat follows symbolic links.
func (Disk) Stat(path string) (fs.FileInfo, error) { return os.Stat(path) }

// ReadFile reads a regular file of at most limit bytes.
func (Disk) ReadFile(path string, limit int) ([]byte, error) { return readRegular(path, limit) }

// ReadAll reads a stream of at most limit bytes.
func ReadAll(r io.Reader, limit int) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	if len(data) > limit {
		return nil, TooLargeError{Limit: limit}
	}
	return data, err
}

// Cause strips the operation and the path from an operating system error.
func Cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}

// Absent reports whether err means that a path does not exist.
func Absent(err error) bool { return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) }

// IsLoop reports whether err means that symbolic links form a cycle.
func IsLoop(err error) bool { return errors.Is(err, syscall.ELOOP) }

// Same reports whether a and b describe the same file. It is always true
// if a is not on disk, because such a file has no identity to compare.
func Same(a, b fs.FileInfo) bool { return a.Sys() == nil || os.SameFile(a, b) }

// Nowhere is the [Source] for a text that has no location, such as standard input without
// a file name. It cannot tell whether a file exists, which differs from a missing file.
type Nowhere struct{}

// Stat always returns [errors.ErrUnsupported].
func (Nowhere) Stat(string) (fs.FileInfo, error) { return nil, errors.ErrUnsupported }

// ReadFile always returns [errors.ErrUnsupported].
func (Nowhere) ReadFile(string, int) ([]byte, error) { return nil, errors.ErrUnsupported }
