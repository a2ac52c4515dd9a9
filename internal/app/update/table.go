package update

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
)

// WriteTable writes, for people, each entry that is raised or held back.
func (o Outcome) WriteTable(w io.Writer, palette display.Palette) {
	byPlace := map[Place][]display.Row{}
	styles := map[config.Step]display.Style{config.Major: display.Yellow, config.Minor: display.Green, config.Patch: display.Green}
	for _, u := range o.Updates {
		note := ""
		if u.Python != "" {
			note = "on Python " + u.Python
		}
		byPlace[u.Place] = append(byPlace[u.Place], display.Row{Style: styles[u.Step], Cells: []string{u.Dependency, u.From, u.To, string(u.Step), note}})
	}
	for _, s := range o.Skipped {
		if rows := byPlace[s.Place]; len(rows) == 1 && rows[0].Cells[1] == s.from && rows[0].Cells[4] == "" {
			rows[0].Cells[4] = s.Reason
		} else {
			byPlace[s.Place] = append(rows, display.Row{Style: display.Dim, Cells: []string{s.Dependency, s.from, "", "", s.Reason}})
		}
	}
	places := slices.SortedFunc(maps.Keys(byPlace), func(a, b Place) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Dependency, b.Dependency))
	})
	var rows []display.Row
	for i, place := range places {
		if i == 0 || place.File != places[i-1].File {
			rows = []display.Row{{Style: display.Bold, Cells: []string{"Dependency", "Old", "New", "Step", "Note"}}}
			fmt.Fprintf(w, "\n%s\n", display.Line(place.File))
		}
		if rows = append(rows, byPlace[place]...); i == len(places)-1 || place.File != places[i+1].File {
			palette.Table(w, rows)
		}
	}
	if places != nil {
		fmt.Fprintln(w)
	}
}
