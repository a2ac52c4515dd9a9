package update

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/config"
	"github.com/pylint-deps/pylint-deps/internal/printable"
)

// WriteTable writes, for people, each entry that is raised or held back.
func (o Outcome) WriteTable(w io.Writer, palette printable.Palette) {
	byPlace := map[Place][]printable.Row{}
	styles := map[config.Step]printable.Style{config.Major: printable.Yellow, config.Minor: printable.Green, config.Patch: printable.Green}
	for _, u := range o.Updates {
		note := ""
		if u.Python != "" {
			note = "on Python " + u.Python
		}
		byPlace[u.Place] = append(byPlace[u.Place], printable.Row{Style: styles[u.Step], Cells: []string{u.Dependency, u.From, u.To, string(u.Step), note}})
	}
	for _, s := range o.Skipped {
		if rows := byPlace[s.Place]; len(rows) == 1 && rows[0].Cells[1] == s.from && rows[0].Cells[4] == "" {
			rows[0].Cells[4] = s.Reason
		} else {
			byPlace[s.Place] = append(rows, printable.Row{Style: printable.Dim, Cells: []string{s.Dependency, s.from, "", "", s.Reason}})
		}
	}
	places := slices.SortedFunc(maps.Keys(byPlace), func(a, b Place) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Dependency, b.Dependency))
	})
	var rows []printable.Row
	for i, place := range places {
		if i == 0 || place.File != places[i-1].File {
			rows = []printable.Row{{Style: printable.Bold, Cells: []string{"Dependency", "Old", "New", "Step", "Note"}}}
			fmt.Fprintf(w, "\n%s\n", printable.Line(place.File))
		}
		if rows = append(rows, byPlace[place]...); i == len(places)-1 || place.File != places[i+1].File {
			palette.Table(w, rows)
		}
	}
	if places != nil {
		fmt.Fprintln(w)
	}
}
