//go:build unix

package fsys

import "syscall"

// readRegular makes the system calls itself: os.File would add three for the
// poller, which in a large tree costs more than the reading.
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
	switch err := syscall.Fstat(fd, &info); {
	case err != nil:
		return nil, err
	case info.Mode&syscall.S_IFMT != syscall.S_IFREG:
		return nil, ErrNotRegular
	case info.Size > int64(limit):
		return nil, TooLargeError{limit}
	}
	data := make([]byte, 0, info.Size+1)
	for len(data) <= limit {
		if len(data) == cap(data) {
			data = append(data, 0)[:len(data)]
		}
		n, err := retry(func() (int, error) { return syscall.Read(fd, data[len(data):cap(data)]) })
		if err != nil {
			return nil, err
		}
		// A read that stops at the known size, with room to spare, has reached the end.
		if data = data[:len(data)+n]; n == 0 || int64(len(data)) == info.Size {
			return data, nil
		}
	}
	return nil, TooLargeError{limit}
}

func retry(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); err != syscall.EINTR { //nolint:errorlint // A system call's error is not wrapped.
			return n, err
		}
	}
}
