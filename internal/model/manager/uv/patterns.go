package uv

import (
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/gitignore"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// pattern is one glob of "members" or "exclude".
type pattern struct {
	node *tomltree.Node
	// parts are those of the glob below the absolute directory base.
	base  string
	parts []string
}

// patterns returns the valid globs under a key of [tool.uv.workspace].
func (c *config) patterns(key string) []pattern {
	var patterns []pattern
	for n := range c.table.Get("workspace", key).Children() {
		if !n.Is(tomltree.String) || !isValidGlob(n.Text) {
			continue
		}
		// The directory is kept apart, because its name may contain the special characters of a glob.
		p := pattern{node: n, base: c.dir}
		glob := path.Clean(n.Text)
		if path.IsAbs(glob) {
			p.base = string(filepath.Separator)
		}
		for part := range strings.SplitSeq(glob, "/") {
			switch part {
			case "..":
				p.base = filepath.Dir(p.base)
			case ".", "":
				continue
			default:
				p.parts = append(p.parts, goSyntax(part))
			}
		}
		patterns = append(patterns, p)
	}
	return patterns
}

// goSyntax rewrites a glob for [path.Match], which has escapes, and negates a class with "^".
func goSyntax(glob string) string {
	return strings.NewReplacer(`\`, `\\`, "[!", "[^", "[^", `[\^`).Replace(glob)
}

func isValidGlob(glob string) bool {
	for part := range strings.SplitSeq(glob, "/") {
		_, err := path.Match(goSyntax(part), "")
		if err != nil || part != "**" && strings.Contains(part, "**") {
			return false
		}
	}
	return true
}

// literal returns the pattern as an absolute path, with any wildcards still in it.
func (p pattern) literal() string { return filepath.Join(p.base, filepath.Join(p.parts...)) }

// includes reports whether the pattern, as one of "members", matches an absolute directory.
func (p pattern) includes(dir string) bool {
	relative, isBelow := fsys.Within(p.base, dir)
	if !isBelow || relative == "" {
		return isBelow && p.parts == nil
	}
	return matchParts(p.parts, strings.Split(relative, "/"))
}

func matchParts(parts, names []string) bool {
	// matched[i] says whether the parts so far match the first i names.
	matched := make([]bool, len(names)+1)
	matched[0] = true
	for at, part := range parts {
		next := make([]bool, len(names)+1)
		for i := range next {
			if part == "**" {
				mayBeEmpty := at < len(parts)-1
				next[i] = mayBeEmpty && matched[i] || i > 0 && (matched[i-1] || next[i-1])
			} else if i > 0 && matched[i-1] {
				next[i], _ = path.Match(part, names[i-1])
			}
		}
		matched = next
	}
	return matched[len(names)]
}

// excludes is [pattern.includes] for one of "exclude", where uv lets "*" match "/" too.
func (p pattern) excludes(dir string) bool {
	relative, isBelow := fsys.Within(p.base, dir)
	const separator = "\x00"
	matches, _ := path.Match(strings.Join(p.parts, separator), strings.ReplaceAll(relative, "/", separator))
	return isBelow && matches || p.includes(dir)
}

// maxListed bounds how many directories are listed for one workspace.
const maxListed = 20_000

// globber finds the paths that patterns match.
type globber struct {
	files  fsys.Source
	listed int
	// isPartial means that a directory could not be listed.
	isPartial bool
}

// expand returns the absolute paths below dir that match some parts, sorted. They may not exist.
func (g *globber) expand(dir string, parts []string) []string {
	if len(parts) == 0 {
		return []string{dir}
	}
	part, rest := parts[0], parts[1:]
	if !strings.ContainsAny(part, `*?[\`) {
		return g.expand(filepath.Join(dir, part), rest)
	}
	var paths []string
	if part == "**" && len(rest) > 0 {
		paths = g.expand(dir, rest)
	}
	for _, entry := range g.list(dir) {
		child := filepath.Join(dir, entry.Name())
		if part != "**" {
			if matches, _ := path.Match(part, entry.Name()); matches {
				paths = append(paths, g.expand(child, rest)...)
			}
			continue
		}
		if entry.IsDir() && len(rest) == 0 {
			paths = append(paths, child)
		}
		if entry.IsDir() {
			paths = append(paths, g.expand(child, parts)...)
		}
	}
	return paths
}

func (g *globber) list(dir string) []fs.DirEntry {
	g.listed++
	if g.listed > maxListed {
		g.isPartial = true
		return nil
	}
	entries, err := fsys.List(g.files, dir)
	if err != nil && !fsys.Absent(err) {
		g.isPartial = true
	}
	return entries
}

// hasFiles reports whether a directory contains, at any depth, a file that git does not ignore.
func (g *globber) hasFiles(dir string, ignores *gitignore.Stack) bool {
	ignores = ignores.Extend(g.files, dir, ".gitignore")
	for _, entry := range g.list(dir) {
		child := filepath.Join(dir, entry.Name())
		// This name is usually in the user's own ignore file, which is not read.
		if entry.Name() == ".DS_Store" || ignores.Ignores(child, entry.IsDir()) {
			continue
		}
		if !entry.IsDir() || g.hasFiles(child, ignores) {
			return true
		}
	}
	return false
}
