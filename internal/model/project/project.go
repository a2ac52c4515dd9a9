// Package project works out what a manifest means to its package manager:
// which entries count, where each applies, and which of them conflict.
//
// What differs between package managers is behind the [Manager] interface.
package project

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Project is a manifest together with the files around it. It is not safe for concurrent use.
type Project struct {
	*manifest.Manifest
	Document *tomltree.Document
	Manager  Manager
	// Lists and Problems are those of the manifest, together with those of the manager's own table.
	Lists    []*manifest.List
	Problems []manifest.Problem

	// HasLock means that the manager's lock file exists. Lock is nil if it
	// does not, if its version is unknown, or if LockError says why the manager cannot read it.
	HasLock   bool
	Lock      *lockfile.Lock
	LockError *lockfile.UnreadableError

	// Pythons are those that the project is locked for, and Published those that its metadata allows.
	Pythons, Published marker.Marker
	PythonsDeclared    bool

	// Dependencies are the entries that count, and Ignored those that the manager ignores.
	Dependencies []*Dependency
	Ignored      []*manifest.Entry

	loader        *Loader
	normalName    string
	namesCompared atomic.Int64

	// These are computed on first use.
	search      *ConflictSearch
	extras      []string
	lockIsFresh *bool
	derived     sync.Map
}

func newProject(m *manifest.Manifest, loader *Loader) *Project {
	p := &Project{
		Manifest:  m,
		Document:  tomltree.DocumentOf(m),
		Lists:     m.Lists,
		Problems:  m.Problems,
		Pythons:   marker.Always(),
		Published: marker.Always(),
		loader:    loader,
	}
	p.normalName = pkgname.Normalize(m.Name.Value)
	p.Manager = loader.managers.Detect(p)
	m = p.withManagersMarkers(m)
	p.Manifest = m
	p.Lists = m.Lists
	if own := p.Manager.OwnLists(m); own.Lists != nil || own.Problems != nil {
		p.Lists = slices.Concat(m.Lists, own.Lists)
		slices.SortStableFunc(p.Lists, func(a, b *manifest.List) int { return a.Key.Span.Start - b.Key.Span.Start })
		p.Problems = slices.Concat(m.Problems, own.Problems)
	}
	// requires-python comes last, because it is the one that is published.
	p.declarePythons(m.PoetryPython)
	p.declarePythons(m.RequiresPython)
	p.Dependencies, p.Ignored = p.Manager.Dependencies(p)
	return p
}

// declarePythons narrows the supported Pythons. A range that would leave none has its own finding, and is skipped.
func (p *Project) declarePythons(c *manifest.Constraint) {
	if c == nil {
		return
	}
	declared := marker.ForPythons(p.Interpret(nil, c).Set())
	if declared.IsEmpty() || declared.IsAlways() {
		return
	}
	p.Published = declared
	p.PythonsDeclared = true
	if both := p.Pythons.And(declared); !both.IsEmpty() {
		p.Pythons = both
	}
}

// IsSemVer reports whether a manifest is in the SemVer dialect.
func IsSemVer(m *manifest.Manifest) bool {
	return len(m.Lists) == 1 && m.Lists[0].Table == manifest.SemVerDependencies
}

// FirstTable returns where a finding about the manifest as a whole goes.
func (p *Project) FirstTable() manifest.Span {
	for _, list := range p.Lists {
		if list.Table != manifest.BuildRequires {
			return list.Key.Span
		}
	}
	if p.IsScript() {
		return p.Document.Script.Opening
	}
	root := p.Document.Root
	if table := cmp.Or(root.Get("tool", "poetry"), root.Get("project"), root.Get("tool", "uv")); table != nil {
		return table.Place()
	}
	return manifest.Span{}
}

// Package returns the project's normalized name, or "".
func (p *Project) Package() string { return p.normalName }

// IsPackage reports whether the project is built and published, rather than only locked.
// Any tool's setting counts, because it shows what the author intends.
func (p *Project) IsPackage() bool {
	isFalse := func(setting *tomltree.Node) bool { return setting.Is(tomltree.Bool) && setting.Text == "false" }
	tool := p.Document.Root.Get("tool")
	return p.Name.IsSet() && !isFalse(tool.Get("poetry", "package-mode")) && !isFalse(tool.Get("uv", "package"))
}

// IsDynamic reports whether [project] leaves a key to the build backend.
func (p *Project) IsDynamic(key string) bool {
	for item := range p.Document.Root.Get("project", "dynamic").Children() {
		if item.String() == key {
			return true
		}
	}
	return false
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

// ExtraListing is a place where an extra lists a package by name.
type ExtraListing struct {
	Extra string // as written
	At    manifest.Span
}

// ExtraListings returns the first listing of each package in the manager's [Reader.ExtraLists].
func (p *Project) ExtraListings() map[string]ExtraListing {
	extras := p.Manager.ExtraLists(p)
	if extras == nil {
		return nil
	}
	listings := map[string]ExtraListing{}
	for _, extra := range extras {
		for _, member := range extra.Packages {
			name := pkgname.Normalize(member.Value)
			if _, ok := listings[name]; !ok {
				listings[name] = ExtraListing{Extra: extra.Name.Value, At: member.Span}
			}
		}
	}
	return listings
}

// PythonRange returns the declaration of the supported Pythons that is used for locking, or nil.
func (p *Project) PythonRange() *manifest.Constraint { return cmp.Or(p.PoetryPython, p.RequiresPython) }

// PublishedPythonRange returns the declaration of the supported Pythons that goes into the metadata, or nil.
func (p *Project) PublishedPythonRange() *manifest.Constraint {
	return cmp.Or(p.RequiresPython, p.PoetryPython)
}

// Realistic narrows m to the supported Pythons that exist, on machines that exist.
func (p *Project) Realistic(m marker.Marker) marker.Marker { return realistic(m.And(p.Pythons)) }

// Describe says where m holds, and leaves Python out if it makes no difference in this project.
func (p *Project) Describe(m marker.Marker) string {
	if short := m.Given(p.Pythons); !short.Mentions(marker.PythonVersion) {
		return short.Describe()
	}
	return m.And(p.Pythons).Describe()
}

// Nearest is [suggest.Nearest] for candidates from the manifest. It has a
// budget, because a huge manifest with many typos would take quadratic time.
func (p *Project) Nearest(word string, candidates []string) string {
	const budget = 500_000
	if p.namesCompared.Add(int64(len(candidates))) > budget {
		return ""
	}
	return suggest.Nearest(word, candidates)
}
