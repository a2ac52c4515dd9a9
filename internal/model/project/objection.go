package project

import (
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Topic is a part of a project that a manager can be asked to review. Each belongs to one rule.
type Topic uint8

// The topics.
const (
	SourceSettings     Topic = iota + 1 // the declared sources, and the entries that name them
	ExtraMembers                        // the packages that extras list by name
	OptionalFlags                       // whether what is optional agrees with the extras
	IgnoredEntries                      // entries and tables that have no effect
	PythonRanges                        // declarations of the supported Pythons that must agree
	MissingPythons                      // a declaration of the supported Pythons that the manager needs
	TablePlacement                      // tables and keys that nothing reads
	GitReferences                       // the branch, tag or commit of an entry
	Deprecations                        // syntax that has a newer form
	WheelMetadata                       // what the built package requires
	LockFreshness                       // whether the lock file was made from this manifest
	LockedPackages                      // whether the lock file meets the requirements of the project and its packages
	WorkspaceLayout                     // the members of a workspace, and the entries that require them
	InvalidSettings                     // settings that the manager rejects
	IgnoredSettings                     // settings that have no effect
	IgnoredConstraints                  // constraints that a source or an override displaces
	GroupSettings                       // settings that name groups
	UnusedSources                       // indexes that serve no package
	LocalPaths                          // what the paths in the manager's settings point to
	DirectReferences                    // the URLs in requirement strings
	SelfReferences                      // entries that require the project itself
	AnalysisLimits                      // settings that are too large to check
)

// Objection is something that a manager rejects, or reads differently than it appears. A rule makes a finding of it.
type Objection struct {
	At manifest.Span
	// AtInLock is set if the mistake is in the text of the lock file. At then only says which comments can silence it.
	AtInLock *manifest.Span
	// Dependency is the name of the package as written, or "".
	Dependency    string
	Message, Help string
	Weight        Weight
	// CausedBy is the topic, if any, whose review has an objection to the cause of this one.
	CausedBy Topic
	// EchoOf is the path of another manifest whose own finding says the same, or "".
	EchoOf  string
	Witness marker.Environment
	Related []Remark
	Remedy  *Remedy
}

// Weight says how serious an objection is.
type Weight uint8

// The weights.
const (
	Usual    Weight = iota // the level of its rule
	Harmless               // nothing would change without the cause, so it is a note
	Mild                   // the project still works, so it is a warning
	Fatal                  // the manager stops, so it is an error
)

// Remark is another place that plays a part in an objection.
type Remark struct {
	// In is the manifest that has the place, or nil for the project's own.
	In *manifest.Manifest
	// IsInLock means that the place is in the lock file instead.
	IsInLock bool
	At       manifest.Span
	Message  string
}

// Remedy is a change that removes an objection, and that may change what is installed.
type Remedy struct {
	Description string
	Edits       []tomltree.Edit
}

// NewRemedy returns a remedy that makes these edits.
func NewRemedy(description string, edits ...tomltree.Edit) *Remedy {
	return &Remedy{Description: description, Edits: edits}
}
