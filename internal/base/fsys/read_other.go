//go:build !unix

package fsys

import "os"

func readRegular(path string, limit int) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, Cause(err)
	case !info.Mode().IsRegular():
		return nil, ErrNotRegular
	case info.Size() > int64(limit):
		return nil, TooLargeError{Limit: limit}
	}
	data, err := os.ReadFile(path)
	return data, Cause(err)
}
