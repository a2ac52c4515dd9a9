package update

import (
	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// Outcome is the result of a run. Nothing has been written yet.
type Outcome struct {
	// Files has an item for each job that was not left out.
	Files []FileOutcome
	// Failures are what could not be done, each once.
	Failures []error
}

// FileOutcome is the result for one manifest.
type FileOutcome struct {
	Project *project.Project
	// Root is the path of its workspace's root, or else its own.
	Root string
	// Changes is empty, or holds the manifest and then, if its hash is refreshed, the lock file.
	Changes []fixer.Change
	// NeedsLock means that the changes, to this manifest or to one behind its paths, leave its lock file stale.
	NeedsLock bool
	// Faults say why the project could not be locked before the update. Only one file of a workspace has them.
	Faults []Fault
	// IsRepaired means that it can be locked after the update, despite those.
	IsRepaired bool
	// IsPathPackage means that another project of the run has this one behind a path, or as a member that cannot tell.
	IsPathPackage bool
	// Unverified says why the update is not proven to lock.
	Unverified []string
	// HitLimit means that the search reached a limit.
	HitLimit bool
	Entries  []Entry
}

// Place is the entry that something is said of.
type Place struct {
	File       string `json:"file"`
	Line       int    `json:"line"`
	Dependency string `json:"dependency"`
}

// Entry is the result for one entry.
type Entry struct {
	Place
	Current string
	// Locked and Latest are "" where they are not known.
	Locked, Latest string
	// Updates has one item for each part that is raised.
	Updates []Update
	// Reason says why it did not get the newest release, or is "".
	Reason string
	// IsHeldBack means that it stays below the newest release that is not yanked.
	IsHeldBack bool
	// Status says that the project is archived, quarantined or deprecated, or is "".
	Status string
	// IsLockBehind means that its constraint stays and allows a release that is newer than the locked one.
	IsLockBehind bool
	// IsFailed means that its index could not be asked. [Outcome.Failures] says why.
	IsFailed bool
	// IsUnresolvable means that it is one of the entries that keep the project from being locked.
	IsUnresolvable bool
}

// Update is one raised constraint, in the shape of its JSON.
type Update struct {
	Place
	From       string      `json:"from"`
	To         string      `json:"to"`
	Version    string      `json:"version"`
	Step       config.Step `json:"step"`
	Python     string      `json:"python,omitempty"`
	Breaking   bool        `json:"breaking,omitempty"`
	Unverified bool        `json:"unverified,omitempty"`
	Locked     string      `json:"locked,omitempty"`
	Latest     string      `json:"latest,omitempty"`
}

// Fault is one reason why a project could not be locked, in the shape of its JSON.
type Fault struct {
	Place
	Message string   `json:"message"`
	Steps   []string `json:"because,omitempty"`
	Help    string   `json:"help,omitempty"`
}

// Changes returns the changes to all files.
func (o Outcome) Changes() []fixer.Change {
	var changes []fixer.Change
	for _, f := range o.Files {
		changes = append(changes, f.Changes...)
	}
	return changes
}

// Discard removes what is said about the changes, once it is clear that they are not made.
func (o *Outcome) Discard() {
	for i, f := range o.Files {
		o.Files[i] = FileOutcome{Project: f.Project, Root: f.Root, Faults: f.Faults}
	}
}
