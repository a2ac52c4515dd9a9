// Package gitignore matches paths against patterns in the syntax of .gitignore.
package gitignore

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Patterns are the patterns of one file. The last one that matches a path decides.
type Patterns []pattern

type pattern struct {
	glob     string
	negated  bool // starts with "!"
	anchored bool // contains "/", so it matches the whole path instead of the base name
	dirOnly  bool // ends in "/"
}

// Parse parses the lines of a file, ignoring blank lines and comments.
func Parse(lines []string) Patterns {
	var patterns Patterns
	for _, line := range lines {
		line = strings.TrimSuffix(strings.TrimPrefix(line, "\ufeff"), "\r")
		for strings.HasSuffix(line, " ") && !strings.HasSuffix(line, `\ `) {
			line = line[:len(line)-1]
		}
		if line == "" || line[0] == '#' {
			continue
		}
		var p pattern
		line, p.negated = strings.CutPrefix(line, "!")
		line, p.dirOnly = strings.CutSuffix(line, "/")
		p.anchored = strings.Contains(line, "/")
		p.glob = toGlob(strings.TrimPrefix(line, "/"))
		if strings.HasSuffix(line, "/**") {
			p.glob += "/*" // Git matches the contents, but not the directory itself
		}
		patterns = append(patterns, p)
	}
	return patterns
}

// toGlob translates Git's syntax for doublestar, which expands braces and has no POSIX character classes.
func toGlob(line string) string {
	if !strings.ContainsAny(line, "{}:") {
		return line
	}
	return strings.NewReplacer(
		`\{`, `\{`, // already escaped
		`\}`, `\}`,
		"{", `\{`,
		"}", `\}`,
		"[:digit:]", "0-9",
		"[:lower:]", "a-z",
		"[:upper:]", "A-Z",
		"[:alpha:]", "a-zA-Z",
		"[:alnum:]", "a-zA-Z0-9",
	).Replace(line)
}

// Match tests a path relative to the patterns' directory, without considering its parent
// directories. matched is false if no pattern applies, in which case an outer file may decide.
func (ps Patterns) Match(relative string, isDir bool) (ignored, matched bool) {
	for _, p := range slices.Backward(ps) {
		subject := relative
		if !p.anchored {
			subject = path.Base(relative)
		}
		if (isDir || !p.dirOnly) && doublestar.MatchUnvalidated(p.glob, subject) {
			return !p.negated, true
		}
	}
	return false, false
}

// Names returns the patterns that match a name at any depth, and so need no directory to be relative to.
func (ps Patterns) Names() Patterns {
	return slices.DeleteFunc(slices.Clone(ps), func(p pattern) bool { return p.anchored })
}

// Covers reports whether a file or any of its parent directories is ignored.
func (ps Patterns) Covers(relative string) bool {
	if len(ps) == 0 {
		return false
	}
	for i := range len(relative) {
		if relative[i] != '/' {
			continue
		}
		if ignored, _ := ps.Match(relative[:i], true); ignored {
			return true
		}
	}
	ignored, _ := ps.Match(relative, false)
	return ignored
}
