package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Severity is the level of a finding. A more severe level compares greater.
type Severity uint8

// The levels depend on the consequence.
const (
	// Note is for what could be written better with the same meaning.
	Note Severity = iota + 1
	// Warning is for what works, but does something other than it appears to say.
	Warning
	// Error is for what the package manager rejects or cannot lock.
	Error
)

// String returns "note", "warning" or "error".
func (s Severity) String() string {
	if s < Note || s > Error {
		return fmt.Sprintf("Severity(%d)", s)
	}
	return [...]string{"note", "warning", "error"}[s-Note]
}

// Location is a range of a file. Lines and columns start at 1, columns count characters, and ends are exclusive.
type Location struct {
	File               string
	Span               manifest.Span
	Line, Column       int
	EndLine, EndColumn int
}

// Finding is one thing that a rule reports. No text in it contains a password or a token.
type Finding struct {
	Location
	Rule       string
	Severity   Severity
	Dependency string // "" if it is not about one
	Message    string
	Label      string // a few words about the place, or ""
	Help       string
	// Witness is an environment in which the finding holds, where that depends on one.
	Witness marker.Environment
	Related []Related
	Fix     *Fix
}

// Related is another place that plays a part in a finding.
type Related struct {
	Location
	Message string
}

// Fix is a change that removes a finding.
type Fix struct {
	// Safe means that what gets installed stays the same in every environment.
	Safe        bool
	Description string
	Edits       []Edit
}

// Edit replaces the bytes of the file from Start up to End with Text.
type Edit = tomltree.Edit
