package gitignore

import (
	"encoding/hex"
	"os"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// Tracked returns the files with this name that the working tree at root tracks, to which no pattern applies.
// The paths are relative to root. If the index cannot be read, there are none.
//
// It reads the index itself, because starting Git takes longer than a typical run. So GIT_DIR and GIT_INDEX_FILE
// have no say: in a hook, they belong to the hook's repository, which need not be this one.
func Tracked(root, name string) []string {
	dir := gitDirectory(root)
	own := readIndex(filepath.Join(dir, "index"), name)
	var paths []string
	for _, entry := range own.matches {
		paths = append(paths, entry.path)
	}
	if own.sharedID == nil {
		return paths
	}
	shared := readIndex(filepath.Join(dir, "sharedindex."+hex.EncodeToString(own.sharedID)), name)
	for _, entry := range shared.matches {
		if !own.deleted.has(entry.position) {
			paths = append(paths, entry.path)
		}
	}
	return paths
}

// gitDirectory follows the file that a linked working tree or a submodule has in place of the directory .git.
func gitDirectory(root string) string {
	const maxSize = 1 << 16
	entry := filepath.Join(root, ".git")
	if info, err := os.Stat(entry); err != nil || info.IsDir() {
		return entry
	}
	data, _ := fsys.Disk{}.ReadFile(entry, maxSize) // without a target, no index is found
	target := strings.TrimSpace(strings.TrimPrefix(string(data), "gitdir:"))
	if filepath.IsAbs(target) {
		return target
	}
	return filepath.Join(fsys.Physical(root), target)
}
