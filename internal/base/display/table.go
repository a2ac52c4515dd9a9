package display

import (
	"io"
	"strings"
)

// Style is how a terminal shows some text.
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

// Palette says whether output is in colour.
type Palette bool

// Paint wraps text in a style.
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
	const widestPadded = 60
	var widths []int
	for _, row := range rows {
		for i, cell := range row.Cells {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			if width := Width(Line(cell)); width <= widestPadded {
				widths[i] = max(widths[i], width)
			}
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row.Cells {
			cell = Line(cell)
			line.WriteString(cell + strings.Repeat(" ", 2+max(widths[i]-Width(cell), 0)))
		}
		_, _ = io.WriteString(w, p.Paint(row.Style, strings.TrimRight(line.String(), " "))+"\n")
	}
}
