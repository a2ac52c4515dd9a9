package manifest

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// MaxSize is the size in bytes of the largest manifest that is read.
const MaxSize = 8 << 20

// Load reads and parses the file at path.
func Load(path string) (*Manifest, error) {
	data, err := fsys.Disk{}.ReadFile(path, MaxSize)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return Parse(path, data)
}

// Parse reads data as the manifest at path, and keeps it: do not change it afterwards.
// It fails only for a file that is past a limit or is another tool's manifest.
// Whatever else is wrong, even bad TOML, is in [Manifest.Problems].
func Parse(path string, data []byte) (*Manifest, error) {
	if err := checkFile(path, data); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	d := tomltree.Parse(data)
	if d.Invalid != nil && d.Invalid.TooDeep {
		return nil, fmt.Errorf("cannot read %s, line %d: %w", path, d.LineOf(d.Invalid.Span), d.Invalid)
	}
	r := reader{Manifest: &Manifest{handle: tomltree.HandleOf(d), Path: path, Source: d.Source}}
	for _, fault := range [...]*tomltree.Fault{d.Encoding, d.Invalid} {
		if fault != nil {
			r.Problems = append(r.Problems, Problem{Kind: BadTOML, At: Text{Span: fault.Span}, Message: fault.Message, Help: fault.Help})
		}
	}
	r.read(d.Root)
	return r.Manifest, nil
}

func checkFile(path string, data []byte) error {
	switch name := filepath.Base(path); {
	case len(data) > MaxSize:
		return fsys.TooLargeError{Limit: MaxSize}
	case strings.EqualFold(name, "Cargo.toml"):
		return errors.New(`Cargo reads a bare version as "^" and this tool as exact, so its answers would be wrong`) //nolint:staticcheck // Cargo is a name.
	case strings.EqualFold(name, "pixi.toml"):
		return errors.New("pixi reads a bare version by conda's rules and this tool by SemVer's, so its answers would be wrong")
	}
	return nil
}

type reader struct {
	*Manifest
	entries []Entry // made in batches
}

func (r *reader) read(root *tomltree.Node) {
	project, poetry, build := root.Get("project"), root.Get("tool", "poetry"), root.Get("build-system")
	groups := root.Get("dependency-groups")
	if project == nil && poetry == nil && build == nil && groups == nil {
		r.readSemVer(root.Get("dependencies"))
		return
	}
	r.UsesPoetry = poetry != nil || strings.HasPrefix(build.Get("build-backend").String(), "poetry.")
	r.Name = stringOf(cmp.Or(project.Get("name"), poetry.Get("name")))
	r.Version = stringOf(cmp.Or(project.Get("version"), poetry.Get("version")))
	if r.has(project, tomltree.Table, BadDependency) {
		r.readProject(project)
	}
	if r.has(groups, tomltree.Table, BadGroup) {
		for group := range groups.Children() {
			r.readRequirements(DependencyGroup, group)
		}
	}
	if r.has(build, tomltree.Table, BadDependency) {
		r.readRequirements(BuildRequires, build.Get("requires"))
	}
	if r.has(poetry, tomltree.Table, BadDependency) {
		r.readPoetry(poetry)
	}
	slices.SortStableFunc(r.Lists, func(a, b *List) int { return a.Key.Span.Start - b.Key.Span.Start })
}

func (r *reader) newList(table Table, n *tomltree.Node, size int) *List {
	list := &List{Table: table, Key: keyOf(n), Entries: make([]*Entry, 0, size)}
	r.Lists, r.entries = append(r.Lists, list), make([]Entry, size)
	return list
}

func (r *reader) newEntry(list *List, n *tomltree.Node) *Entry {
	if len(r.entries) == 0 {
		r.entries = make([]Entry, 1)
	}
	e := &r.entries[0]
	e.ref, e.List, e.Span, r.entries = tomltree.RefTo(n, 0), list, n.Span, r.entries[1:]
	list.Entries = append(list.Entries, e)
	return e
}

func stringOf(n *tomltree.Node) Text {
	if !n.Is(tomltree.String) {
		return Text{}
	}
	return valueOf(n)
}

func valueOf(n *tomltree.Node) Text {
	if n.Form != tomltree.Inline {
		return Text{tomltree.RefTo(n, 0), "", n.Place()}
	}
	return Text{tomltree.RefTo(n, 0), n.String(), n.Span}
}

func keyOf(n *tomltree.Node) Text { return Text{tomltree.RefTo(n, 0), n.Key, n.Place()} }
