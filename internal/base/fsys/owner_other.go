//go:build !unix

package fsys

import (
	"io/fs"
	"os"
)

// CopyOwner has nothing to do where a new file takes its permissions from its folder.
func CopyOwner(*os.File, fs.FileInfo) {}
