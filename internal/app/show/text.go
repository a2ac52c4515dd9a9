package show

import (
	"fmt"
	"io"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// WriteText writes the table with a heading for each group.
func (t Table) WriteText(w io.Writer, palette display.Palette) {
	if len(t.Dependencies) == 0 {
		fmt.Fprintln(w, "No dependency applies.")
		return
	}
	var rows []display.Row
	var previous project.Group
	for _, d := range t.Dependencies {
		if group := (project.Group{Kind: d.Kind, Name: d.Group}); group != previous {
			if rows != nil {
				rows = append(rows, display.Row{}) // a blank line between groups
			}
			rows = append(rows, heading(group))
			previous = group
		}
		name := d.Name
		for _, r := range d.rows {
			cells := []string{"  " + name, describeCell(r.pythons), describeCell(r.platform), r.text}
			rows = append(rows, display.Row{Style: r.style, Cells: cells})
			name = "" // only the first row has the name
		}
	}
	palette.Table(w, rows)
}

func heading(group project.Group) display.Row {
	return display.Row{Style: display.Bold, Cells: []string{titleOf(group), "Python", "Platform", "Constraint"}}
}

func titleOf(group project.Group) string { return strings.TrimPrefix(group.String(), "the ") }

func describeCell(m marker.Marker) string {
	if m.IsAlways() {
		return "all"
	}
	return strings.TrimPrefix(m.Describe(), "Python ") // the heading already says so
}
