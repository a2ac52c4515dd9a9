//go:build !unix

package fsys

import (
	"io/fs"
	"os"
)

// CopyOwner does nothing on systems where a new file inherits its permissions from its directory.
func CopyOwner(*os.File, fs.FileInfo) {}
