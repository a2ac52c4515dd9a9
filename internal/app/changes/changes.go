// Package changes compares what two versions of a manifest mean.
package changes

import (
	"cmp"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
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
	// Invalid is now written in a way that cannot be read, or that allows no version.
	Invalid Kind = "invalid"
	// Repaired was invalid, and no longer is.
	Repaired Kind = "repaired"
)

const everywhere = "everywhere"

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

// Compare returns the changes between two versions of the manifest at path: the Python range first, then the
// dependencies by name, then the settings. An empty manifest stands for a file that was added or deleted.
func Compare(path string, before, after *project.Project) []Change {
	changes := comparePythons(before, after)
	scope := comparedPythons(before, after)
	for _, pair := range pairPackages(before, after) {
		latest := pair.latest()
		for _, c := range pair.compare(after, scope) {
			c.Dependency = latest.Name
			c.Group = latest.Group.Name
			changes = append(changes, c)
		}
	}
	changes = append(changes, compareSettings(settingsOf(before), settingsOf(after))...)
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

// environmentRange is a declaration of the supported Pythons or platforms. Its text is "" if there is none.
type environmentRange struct {
	text   string
	covers marker.Marker
}

func pythonRangeOf(declaration *manifest.Constraint, pythons marker.Marker) environmentRange {
	if declaration == nil {
		return environmentRange{covers: pythons}
	}
	return environmentRange{text: declaration.Value, covers: pythons}
}

// comparePythons compares the range that is used for locking, or if that is unchanged, the published one.
func comparePythons(before, after *project.Project) []Change {
	from := pythonRangeOf(before.PythonRange(), before.Pythons)
	to := pythonRangeOf(after.PythonRange(), after.Pythons)
	if from.text == to.text {
		from = pythonRangeOf(before.RequiresPython, before.Published)
		to = pythonRangeOf(after.RequiresPython, after.Published)
	}
	wasInvalid, isInvalid := invalidPythonRange(before), invalidPythonRange(after)
	var c Change
	switch {
	case isInvalid != "" && isInvalid != wasInvalid:
		c = Change{Kind: Invalid, From: cmp.Or(wasInvalid, from.text), To: isInvalid, Where: seeLint}
	case isInvalid != wasInvalid && to.text != "":
		c = Change{Kind: Repaired, From: wasInvalid, To: to.text, Where: everywhere}
	case from.text != to.text:
		c = compareRanges(from, to)
	default:
		return nil
	}
	c.Dependency = "python"
	c.Group = project.MainGroup().Name
	return []Change{c}
}

// compareRanges takes two ranges that are written differently.
func compareRanges(from, to environmentRange) Change {
	gained, lost := to.covers.Without(from.covers), from.covers.Without(to.covers)
	d := difference{
		existedBefore: from.text != "",
		existsAfter:   to.text != "",
		gained:        !gained.IsEmpty(),
		lost:          !lost.IsEmpty(),
	}
	c := Change{Kind: d.kind(), From: from.text, To: to.text, Where: everywhere}
	if affected := gained.Or(lost); d.existedBefore && d.existsAfter && !affected.IsEmpty() {
		c.When = affected.String()
		c.Where = affected.Describe()
	}
	return c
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
