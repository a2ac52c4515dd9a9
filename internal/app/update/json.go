package update

import (
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// Report is an outcome in the shape of its JSON.
type Report struct {
	Updates []Update `json:"updates"`
	// Skipped says why entries did not get their newest release.
	Skipped []EntryNote `json:"skipped"`
	// Unresolvable says why projects could not be locked before the update.
	Unresolvable []Fault    `json:"unresolvable,omitempty"`
	Unverified   []FileNote `json:"unverified,omitempty"`
	// Inactive has the packages that are archived, quarantined or deprecated.
	Inactive []EntryNote `json:"inactive,omitempty"`
}

// EntryNote is something that is said of an entry.
type EntryNote struct {
	Place
	Reason string `json:"reason"`
	Locked string `json:"locked,omitempty"`
	Latest string `json:"latest,omitempty"`
}

// FileNote is something that is said of a manifest.
type FileNote struct {
	File   string `json:"file"`
	Reason string `json:"reason"`
}

// Report returns the outcome for programs.
func (o Outcome) Report() Report {
	r := Report{Updates: []Update{}, Skipped: []EntryNote{}}
	for _, f := range o.Files {
		r.Unresolvable = append(r.Unresolvable, f.Faults...)
		for _, reason := range f.Unverified {
			r.Unverified = append(r.Unverified, FileNote{filepath.ToSlash(f.Project.Path), redact.Text(reason)})
		}
		for _, entry := range f.Entries {
			r.Updates = append(r.Updates, entry.Updates...)
			if entry.Reason != "" {
				r.Skipped = append(r.Skipped, EntryNote{entry.Place, entry.Reason, entry.Locked, entry.Latest})
			}
			if entry.Status != "" {
				r.Inactive = append(r.Inactive, EntryNote{entry.Place, entry.Status, entry.Locked, entry.Latest})
			}
		}
	}
	return r
}
