package fsys

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// The program never changes its folder.
var workingDir = sync.OnceValue(func() string {
	dir, _ := os.Getwd()
	return dir
})

// Absolute is [filepath.Abs] without a system call each time.
func Absolute(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(workingDir(), path)
}

// Within returns the way from dir down to path, with slashes. Both must be clean and absolute.
func Within(dir, path string) (relative string, ok bool) {
	rest, ok := strings.CutPrefix(path, strings.TrimSuffix(dir, string(filepath.Separator)))
	if !ok || rest != "" && rest[0] != filepath.Separator {
		return "", false
	}
	return filepath.ToSlash(strings.TrimPrefix(rest, string(filepath.Separator))), true
}

// FromHere returns the path of the file itself, past any links, from the working folder if it lies below that.
func FromHere(path string) string {
	here, badHere := filepath.EvalSymlinks(workingDir())
	target, badTarget := filepath.EvalSymlinks(Absolute(path))
	if relative, ok := Within(here, target); ok && badHere == nil && badTarget == nil {
		return relative
	}
	return path
}
