package update

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
)

// WriteTable writes, for people, each entry that is raised, held back or outdated. It reports whether there is any.
func (f FileOutcome) WriteTable(w io.Writer, palette display.Palette) bool {
	rows := []display.Row{
		{Style: display.Bold, Cells: []string{"Package", "Current", "Locked", "New", "Latest", "Note"}},
	}
	for _, entry := range f.Entries {
		rows = append(rows, entry.rows()...)
	}
	if len(rows) == 1 {
		return false
	}
	fmt.Fprintf(w, "\n%s\n", display.Line(f.Entries[0].File))
	palette.Table(w, rows)
	return true
}

func (e Entry) rows() []display.Row {
	row := func(style display.Style, raised string, notes ...string) display.Row {
		notes = slices.DeleteFunc(notes, func(note string) bool { return note == "" })
		cells := []string{e.Dependency, e.Current, e.Locked, raised, e.Latest, strings.Join(notes, "; ")}
		return display.Row{Style: style, Cells: cells}
	}
	var rows []display.Row
	for i, update := range e.Updates {
		notes := update.notes()
		if i == len(e.Updates)-1 {
			notes = append(notes, e.Reason, e.Status)
		}
		style := display.Green
		if update.Breaking {
			style = display.Yellow
		}
		rows = append(rows, row(style, update.To, notes...))
	}
	switch {
	case rows != nil, e.IsFailed: // a failure has one line of its own, however many entries it hits
		return rows
	case e.Reason != "" || e.Status != "":
		return []display.Row{row(display.Dim, "", e.Reason, e.Status)}
	case e.IsLockBehind:
		return []display.Row{row(display.Dim, "", "the constraint allows the latest release")}
	}
	return nil
}

func (u Update) notes() []string {
	var notes []string
	if u.Python != "" {
		notes = append(notes, "on Python "+u.Python)
	}
	if u.Breaking {
		notes = append(notes, "breaking")
	}
	if u.Unverified {
		notes = append(notes, "unverified")
	}
	return notes
}

// Totals counts the entries of a run.
type Totals struct {
	Updates, Breaking int
	// HeldBack counts the entries that stay below their newest release, raised or not.
	HeldBack, UpToDate int
}

// Totals counts the entries of all files.
func (o Outcome) Totals() Totals {
	var totals Totals
	for _, f := range o.Files {
		for _, entry := range f.Entries {
			totals.add(entry)
		}
	}
	return totals
}

func (t *Totals) add(entry Entry) {
	for _, update := range entry.Updates {
		t.Updates++
		if update.Breaking {
			t.Breaking++
		}
	}
	if entry.IsFailed {
		return
	}
	if entry.IsHeldBack {
		t.HeldBack++
	} else if entry.Updates == nil && !entry.IsUnresolvable {
		t.UpToDate++
	}
}
