// Package changes compares what two versions of a manifest mean.
package changes

import (
	"cmp"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/app/demand"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Kind says how the meaning of a dependency changed.
type Kind string

// The kinds of change.
const (
	Added    Kind = "added"
	Removed  Kind = "removed"
	Widened  Kind = "widened"
	Narrowed Kind = "narrowed"
	// Moved allows some new versions and drops some old ones, or changes more than the versions.
	Moved Kind = "moved"
	// Respelled is written differently but means the same.
	Respelled Kind = "respelled"
	// Unchecked is written differently, with markers that are too complex to compare.
	Unchecked Kind = "unchecked"
)

// Change is one difference. It is also the JSON output.
type Change struct {
	File       string `json:"file"`
	Dependency string `json:"dependency"`
	Group      string `json:"group"`
	Kind       Kind   `json:"change"`
	From       string `json:"from,omitempty"`
	To         string `json:"to,omitempty"`
	// When is a marker, and Where is the same in words.
	When  string `json:"when"`
	Where string `json:"where"`
}

// Compare returns the changes between two versions of the manifest at path: the Python range first,
// then the dependencies by name. An empty manifest stands for a file that was added or deleted.
func Compare(path string, before, after *project.Project) []Change {
	changes := comparePythons(before, after)
	scope := comparedPythons(before, after)
	for _, pair := range pairPackages(before, after) {
		latest := pair.latest()
		for _, c := range comparePackage(pair.before, pair.after, scope) {
			c.Dependency = latest.Name
			c.Group = latest.Group.Name
			changes = append(changes, c)
		}
	}
	for i := range changes {
		changes[i].File = path
	}
	return changes
}

// comparedPythons returns the Pythons that either version supports.
// An empty manifest would support all of them, so it does not count.
func comparedPythons(before, after *project.Project) marker.Marker {
	switch {
	case before.Document.Root.Len() == 0:
		return after.Pythons
	case after.Document.Root.Len() == 0:
		return before.Pythons
	}
	return before.Pythons.Or(after.Pythons)
}

// packagePair is one package of one group in both versions. A side that lacks the package has no entries.
type packagePair struct{ before, after demand.Package }

// latest returns the newer side that has the package.
func (p packagePair) latest() demand.Package {
	if p.after.Entries == nil {
		return p.before
	}
	return p.after
}

// pairPackages matches the packages of both versions, and sorts them by name.
func pairPackages(before, after *project.Project) []packagePair {
	type key struct {
		group project.Group
		name  string
	}
	var pairs []packagePair
	positions := map[key]int{}
	for _, pkg := range demand.Packages(before) {
		positions[key{group: pkg.Group, name: pkg.Normalized}] = len(pairs)
		pairs = append(pairs, packagePair{before: pkg})
	}
	for _, pkg := range demand.Packages(after) {
		if i, ok := positions[key{group: pkg.Group, name: pkg.Normalized}]; ok {
			pairs[i].after = pkg
		} else {
			pairs = append(pairs, packagePair{after: pkg})
		}
	}
	slices.SortStableFunc(pairs, func(a, b packagePair) int {
		return cmp.Compare(a.latest().Normalized, b.latest().Normalized)
	})
	return pairs
}

// pythonRange is a declaration of the supported Pythons. Its text is "" if there is none.
type pythonRange struct {
	text    string
	pythons marker.Marker
}

func pythonRangeOf(declaration *manifest.Constraint, pythons marker.Marker) pythonRange {
	if declaration == nil {
		return pythonRange{pythons: pythons}
	}
	return pythonRange{text: declaration.Value, pythons: pythons}
}

// comparePythons compares the range that is used for locking, or if that is unchanged, the published one.
func comparePythons(before, after *project.Project) []Change {
	from := pythonRangeOf(before.PythonRange(), before.Pythons)
	to := pythonRangeOf(after.PythonRange(), after.Pythons)
	if from.text == to.text {
		from = pythonRangeOf(before.RequiresPython, before.Published)
		to = pythonRangeOf(after.RequiresPython, after.Published)
	}
	if from.text == to.text {
		return nil
	}
	gained, lost := to.pythons.Without(from.pythons), from.pythons.Without(to.pythons)
	d := difference{
		existedBefore: from.text != "",
		existsAfter:   to.text != "",
		gained:        !gained.IsEmpty(),
		lost:          !lost.IsEmpty(),
	}
	c := Change{Dependency: "python", Group: "main", Kind: d.kind(), From: from.text, To: to.text, Where: "everywhere"}
	if affected := gained.Or(lost); d.existedBefore && d.existsAfter && !affected.IsEmpty() {
		c.When = affected.String()
		c.Where = affected.Describe()
	}
	return []Change{c}
}

// difference holds the facts that decide the kind of a change.
type difference struct {
	existedBefore, existsAfter bool
	// gained means that something is newly allowed, and lost that something no longer is.
	gained, lost bool
}

func (d difference) kind() Kind {
	switch {
	case !d.existedBefore:
		return Added
	case !d.existsAfter:
		return Removed
	case d.gained && d.lost:
		return Moved
	case d.gained:
		return Widened
	case d.lost:
		return Narrowed
	}
	return Respelled
}
