package fsys

import (
	"path/filepath"
	"strings"
	"sync"
	"syscall"
)

// workingDir is cached, because the process never changes its working directory.
// Like package managers, and unlike [os.Getwd], it ignores the symbolic links that a shell keeps in $PWD.
var workingDir = sync.OnceValue(func() string {
	dir, _ := syscall.Getwd()
	return dir
})

// Absolute is [filepath.Abs] without a system call each time.
func Absolute(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(workingDir(), path)
}

// Physical returns the absolute path without symbolic links, or just the absolute path if that cannot be found.
func Physical(path string) string {
	absolute := Absolute(path)
	if resolved, err := filepath.EvalSymlinks(absolute); err == nil {
		return resolved
	}
	return absolute
}

// Like returns an absolute path in the form of another path: relative to the working directory if that one is.
func Like(other, absolute string) string {
	if filepath.IsAbs(other) {
		return absolute
	}
	relative, err := filepath.Rel(workingDir(), absolute)
	if err != nil {
		return absolute
	}
	return relative
}

// Within returns path relative to dir, with forward slashes, or "" for dir itself.
// ok is false if path is outside dir. Both must be clean and absolute.
func Within(dir, path string) (relative string, ok bool) {
	rest, ok := strings.CutPrefix(path, strings.TrimSuffix(dir, string(filepath.Separator)))
	if !ok || rest != "" && rest[0] != filepath.Separator {
		return "", false
	}
	return filepath.ToSlash(strings.TrimPrefix(rest, string(filepath.Separator))), true
}

// FromHere resolves the symbolic links in path and makes it relative to the working
// directory. If that fails, or the file is outside that directory, it returns path unchanged.
func FromHere(path string) string {
	here, err := filepath.EvalSymlinks(workingDir())
	if err != nil {
		return path
	}
	target, err := filepath.EvalSymlinks(Absolute(path))
	if err != nil {
		return path
	}
	if relative, ok := Within(here, target); ok {
		return relative
	}
	return path
}
