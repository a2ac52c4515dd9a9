package report

import (
	"bufio"
	"fmt"
	"strconv"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/rules"
)

var severityStyles = [...]display.Style{
	rules.Note:    display.Cyan,
	rules.Warning: display.Yellow,
	rules.Error:   display.Red,
}

// formatLocation returns FILE:LINE:COLUMN.
func formatLocation(l rules.Location) string {
	return display.Line(l.File) + ":" + strconv.Itoa(l.Line) + ":" + strconv.Itoa(l.Column)
}

func (r Report) title(f *rules.Finding) string {
	return r.Palette.Paint(severityStyles[f.Severity], f.Severity.String()+"["+f.Rule+"]")
}

func (r Report) writeConcise(w *bufio.Writer) {
	for f := range r.findings() {
		writeLine(w, formatLocation(f.Location), ": ", r.title(f), ": ", display.Line(f.Message))
	}
}

// writeLine writes the parts and a newline. It is faster than fmt, which matters with thousands of findings.
func writeLine(w *bufio.Writer, parts ...string) {
	for _, part := range parts {
		w.WriteString(part)
	}
	w.WriteByte('\n')
}

func (r Report) writeText(w *bufio.Writer) {
	for _, file := range r.Files {
		if len(file.Findings) == 0 {
			continue
		}
		snippets := newSnippetWriter(w, r.Palette, file.Source)
		for i := range file.Findings {
			f := &file.Findings[i]
			writeLine(w, r.title(f), r.Palette.Paint(display.Bold, ": "+display.Line(f.Message)))
			snippets.write(f)
			if f.Help != "" {
				writeLine(w, r.Palette.Paint(display.Green, "help"), ": ", display.Line(f.Help))
			}
			writeLine(w)
		}
	}
	writeLine(w, r.summary())
	r.writeFixHint(w)
}

// writeFixHint says how many of the findings are fixable, and with which command.
func (r Report) writeFixHint(w *bufio.Writer) {
	var safe, unsafe int
	for f := range r.findings() {
		switch {
		case f.Fix != nil && f.Fix.Safe:
			safe++
		case f.Fix != nil:
			unsafe++
		}
	}
	switch {
	case safe > 0 && unsafe > 0:
		fmt.Fprintf(w, "%d fixable with `pylint-deps lint --fix`, and %d more with `--unsafe`.\n", safe, unsafe)
	case safe > 0:
		fmt.Fprintf(w, "%d fixable with `pylint-deps lint --fix`.\n", safe)
	case unsafe > 0:
		fmt.Fprintf(w, "%d fixable with `pylint-deps lint --fix --unsafe`.\n", unsafe)
	}
}
