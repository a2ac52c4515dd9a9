package manifest

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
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

// Parse reads data as the manifest at path. It copies data, so the caller may reuse that.
// It fails only for a file that exceeds a limit or is another tool's manifest.
// Every other mistake, including invalid TOML, is reported in [Manifest.Problems].
//
// A file is read as a Python script with a PEP 723 block if its name ends in .py or .pyw,
// or if it does not end in .toml and the file has such a block or starts with "#!".
func Parse(path string, data []byte) (*Manifest, error) {
	if err := checkFile(path, data); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	document := parseDocument(path, slices.Clone(data))
	if invalid := document.Invalid; invalid != nil && invalid.TooDeep {
		return nil, fmt.Errorf("cannot read %s, line %d: %w", path, document.LineOf(invalid.Span), invalid)
	}
	r := reader{Manifest: &Manifest{handle: tomltree.HandleOf(document), Path: path, Source: document.Source}}
	for _, fault := range [...]*tomltree.Fault{document.Encoding, document.Invalid} {
		if fault != nil {
			r.report(nil, Problem{Kind: BadTOML, At: Text{Span: fault.Span}, Message: fault.Message, Help: fault.Help})
		}
	}
	if document.Script != nil {
		r.readScript(document.Root)
	} else {
		r.read(document.Root)
	}
	return r.Manifest, nil
}

// checkFile rejects a file that is too large, or that would parse but be misinterpreted.
func checkFile(path string, data []byte) error {
	name := filepath.Base(path)
	switch {
	case len(data) > MaxSize:
		return fsys.TooLargeError{Limit: MaxSize}
	case strings.EqualFold(name, "Cargo.toml"):
		//nolint:staticcheck // The message starts with a capital letter because Cargo is a name.
		return errors.New(`Cargo.toml is not supported, because Cargo interprets a bare version as "^"`)
	case strings.EqualFold(name, "pixi.toml"):
		return errors.New("pixi.toml is not supported, " +
			"because pixi interprets a bare version by conda's rules")
	}
	return nil
}

// reader fills in a Manifest from a syntax tree.
type reader struct {
	*Manifest
	// spareEntries are allocated together for the current list, which saves an allocation per entry.
	spareEntries []Entry
}

func (r *reader) read(root *tomltree.Node) {
	project := root.Get("project")
	poetry := root.Get("tool", "poetry")
	build := root.Get("build-system")
	groups := root.Get("dependency-groups")
	uv := root.Get("tool", "uv")
	pdm := root.Get("tool", "pdm", "dev-dependencies")
	isPythonProject := cmp.Or(project, poetry, build, groups, uv, pdm) != nil
	if !isPythonProject {
		r.readSemVer(root.Get("dependencies"))
		return
	}
	r.UsesPoetry = poetry != nil || strings.HasPrefix(build.Get("build-backend").String(), "poetry.")
	r.Name = stringOf(cmp.Or(project.Get("name"), poetry.Get("name")))
	r.Version = stringOf(cmp.Or(project.Get("version"), poetry.Get("version")))
	if r.expect(project, tomltree.Table, BadDependency) {
		r.readProject(project)
	}
	if r.expect(groups, tomltree.Table, BadGroup) {
		for group := range groups.Children() {
			r.readRequirements(DependencyGroup, group)
		}
	}
	if r.expect(build, tomltree.Table, BadDependency) {
		r.readRequirements(BuildRequires, build.Get("requires"))
	}
	if r.expect(poetry, tomltree.Table, BadDependency) {
		r.readPoetry(poetry)
	}
	r.readUV(uv)
	r.readPDM(pdm)
	slices.SortStableFunc(r.Lists, func(a, b *List) int { return a.Key.Span.Start - b.Key.Span.Start })
}

// newList adds an empty list, named by the key of n, with room for size entries.
func (r *reader) newList(table Table, n *tomltree.Node, size int) *List {
	list := &List{Table: table, Key: keyOf(n), Entries: make([]*Entry, 0, size)}
	r.Lists = append(r.Lists, list)
	r.spareEntries = make([]Entry, size)
	return list
}

// newEntry adds an entry for n to the list. It applies everywhere until a restriction is read.
func (r *reader) newEntry(list *List, n *tomltree.Node) *Entry {
	if len(r.spareEntries) == 0 { // a dependency with multiple constraints needs more than one
		r.spareEntries = make([]Entry, 1)
	}
	e := &r.spareEntries[0]
	r.spareEntries = r.spareEntries[1:]
	e.ref = tomltree.RefTo(n, 0)
	e.List = list
	e.Span = n.Span
	e.When = marker.Always()
	list.Entries = append(list.Entries, e)
	return e
}

// stringOf returns the value of n, or an unset Text if n is missing or is not a string.
func stringOf(n *tomltree.Node) Text {
	if !n.Is(tomltree.String) {
		return Text{}
	}
	return valueOf(n)
}

// valueOf returns the value of n. A table that is not inline has no single span, so its key stands in.
func valueOf(n *tomltree.Node) Text {
	if n.Form != tomltree.Inline {
		return Text{ref: tomltree.RefTo(n, 0), Span: n.Place()}
	}
	return Text{ref: tomltree.RefTo(n, 0), Value: n.String(), Span: n.Span}
}

func keyOf(n *tomltree.Node) Text {
	return Text{ref: tomltree.RefTo(n, 0), Value: n.Key, Span: n.Place()}
}
