package lockfile

import (
	"iter"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// Package is one locked version of a package.
type Package struct {
	Name    string              // normalized
	Version constraints.Version // zero if it is dynamic or cannot be parsed
	// VersionText is the version as it is written.
	VersionText string
	// At is the place of its name in the lock file.
	At tomltree.Span
	Details
}

// Details is what else a lock file says about a package. It is read on demand, because most of it is rarely needed.
type Details interface {
	// RequiresPython returns the Pythons that the package supports, as a constraint, or "".
	RequiresPython() string
	// Marker returns where the package manager installs the package, or "" if only its dependents say that.
	Marker() string
	// Groups returns those of the project with which it is installed, or nil if only its dependents say that.
	Groups() []string
	Source() Source
	// Lists returns its extras and groups.
	Lists() []List
	// Needs yields the needs of all lists. Those of extras that the project does not use may be missing.
	Needs() iter.Seq[Need]
	// NeedsOf returns the needs that one list adds.
	NeedsOf(list List) []Need
	Files() []File
	// FileText returns the text that lists the files. Searching it is much cheaper than reading them.
	FileText() string
}

// ReadPackages returns a package for each table in an array.
func ReadPackages(tables *tomltree.Node, detailsOf func(table *tomltree.Node) Details) []*Package {
	storage := make([]Package, 0, tables.Len()) // one allocation for all
	packages := make([]*Package, 0, tables.Len())
	for table := range tables.Children() {
		locked := Package{At: table.Span, Details: detailsOf(table)}
		if name := table.Get("name"); name != nil {
			locked.Name = pkgname.Normalize(name.String())
			locked.At = name.Span
		}
		locked.VersionText = table.Get("version").String()
		locked.Version, _ = constraints.ParseVersion(locked.VersionText, constraints.PEP440)
		storage = append(storage, locked)
		packages = append(packages, &storage[len(storage)-1])
	}
	return packages
}

// String returns the name, and the version if that is known.
func (p *Package) String() string { return strings.TrimSpace(p.Name + " " + p.Version.String()) }

// Pythons returns where the package supports Python, which is everywhere if that is not known.
func (p *Package) Pythons() marker.Marker {
	parsed, err := constraints.Parse(p.RequiresPython(), constraints.Poetry)
	if pythons := pyrange.OfKey(parsed); err == nil && !pythons.IsEmpty() {
		return pythons
	}
	return marker.Always()
}

// Extras returns the sorted names of the extras that add a requirement.
func (p *Package) Extras() []string {
	var extras []string
	for _, list := range p.Lists() {
		if list.Kind == Extra {
			extras = append(extras, list.Name)
		}
	}
	slices.Sort(extras)
	return extras
}

// List is the main dependencies of a package, which is the zero value, or one of its extras or groups.
type List struct {
	Kind ListKind
	Name string // normalized
}

// ListKind says when a list is installed.
type ListKind uint8

// The kinds of list.
const (
	Main ListKind = iota
	Extra
	Group
)

// Need is one requirement of a locked package. Its texts are parsed only where that is necessary.
type Need struct {
	Package string // normalized
	// Constraint is in Poetry's syntax, which includes that of PEP 440. It is "" if the file does not record it.
	Constraint string
	Marker     string
	Extras     []string // normalized
	// Location is the path or the URL that takes the place of a constraint, or "".
	Location string
	// Reference is the branch, tag or commit of a repository.
	Reference string
	// Pin tells which of several packages of that name is meant, or is nil.
	Pin *Pin
	// List is the one that has the need. [Details.Needs] may leave it out.
	List List
	At   tomltree.Span
}

// Pin picks one among the packages of a name. A part that is zero matches all.
type Pin struct {
	Version string
	Source  Source
}

// Matches reports whether the pin may stand for a package. Nil matches all.
func (pin *Pin) Matches(p *Package) bool {
	if pin == nil {
		return true
	}
	if pin.Source != (Source{}) && pin.Source != p.Source() {
		return false
	}
	if pin.Version == "" {
		return true
	}
	version, err := constraints.ParseVersion(pin.Version, constraints.PEP440)
	return err != nil || p.Version.IsZero() || version.Compare(p.Version) == 0
}

// String says which package is meant, without its name.
func (pin *Pin) String() string {
	if pin.Source == (Source{}) {
		return pin.Version
	}
	return strings.TrimSpace(pin.Version + " from " + pin.Source.String())
}

// Requirement returns the need as a requirement string, whose constraint may be in Poetry's syntax.
func (n Need) Requirement() string {
	text := n.Package + "[" + strings.Join(n.Extras, ",") + "]"
	if n.Location != "" {
		text += " @ " + n.Location
	} else {
		text += " (" + n.Constraint + ")"
	}
	if n.Marker != "" {
		text += " ; " + n.Marker
	}
	return text
}

// NamesIn returns the normalized names in an array of strings.
func NamesIn(array *tomltree.Node) []string {
	var names []string
	for item := range array.Children() {
		names = append(names, pkgname.Normalize(item.String()))
	}
	return names
}

// Source is where a locked package comes from. It may hold a secret, so redact it.
type Source struct {
	Kind SourceKind
	// Location is a URL, or a path from the lock file's folder. It is "" for the default index.
	Location string
	// Commit is set for Git.
	Commit       string
	Subdirectory string
}

// PyPI is the address of the default index.
const PyPI = "https://pypi.org/simple"

// SourceKind is the kind of place that a locked package comes from.
type SourceKind uint8

// The kinds of source.
const (
	Index SourceKind = iota
	Git
	Archive // one file, at a path or a URL
	Directory
)

// String describes the source for people.
func (s Source) String() string {
	text := s.Location
	switch {
	case s.Kind == Index && s.Location == "":
		return "PyPI"
	case s.Kind == Directory:
		text = "the path " + text
	case s.Commit != "":
		text += " at " + s.Commit
	}
	if s.Subdirectory != "" {
		text += " in " + s.Subdirectory
	}
	return text
}

// File is a wheel or a source archive of a locked package.
type File struct {
	Name, Hash string
	// URL is "" if the lock file does not record where to download it.
	URL string
}
