// Package gitignore matches paths against patterns in the syntax of .gitignore.
package gitignore

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Patterns are the lines of one file. Later ones win.
type Patterns []pattern

type pattern struct {
	glob                          string
	negated, anchored, folderOnly bool
}

// Parse reads lines, and passes over blank ones and comments.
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
		line, p.folderOnly = strings.CutSuffix(line, "/")
		p.anchored = strings.Contains(line, "/")
		if p.glob = toGlob(strings.TrimPrefix(line, "/")); strings.HasSuffix(line, "/**") {
			p.glob += "/*" // what is inside, and not the folder itself
		}
		patterns = append(patterns, p)
	}
	return patterns
}

// toGlob mends where the matcher differs from git: it has braces, and no named classes.
func toGlob(line string) string {
	if !strings.ContainsAny(line, "{}:") {
		return line
	}
	return strings.NewReplacer(`\{`, `\{`, `\}`, `\}`, "{", `\{`, "}", `\}`,
		"[:digit:]", "0-9", "[:lower:]", "a-z", "[:upper:]", "A-Z", "[:alpha:]", "a-zA-Z", "[:alnum:]", "a-zA-Z0-9").Replace(line)
}

// Match judges a path that is relative to the patterns' folder, without a look at the folders above it.
func (ps Patterns) Match(relative string, isFolder bool) (ignored, matched bool) {
	for _, p := range slices.Backward(ps) {
		subject := relative
		if !p.anchored {
			subject = path.Base(relative)
		}
		if (isFolder || !p.folderOnly) && doublestar.MatchUnvalidated(p.glob, subject) {
			return !p.negated, true
		}
	}
	return false, false
}

// Covers reports whether a file, or any folder on the way to it, is ignored.
func (ps Patterns) Covers(relative string) bool {
	for i := 0; i <= len(relative) && ps != nil; i++ {
		if i < len(relative) && relative[i] != '/' {
			continue
		}
		if ignored, _ := ps.Match(relative[:i], i < len(relative)); ignored {
			return true
		}
	}
	return false
}
