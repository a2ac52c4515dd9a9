// Package lockfile describes a lock file, whatever its format. Each package manager reads its own format.
package lockfile

import (
	"errors"
	"fmt"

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
	// Parse reads a lock file and keeps data.
	// The error is [ErrUnknownVersion], a [LimitError] or an [*UnreadableError].
	Parse(data []byte) (*Lock, error)
	// Invalidates reports whether a change to a manifest, given by its two root tables, makes a lock file stale.
	Invalidates(before, after *tomltree.Node) bool
	// Survives reports whether a fresh lock file stays fresh, or can be refreshed,
	// when a specifier in a standard list gets another spelling that allows the same versions.
	Survives(before, after constraints.Constraint) bool
}

// ErrUnknownVersion means that the lock file has a format version that cannot be checked.
var ErrUnknownVersion = errors.New("its lock-version is unknown")

// LimitError means that the lock file is beyond a limit of this tool, and may still be valid.
type LimitError string

func (e LimitError) Error() string { return string(e) }

// maxVersions is for one package. Real lock files have up to a dozen, and several checks compare them in pairs.
const maxVersions = 100

// UnreadableError says why the package manager cannot read a lock file.
type UnreadableError struct {
	// Source is the text of the file, and At the place in it, which is zero for something that is missing.
	Source string
	At     tomltree.Span
	Reason string
}

func (e *UnreadableError) Error() string { return e.Reason }

// ErrorOf returns the error for a fault in the TOML of a lock file.
func ErrorOf(document *tomltree.Document, fault *tomltree.Fault) error {
	if fault.TooDeep {
		return LimitError(fault.Message)
	}
	return &UnreadableError{Source: document.Source, At: fault.Span, Reason: fault.Message}
}

// Freshness ties a lock file to the manifest that it was made from.
type Freshness interface {
	// Refresh takes the root tables of a manifest before and after a change that
	// preserves the meaning, and returns the edit that keeps the lock file fresh.
	// ok is false if it was not fresh before, or needs no edit.
	Refresh(before, after *tomltree.Node) (edit tomltree.Edit, ok bool)
}

// Lock is a parsed lock file.
type Lock struct {
	Content
	byName map[string][]*Package
}

// Content is what a format reads from a lock file.
type Content struct {
	Freshness
	// Source is the text of the file.
	Source string
	// All has the packages in the order of the file.
	All []*Package
	// PinsNeeds means that each need names one package, and has no constraint unless its dependent is local.
	PinsNeeds bool
	// Omitted are the packages that the format leaves out even if they are needed.
	Omitted []string
	// Choices has, for each list that conflicts with another one, the extra by which markers test for it.
	Choices map[Choice]string
}

// Choice is an extra or a group of a package.
type Choice struct {
	Package string
	List    List
}

// New returns the lock with this content.
func New(content Content) (*Lock, error) {
	byName := make(map[string][]*Package, len(content.All))
	for i, locked := range content.All {
		if earlier, ok := byName[locked.Name]; ok {
			if len(earlier) == maxVersions {
				return nil, LimitError(fmt.Sprintf("it has more than %d versions of %.80q", maxVersions, locked.Name))
			}
			byName[locked.Name] = append(earlier, locked)
		} else {
			// Most packages are locked once, so a view saves an allocation.
			byName[locked.Name] = content.All[i : i+1 : i+1]
		}
	}
	return &Lock{Content: content, byName: byName}, nil
}

// Packages returns the locked versions of a package, given its normalized name. It accepts nil.
func (l *Lock) Packages(name string) []*Package {
	if l == nil {
		return nil
	}
	return l.byName[name]
}
