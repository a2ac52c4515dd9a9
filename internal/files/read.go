// Package files reads and replaces users' files without ever hanging or leaving one half written.
package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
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
func Absent(err error) bool { return errors.Is(err, fs.ErrNotExist) || errors.Is(err, errNotDir) }
