package discover

import (
	"io/fs"
	"os"
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// Enclosing returns the absolute path of the nearest manifest above dir, or "" if there is none.
// It does not leave a repository, and stops below a directory that holds unrelated things.
func Enclosing(dir string) string {
	isRepository := func(dir string) bool { return hasAny(dir, []string{".git"}, fsys.Disk{}) }
	for dir = fsys.Absolute(dir); !isRepository(dir) && !isCommonGround(dir); {
		dir = filepath.Dir(dir)
		if isCommonGround(dir) && !isRepository(dir) {
			break
		}
		if hasAny(dir, []string{project.FileName}, fsys.Disk{}) {
			return filepath.Join(dir, project.FileName)
		}
	}
	return ""
}

// isCommonGround reports whether dir is the root of the file system, the home directory, or shared like /tmp.
// A manifest there is hardly the project of every directory below it.
func isCommonGround(dir string) bool {
	info, err := os.Stat(dir)
	if err != nil || filepath.Dir(dir) == dir || info.Mode()&fs.ModeSticky != 0 {
		return true
	}
	home, err := os.UserHomeDir()
	return err == nil && fsys.Physical(home) == fsys.Physical(dir)
}
