//go:build unix

package fsys

import (
	"io/fs"
	"os"
	"syscall"
)

// CopyOwner gives file the owner and group of another, as far as the user may.
func CopyOwner(file *os.File, like fs.FileInfo) {
	if info, ok := like.Sys().(*syscall.Stat_t); ok && file.Chown(int(info.Uid), int(info.Gid)) != nil {
		_ = file.Chown(-1, int(info.Gid)) // only root may give a file away
	}
}
