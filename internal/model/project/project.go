// Package project works out what a manifest means to its package manager:
// which entries count, where each applies, and which of them cannot hold together.
package project

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Project is a manifest together with the files around it. It is not safe for concurrent use.
type Project struct {
	*manifest.Manifest
	Document *tomltree.Document
	// Poetry says that Poetry's behaviour counts, and not the PEPs alone.
	Poetry bool
	// Lock is nil if there is none, if its version is unknown, or if LockError says why it cannot be read.
	Lock      *lockfile.Lock
	HasLock   bool
	LockError error

	// Pythons are those that the project is locked for, and Published those that its metadata allows.
	Pythons, Published marker.Marker
	PythonsDeclared    bool

	// Needs are the entries that count, and Ignored those of Poetry's tables that do not.
	Needs   []*Need
	Ignored []*manifest.Entry

	workspace *Workspace
	conflicts *conflictSearch
	extras    []string
	fresh     *bool
}

func newProject(m *manifest.Manifest, w *Workspace, poetry bool) *Project {
	p := &Project{Manifest: m, Document: tomltree.DocumentOf(m), Poetry: poetry, workspace: w}
	p.Pythons, p.Published = marker.Always(), marker.Always()
	for _, c := range [...]*manifest.Constraint{m.PoetryPython, m.RequiresPython} {
		if c == nil {
			continue
		}
		declared := marker.ForPythons(p.Reading(c).Set())
		if declared.IsEmpty() || declared.IsAlways() {
			continue
		}
		p.Published, p.PythonsDeclared = declared, true
		if both := p.Pythons.And(declared); !both.IsEmpty() {
			p.Pythons = both
		}
	}
	p.collectNeeds()
	return p
}

// IsSemVer reports whether a manifest is in the SemVer dialect.
func IsSemVer(m *manifest.Manifest) bool {
	return len(m.Lists) == 1 && m.Lists[0].Table == manifest.SemVerDependencies
}

// LockIsFresh reports whether there is a lock that Poetry 2 takes to be made from the manifest.
func (p *Project) LockIsFresh() bool {
	if p.fresh == nil {
		p.fresh = new(p.Lock != nil && p.Lock.Fresh(p.Document.Root))
	}
	return *p.fresh
}

// Package returns the project's normalized name, or "".
func (p *Project) Package() string { return pkgname.Normalize(p.Name.Value) }

// IsPackage reports whether the project is built and published, rather than only locked.
func (p *Project) IsPackage() bool {
	root := p.Document.Root
	for _, switchedOff := range [...]*tomltree.Node{root.Get("tool", "poetry", "package-mode"), root.Get("tool", "uv", "package")} {
		if switchedOff.Is(tomltree.Bool) && switchedOff.Text == "false" {
			return false
		}
	}
	return p.Name.IsSet()
}

// IsDynamic reports whether [project] leaves a key to the build back end.
func (p *Project) IsDynamic(key string) bool {
	for item := range p.Document.Root.Get("project", "dynamic").Children() {
		if item.String() == key {
			return true
		}
	}
	return false
}

// PoetryReads reports whether it is Poetry that parses the entry. Any installer parses the build requirements.
func (p *Project) PoetryReads(e *manifest.Entry) bool {
	return p.Poetry && (e == nil || e.List.Table != manifest.BuildRequires)
}

// Reading returns a constraint as the project's package manager reads it.
func (p *Project) Reading(c *manifest.Constraint) constraints.Constraint {
	if p.Poetry && c.Dialect == constraints.PEP440 && (strings.Contains(c.Value, "~=") || strings.ToLower(c.Value) != c.Value) {
		if poetry, err := constraints.Parse(c.Value, constraints.Poetry); err == nil {
			return poetry
		}
	}
	return c.Parsed
}

// ReadingIn returns a constraint as whoever parses its entry reads it. The entry is nil for the Python range.
func (p *Project) ReadingIn(e *manifest.Entry, c *manifest.Constraint) constraints.Constraint {
	if p.PoetryReads(e) {
		return p.Reading(c)
	}
	return c.Parsed
}

// Extras returns the sorted, normalized names of the extras that the project offers.
func (p *Project) Extras() []string {
	if p.extras != nil {
		return p.extras
	}
	p.extras = []string{}
	for _, list := range p.Lists {
		if list.Table == manifest.OptionalDependencies {
			p.extras = append(p.extras, pkgname.Normalize(list.Key.Value))
		}
	}
	for _, extra := range p.PoetryExtras {
		p.extras = append(p.extras, pkgname.Normalize(extra.Name.Value))
	}
	slices.Sort(p.extras)
	return p.extras
}

// HasExtra reports whether the project offers an extra, in any spelling.
func (p *Project) HasExtra(name string) bool {
	_, found := slices.BinarySearch(p.Extras(), pkgname.Normalize(name))
	return found
}

// PythonRange returns the declaration of the supported Pythons that wins when locking, or nil.
func (p *Project) PythonRange() *manifest.Constraint { return cmp.Or(p.PoetryPython, p.RequiresPython) }

// Realistic narrows m to the supported Pythons that exist, on machines that exist.
func (p *Project) Realistic(m marker.Marker) marker.Marker { return realistic(m.And(p.Pythons)) }

// Describe says where m holds, and leaves Python out if it makes no difference in this project.
func (p *Project) Describe(m marker.Marker) string {
	if short := m.Given(p.Pythons); !short.Mentions(marker.PythonVersion) {
		return short.Describe()
	}
	return m.And(p.Pythons).Describe()
}

// ByPackage groups items by the package that they name, in order of first mention.
// Packages with fewer items than least are left out.
func ByPackage[T any](items []T, name func(T) string, least int) [][]T {
	if len(items) < least {
		return nil
	}
	// Most packages have one item, so a group starts as a view of it.
	groups := make([][]T, 0, len(items))
	index := make(map[string]int, len(items))
	for i, item := range items {
		if at, known := index[name(item)]; known {
			groups[at] = append(groups[at], item)
		} else {
			index[name(item)], groups = len(groups), append(groups, items[i:i+1:i+1])
		}
	}
	return slices.DeleteFunc(groups, func(group []T) bool { return len(group) < least })
}

// IsPrimary reports whether a source is searched first, and so turns PyPI off. Poetry 1's "default" counts.
func IsPrimary(s manifest.Source) bool {
	secondary := tomltree.Of(s).Get("secondary")
	return slices.Contains([]string{"", "primary", "default"}, s.Priority.Value) && (secondary == nil || secondary.Text != "true")
}
