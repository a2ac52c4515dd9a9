//go:build unix

package fsys

import (
	"slices"
	"syscall"
)

// readRegular makes the system calls itself. os.File would add three more to set
// up the poller, which in a large directory tree costs more than the reads do.
func readRegular(path string, limit int) ([]byte, error) {
	// Without O_NONBLOCK, opening a pipe would wait for a writer.
	fd, err := retry(func() (int, error) {
		return syscall.Open(path, syscall.O_RDONLY|syscall.O_NONBLOCK|syscall.O_NOCTTY|syscall.O_CLOEXEC, 0)
	})
	if err != nil {
		return nil, err
	}
	defer func() { _ = syscall.Close(fd) }()
	var info syscall.Stat_t
	err = syscall.Fstat(fd, &info)
	switch {
	case err != nil:
		return nil, err
	case info.Mode&syscall.S_IFMT != syscall.S_IFREG:
		return nil, ErrNotRegular
	case info.Size > int64(limit):
		return nil, TooLargeError{Limit: limit}
	}
	return readToEnd(fd, int(info.Size), limit)
}

// readToEnd usually needs one read. size is only a hint, because the file may change meanwhile.
func readToEnd(fd, size, limit int) ([]byte, error) {
	data := make([]byte, 0, size+1)
	for len(data) <= limit {
		if len(data) == cap(data) {
			data = slices.Grow(data, 1)
		}
		n, err := retry(func() (int, error) { return syscall.Read(fd, data[len(data):cap(data)]) })
		if err != nil {
			return nil, err
		}
		data = data[:len(data)+n]
		// The buffer has one spare byte, so a read that stops at size has reached the end.
		if n == 0 || len(data) == size {
			return data, nil
		}
	}
	return nil, TooLargeError{Limit: limit}
}

// retry repeats a system call for as long as a signal interrupts it.
func retry(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); err != syscall.EINTR { //nolint:errorlint // A system call's error is not wrapped.
			return n, err
		}
	}
}
