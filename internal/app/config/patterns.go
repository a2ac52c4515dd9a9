package config

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/gitignore"
)

// patterns select paths in the syntax of .gitignore. They can come from several files.
type patterns []rootedPatterns

type rootedPatterns struct {
	dir  string // absolute
	list gitignore.Patterns
	// isCopy means that the patterns are from a file in another directory.
	isCopy bool
}

// newPatterns takes "./build" for "/build", because git would match nothing with it.
func newPatterns(dir string, written []string) patterns {
	if len(written) == 0 {
		return nil
	}
	lines := slices.Clone(written)
	for i, line := range lines {
		if rest, ok := strings.CutPrefix(line, "./"); ok {
			lines[i] = "/" + rest
		}
	}
	return patterns{{dir: dir, list: gitignore.Parse(lines)}}
}

// inheritedIn returns the patterns for a file in dir that extends theirs. As in Ruff, they stay relative
// to their own file, and those that are only a name also apply in dir.
func (ps patterns) inheritedIn(dir string) patterns {
	inherited := slices.Clone(ps)
	for _, p := range ps {
		if _, isCovered := fsys.Within(p.dir, dir); !isCovered && !p.isCopy {
			inherited = append(inherited, rootedPatterns{dir: dir, list: p.list.Names(), isCopy: true})
		}
	}
	return inherited
}

// covers reports whether a pattern matches the absolute path or a directory above it.
func (ps patterns) covers(path string) bool {
	return slices.ContainsFunc(ps, func(p rootedPatterns) bool {
		relative, isInside := fsys.Within(p.dir, path)
		return isInside && p.list.Covers(relative)
	})
}

// flagPatterns are the values of --exclude. Unlike those of a file, they also reach outside the current directory.
type flagPatterns struct {
	here patterns
	// paths has the values that are written as paths, each from the last directory before a wildcard.
	paths patterns
	// exact has them as absolute paths too, because a name that a shell completed may look like a wildcard.
	exact []string
}

func newFlagPatterns(written []string) flagPatterns {
	if len(written) == 0 {
		return flagPatterns{}
	}
	var f flagPatterns
	var lines []string
	for _, value := range written {
		line := filepath.ToSlash(value)
		lines = append(lines, line)
		if isWrittenAsPath(line) {
			f.paths = append(f.paths, patternFromPath(value)...)
			f.exact = append(f.exact, fsys.Absolute(value), fsys.Physical(value))
		}
	}
	f.here = newPatterns(fsys.Absolute("."), lines)
	return f
}

// isWrittenAsPath reports whether a value has a form that a shell understands, but that never matches in .gitignore.
func isWrittenAsPath(line string) bool {
	segments := strings.Split(strings.TrimPrefix(line, "./"), "/")
	return filepath.IsAbs(line) || strings.Contains(line, "//") ||
		slices.Contains(segments, "..") || slices.Contains(segments, ".")
}

// patternFromPath returns nil for a path without a wildcard.
func patternFromPath(value string) patterns {
	dir, rest := filepath.Clean(value), ""
	for strings.ContainsAny(dir, "*?[") && filepath.Dir(dir) != dir {
		rest = "/" + filepath.Base(dir) + rest
		dir = filepath.Dir(dir)
	}
	if rest == "" {
		return nil
	}
	lines := []string{rest}
	return slices.Concat(newPatterns(fsys.Absolute(dir), lines), newPatterns(fsys.Physical(dir), lines))
}

func (f flagPatterns) covers(path string) bool {
	if f.here == nil {
		return false
	}
	isBelow := func(dir string) bool {
		_, isInside := fsys.Within(dir, path)
		return isInside
	}
	if slices.ContainsFunc(f.exact, isBelow) || f.paths.covers(path) {
		return true
	}
	if isBelow(f.here[0].dir) {
		return f.here.covers(path)
	}
	// The folders that the path shares with the current directory do not count.
	fromHere := filepath.ToSlash(fsys.Like(".", path))
	for strings.HasPrefix(fromHere, "../") {
		fromHere = strings.TrimPrefix(fromHere, "../")
	}
	return f.here[0].list.Names().Covers(fromHere)
}
