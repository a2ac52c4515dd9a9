package discover

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/gitignore"
)

// ignoreFile is one file of gitignore patterns, linked to those of the directories above it. Nil ignores nothing.
type ignoreFile struct {
	dir      string
	patterns gitignore.Patterns
	outer    *ignoreFile
}

// extend returns f with the patterns of the file name in dir, which take precedence.
func (f *ignoreFile) extend(dir, name string) *ignoreFile {
	const maxSize = 1 << 20
	data, err := fsys.Disk{}.ReadFile(filepath.Join(dir, name), maxSize)
	if err != nil { // git also continues without it
		return f
	}
	patterns := gitignore.Parse(strings.Split(string(data), "\n"))
	if patterns == nil {
		return f
	}
	return &ignoreFile{dir: dir, patterns: patterns, outer: f}
}

// match reports whether path is ignored. The innermost file with a matching pattern decides.
func (f *ignoreFile) match(path string, isDir bool) bool {
	for ; f != nil; f = f.outer {
		relative, _ := fsys.Within(f.dir, fsys.Absolute(path))
		if ignored, matched := f.patterns.Match(relative, isDir); matched {
			return ignored
		}
	}
	return false
}

// repositoryIgnores returns the patterns that apply in a repository before any .gitignore.
func repositoryIgnores(root string) *ignoreFile {
	var none *ignoreFile
	return none.extend(root, filepath.Join(".git", "info", "exclude"))
}

// ignoresAbove reads the patterns from the root of the repository down to the parent of dir.
// Outside a repository there are none.
func ignoresAbove(dir string) *ignoreFile {
	var parents []string
	for !isRepositoryRoot(dir) {
		parent := filepath.Dir(dir)
		if parent == dir {
			return nil
		}
		parents = append(parents, parent)
		dir = parent
	}
	ignores := repositoryIgnores(dir)
	for _, parent := range slices.Backward(parents) {
		ignores = ignores.extend(parent, ".gitignore")
	}
	return ignores
}

func isRepositoryRoot(dir string) bool {
	_, err := os.Lstat(filepath.Join(dir, ".git"))
	return err == nil
}
