//go:build !unix

package fsys

import "os"

func readRegular(path string, limit int) ([]byte, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, Cause(err)
	case !info.Mode().IsRegular():
		return nil, ErrNotRegular
	case info.Size() > int64(limit):
		return nil, TooLargeError{limit}
	}
	data, err := os.ReadFile(path)
	return data, Cause(err)
}
