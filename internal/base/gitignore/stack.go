package gitignore

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// Stack is one file of patterns, linked to those of the directories above it. Nil ignores nothing.
type Stack struct {
	dir      string
	patterns Patterns
	outer    *Stack
}

// Extend returns s with the patterns of the file name in the absolute dir, which take precedence.
func (s *Stack) Extend(files fsys.Source, dir, name string) *Stack {
	const maxSize = 1 << 20
	data, err := files.ReadFile(filepath.Join(dir, name), maxSize)
	if err != nil { // git also continues without it
		return s
	}
	patterns := Parse(strings.Split(string(data), "\n"))
	if patterns == nil {
		return s
	}
	return &Stack{dir: dir, patterns: patterns, outer: s}
}

// Ignores reports whether path is ignored. The innermost file with a matching pattern decides.
func (s *Stack) Ignores(path string, isDir bool) bool {
	for ; s != nil; s = s.outer {
		relative, _ := fsys.Within(s.dir, fsys.Absolute(path))
		if ignored, matched := s.patterns.Match(relative, isDir); matched {
			return ignored
		}
	}
	return false
}

// ForRepository returns the patterns that apply in a repository before any .gitignore.
func ForRepository(files fsys.Source, root string) *Stack {
	var none *Stack
	return none.Extend(files, root, filepath.Join(".git", "info", "exclude"))
}

// Above reads the patterns from the root of the repository down to the parent of the absolute dir.
// Outside a repository there are none.
func Above(files fsys.Source, dir string) *Stack {
	var parents []string
	for !isRepositoryRoot(files, dir) {
		parent := filepath.Dir(dir)
		if parent == dir {
			return nil
		}
		parents = append(parents, parent)
		dir = parent
	}
	stack := ForRepository(files, dir)
	for _, parent := range slices.Backward(parents) {
		stack = stack.Extend(files, parent, ".gitignore")
	}
	return stack
}

func isRepositoryRoot(files fsys.Source, dir string) bool {
	_, err := files.Stat(filepath.Join(dir, ".git"))
	return err == nil
}
