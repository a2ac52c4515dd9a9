package display

import (
	"io"
	"strings"
)

// Style is a text style for terminals, as the parameters of an ANSI SGR sequence.
type Style string

// The styles.
const (
	Plain  Style = ""
	Bold   Style = "1"
	Dim    Style = "2"
	Red    Style = "1;31"
	Green  Style = "1;32"
	Yellow Style = "1;33"
	Blue   Style = "1;34"
	Cyan   Style = "1;36"
)

// Palette is true if output is colored.
type Palette bool

// Paint applies a style to text, if color is enabled.
func (p Palette) Paint(style Style, text string) string {
	if !bool(p) || style == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(style) + "m" + text + "\x1b[0m"
}

// Row is one line of a table.
type Row struct {
	Style Style
	Cells []string
}

// Table writes rows in aligned columns.
func (p Palette) Table(w io.Writer, rows []Row) {
	const (
		maxColumnWidth = 60 // a wider cell overflows, so that it does not widen every row
		columnGap      = 2
	)
	var widths []int
	for _, row := range rows {
		for i, cell := range row.Cells {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			if width := Width(Line(cell)); width <= maxColumnWidth {
				widths[i] = max(widths[i], width)
			}
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row.Cells {
			cell = Line(cell)
			padding := max(widths[i]-Width(cell), 0)
			line.WriteString(cell)
			line.WriteString(strings.Repeat(" ", padding+columnGap))
		}
		_, _ = io.WriteString(w, p.Paint(row.Style, strings.TrimRight(line.String(), " "))+"\n")
	}
}
