//go:build unix

package fsys

import (
	"io/fs"
	"os"
	"syscall"
)

// CopyOwner gives file the owner and group of original, as far as the user is permitted to.
func CopyOwner(file *os.File, original fs.FileInfo) {
	stat, ok := original.Sys().(*syscall.Stat_t)
	if !ok {
		return
	}
	if err := file.Chown(int(stat.Uid), int(stat.Gid)); err != nil {
		// Only root may change the owner, but changing the group may still succeed.
		const keepOwner = -1
		_ = file.Chown(keepOwner, int(stat.Gid))
	}
}
