// Package lockfile describes a lock file, whatever its format. Each package manager reads its own format.
package lockfile

import (
	"errors"
	"fmt"
	"iter"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// MaxSize is the size in bytes of the largest lock file that is read.
const MaxSize = 64 << 20

// Format is one package manager's kind of lock file.
type Format interface {
	// FileName is the usual name of the lock file.
	FileName() string
	// Command is what a user runs to bring the lock file up to date.
	Command() string
	// Parse reads a lock file and keeps data. Any error other than
	// [ErrUnknownVersion] and [ErrTooDeep] says why the package manager cannot read it either.
	Parse(data []byte) (*Lock, error)
	// Invalidates reports whether a change to a manifest, given by its two root tables, makes a lock file stale.
	Invalidates(before, after *tomltree.Node) bool
	// Survives reports whether a fresh lock file stays fresh, or can be refreshed,
	// when a specifier in a standard list gets another spelling that allows the same versions.
	Survives(before, after constraints.Constraint) bool
}

// ErrUnknownVersion means that the lock file has a format version that cannot be checked.
var ErrUnknownVersion = errors.New("its lock-version is unknown")

// ErrTooDeep means that the lock file is nested beyond the limit.
var ErrTooDeep = fmt.Errorf("it is nested deeper than the limit of %d levels", tomltree.MaxDepth)

// Freshness ties a lock file to the manifest that it was made from.
type Freshness interface {
	// Refresh takes the root tables of a manifest before and after a change that
	// preserves the meaning, and returns the edit that keeps the lock file fresh.
	// ok is false if it was not fresh before, or needs no edit.
	Refresh(before, after *tomltree.Node) (edit tomltree.Edit, ok bool)
}

// Lock is a parsed lock file.
type Lock struct {
	Freshness
	// Source is the text of the file.
	Source string

	byName map[string][]Package
}

// Package is one locked version of a package.
type Package struct {
	Name    string              // normalized
	Version constraints.Version // zero if it cannot be parsed
	Extras  []string            // normalized; only those that add a requirement
	// Details is nil if the lock file does not record what the package requires.
	Details
}

// Details is what a lock file says about a package beyond that. It is read on demand, because lint does not need it.
type Details interface {
	// RequiresPython returns the Pythons that the package supports, as a constraint.
	RequiresPython() string
	// Requirements returns requirement strings, whose constraints may be in the package manager's own syntax.
	// Those of extras that the project does not use may be missing.
	Requirements() []string
}

// New returns the lock that holds these packages, and keeps the slice.
func New(source string, packages []Package, freshness Freshness) *Lock {
	byName := make(map[string][]Package, len(packages))
	for i, locked := range packages {
		if earlier, ok := byName[locked.Name]; ok {
			byName[locked.Name] = append(earlier, locked)
		} else {
			// Most packages are locked once, so a view saves an allocation.
			byName[locked.Name] = packages[i : i+1 : i+1]
		}
	}
	return &Lock{Freshness: freshness, Source: source, byName: byName}
}

// All yields every locked package, in no fixed order.
func (l *Lock) All() iter.Seq[Package] {
	return func(yield func(Package) bool) {
		for _, packages := range l.byName {
			for _, locked := range packages {
				if !yield(locked) {
					return
				}
			}
		}
	}
}

// Packages returns the locked versions of a package, given its normalized name.
func (l *Lock) Packages(name string) []Package { return l.byName[name] }
