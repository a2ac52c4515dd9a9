package uv

import (
	"slices"
	"strconv"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// LockFileName is the name of uv's lock file.
const LockFileName = "uv.lock"

// lockFormat implements [lockfile.Format].
type lockFormat struct{}

func (lockFormat) FileName() string { return LockFileName }

func (lockFormat) Command() string { return "uv lock" }

// Invalidates goes by the values as they are written, so it may be true of a change that uv would overlook.
func (lockFormat) Invalidates(before, after *tomltree.Node) bool {
	return tomltree.DiffersAt(before, after,
		[]string{"project", "requires-python"},
		[]string{"project", "dependencies"},
		[]string{"project", "optional-dependencies"},
		[]string{"dependency-groups"},
		[]string{"tool", "uv"},
	)
}

// Survives is true if the clauses stay the same. uv 0.13 also overlooks a redundant one, but older releases do not.
func (lockFormat) Survives(before, after constraints.Constraint) bool {
	return specifierKey(before) == specifierKey(after)
}

func (lockFormat) Parse(data []byte) (*lockfile.Lock, error) {
	// The lists of wheels are most of a lock file, and are rarely needed.
	document := tomltree.Parse(data, tomltree.KeyPath{"package", "wheels"})
	if document.Invalid != nil {
		return nil, lockfile.ErrorOf(document, document.Invalid)
	}
	root := document.Root
	switch version := root.Get("version"); {
	case !version.Is(tomltree.Integer):
		return nil, &lockfile.UnreadableError{Source: document.Source, Reason: "it has no version"}
	case version.Text != "1":
		return nil, lockfile.ErrUnknownVersion
	}
	content := &lockContent{root: root}
	if revision := root.Get("revision"); revision.Is(tomltree.Integer) {
		content.revision, _ = strconv.Atoi(revision.Text)
	}
	detailsOf := func(table *tomltree.Node) lockfile.Details { return lockedPackage{table: table, document: document} }
	lock, err := lockfile.New(lockfile.Content{
		Freshness: content,
		Source:    document.Source,
		All:       lockfile.ReadPackages(root.Get("package"), detailsOf),
		PinsNeeds: true,
		Choices:   readChoices(root.Get("conflicts")),
	})
	if err != nil {
		return nil, err
	}
	content.Lock = lock
	for _, locked := range lock.All {
		content.addIfLocal(locked)
	}
	return lock, nil
}

// lockContent is a uv.lock. Its methods accept nil, which stands for no lock file.
type lockContent struct {
	*lockfile.Lock
	root     *tomltree.Node
	revision int
	locals   []lockedLocal
}

// lockedLocal is a locked package that is a directory.
type lockedLocal struct {
	name string
	// version is zero if it is dynamic.
	version      constraints.Version
	installation installation
	// path starts at the root of the workspace.
	path  string
	table *tomltree.Node
}

func contentOf(lock *lockfile.Lock) *lockContent {
	if lock == nil {
		return nil
	}
	content, _ := lock.Freshness.(*lockContent)
	return content
}

func (c *lockContent) addIfLocal(locked *lockfile.Package) {
	table := locked.Details.(lockedPackage).table
	if source := localSourceIn(table.Get("source")); source != nil {
		c.locals = append(c.locals, lockedLocal{
			name: locked.Name, version: locked.Version, installation: installation(source.Key),
			path: source.Text, table: table,
		})
	}
}

func localSourceIn(table *tomltree.Node) *tomltree.Node {
	return firstKey(table, string(editable), string(directory), string(virtual))
}

// Refresh does nothing, because only uv can tell what else a change to a requirement changes in the file.
func (*lockContent) Refresh(_, _ *tomltree.Node) (edit tomltree.Edit, ok bool) { return edit, false }

func (c *lockContent) localPackages() []lockedLocal {
	if c == nil {
		return nil
	}
	return c.locals
}

// localNamed returns the locked directory of a package, or nil.
func (c *lockContent) localNamed(name string) *lockedLocal {
	if i := slices.IndexFunc(c.localPackages(), func(l lockedLocal) bool { return l.name == name }); i >= 0 {
		return &c.locals[i]
	}
	return nil
}

func (c *lockContent) has(name string) bool { return c != nil && c.Packages(name) != nil }

func (c *lockContent) hasFromIndex(name string) bool {
	isFromIndex := func(locked *lockfile.Package) bool { return locked.Source().Kind == lockfile.Index }
	return c != nil && slices.ContainsFunc(c.Packages(name), isFromIndex)
}

// splits returns the markers of the parts in which the lock file was solved.
func (c *lockContent) splits() []marker.Marker {
	if c == nil {
		return nil
	}
	var splits []marker.Marker
	for n := range c.root.Get("resolution-markers").Children() {
		parsed, err := marker.Parse(n.String())
		if err != nil {
			continue
		}
		// A part is also for one choice among conflicts, which it spells as extras.
		var chosen []string
		for _, comparison := range parsed.Comparisons {
			if comparison.Variable == marker.Extra && comparison.Operator == "==" {
				chosen = append(chosen, comparison.Value)
			}
		}
		if when := parsed.WithExtras(chosen...); !slices.ContainsFunc(splits, when.Equal) {
			splits = append(splits, when)
		}
	}
	return splits
}
