package changes

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// seeLint is the place of an [Invalid] change, because nothing is known about where the entry applies.
const seeLint = "unknown: run pylint-deps lint"

// compareInvalid returns the change for a package whose invalid entries differ. Their
// meaning is unknown, so it only quotes both versions. ok is false if they do not differ.
func compareInvalid(before, after side) (c Change, ok bool) {
	if quote(before.invalid) == quote(after.invalid) {
		return Change{}, false
	}
	c = Change{Kind: Invalid, From: quote(before.entries()), To: quote(after.entries()), Where: seeLint}
	if after.invalid == nil {
		c.Kind, c.Where = Repaired, everywhere
	}
	if !after.exists() {
		c.Kind = Removed
	}
	return c, true
}

// entries returns the valid and the invalid entries in file order.
func (s side) entries() []*manifest.Entry {
	all := slices.Clone(s.invalid)
	for _, d := range s.Entries {
		all = append(all, d.Entry)
	}
	slices.SortStableFunc(all, func(a, b *manifest.Entry) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return slices.Compact(all)
}

func quote(entries []*manifest.Entry) string {
	texts := make([]string, len(entries))
	for i, e := range entries {
		texts[i] = project.DescribeValue(tomltree.Of(e))
	}
	return redact.Text(strings.Join(texts, "; "))
}

// hasListOfWrongType reports whether p still has the key of the list that held an entry, but with a value of
// another type. The entry is then not gone, only unreadable.
func hasListOfWrongType(p *project.Project, e *manifest.Entry) bool {
	list := tomltree.Of(e.List.Key)
	var keys []string
	for n := list; n != nil && n.Parent != nil; n = n.Parent {
		keys = slices.Insert(keys, 0, n.Key)
	}
	now := p.Document.Root.Get(keys...)
	return list != nil && now != nil && now.Kind != list.Kind
}

// invalidPythonRange returns the text of a Python range that is written but cannot be read, or "".
func invalidPythonRange(p *project.Project) string {
	root := p.Document.Root
	standard := root.Get("project", "requires-python")
	if p.IsScript() {
		standard = root.Get("requires-python")
	}
	poetry := root.Get("tool", "poetry", "dependencies", "python")
	switch {
	case standard != nil && p.RequiresPython == nil:
		return redact.Text(project.DescribeValue(standard))
	case poetry != nil && p.PoetryPython == nil:
		return redact.Text(project.DescribeValue(poetry))
	}
	return ""
}
