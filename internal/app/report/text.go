package report

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/rules"
)

func styleOf(severity rules.Severity) display.Style {
	return [...]display.Style{rules.Note: display.Cyan, rules.Warning: display.Yellow, rules.Error: display.Red}[severity]
}

func place(l rules.Location) string {
	return display.Line(l.File) + ":" + strconv.Itoa(l.Line) + ":" + strconv.Itoa(l.Column)
}

func (r Report) title(f *rules.Finding) string {
	return r.Palette.Paint(styleOf(f.Severity), f.Severity.String()+"["+f.Rule+"]")
}

func (r Report) writeConcise(w *bufio.Writer) {
	for f := range r.findings() {
		writeLine(w, place(f.Location), ": ", r.title(f), ": ", display.Line(f.Message))
	}
}

func writeLine(w *bufio.Writer, parts ...string) {
	for _, part := range parts {
		w.WriteString(part)
	}
	w.WriteByte('\n')
}

func (r Report) writeText(w *bufio.Writer) {
	var safe, unsafe int
	for _, file := range r.Files {
		if len(file.Findings) == 0 {
			continue
		}
		source := redact.MaskSource(file.Source)
		e := excerpts{w, r.Palette, source, tomltree.NewLines(source)}
		for i := range file.Findings {
			f := &file.Findings[i]
			writeLine(w, r.title(f), r.Palette.Paint(display.Bold, ": "+display.Line(f.Message)))
			if e.write(f); f.Help != "" {
				writeLine(w, r.Palette.Paint(display.Green, "help"), ": ", display.Line(f.Help))
			}
			switch writeLine(w); {
			case f.Fix != nil && f.Fix.Safe:
				safe++
			case f.Fix != nil:
				unsafe++
			}
		}
	}
	writeLine(w, r.summary())
	switch {
	case safe > 0 && unsafe > 0:
		fmt.Fprintf(w, "\"pylint-deps fix\" can mend %d of them, and %d more with --unsafe.\n", safe, unsafe)
	case safe > 0:
		fmt.Fprintf(w, "\"pylint-deps fix\" can mend %d of them.\n", safe)
	case unsafe > 0:
		fmt.Fprintf(w, "\"pylint-deps fix --unsafe\" can mend %d of them.\n", unsafe)
	}
}

// excerpts shows the lines of one file.
type excerpts struct {
	w       *bufio.Writer
	palette display.Palette
	source  string
	lines   *tomltree.Lines
}

type annotation struct {
	rules.Location
	mark, text string
	style      display.Style
}

func (e excerpts) write(f *rules.Finding) {
	annotations := []annotation{{f.Location, "^", f.Label, styleOf(f.Severity)}}
	for _, related := range f.Related {
		if related.File == f.File {
			annotations = append(annotations, annotation{related.Location, "-", related.Message, display.Blue})
		}
	}
	slices.SortStableFunc(annotations, func(a, b annotation) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	margin := strings.Repeat(" ", len(strconv.Itoa(annotations[len(annotations)-1].Line)))
	bar := e.palette.Paint(display.Blue, "|")
	writeLine(e.w, margin, e.palette.Paint(display.Blue, "-->"), " ", place(f.Location))
	writeLine(e.w, margin, " ", bar)
	var shown string
	for i, a := range annotations {
		before, marked, after := e.cut(a.Location)
		if i > 0 && a.Line > annotations[i-1].Line+1 {
			writeLine(e.w, e.palette.Paint(display.Blue, "..."))
		}
		if line := before + marked + after; i == 0 || a.Line != annotations[i-1].Line || line != shown {
			number := strconv.Itoa(a.Line)
			writeLine(e.w, margin[len(number):], e.palette.Paint(display.Blue, number), " ", bar, " ", line)
			shown = line
		}
		underline := strings.TrimSuffix(strings.Repeat(a.mark, max(display.Width(marked), 1))+" "+display.Line(a.text), " ")
		writeLine(e.w, margin, " ", bar, " ", strings.Repeat(" ", display.Width(before)), e.palette.Paint(a.style, underline))
	}
	writeLine(e.w, margin, " ", bar)
	for _, related := range f.Related {
		if related.File != f.File {
			writeLine(e.w, margin, " = ", place(related.Location), ": ", display.Line(related.Message))
		}
	}
}

// cut splits the first line of a place around it, and shortens each part that is long.
func (e excerpts) cut(at rules.Location) (before, marked, after string) {
	const most = 100
	line := e.lines.Line(at.Line)
	start, end := min(at.Span.Start, line.End), min(at.Span.End, line.End)
	show := func(text string) string { return display.Line(strings.ReplaceAll(text, "\t", "    ")) }
	head := func(text string) string {
		if len(text) <= most {
			return show(text)
		}
		return show(text[:runeStart(text, most)]) + "…"
	}
	if before = e.source[line.Start:start]; len(before) > most {
		before = "…" + before[runeStart(before, len(before)-most):]
	}
	return show(before), head(e.source[start:end]), head(e.source[end:line.End])
}

func runeStart(text string, offset int) int {
	for limit := max(offset-utf8.UTFMax, 0); offset > limit && !utf8.RuneStart(text[offset]); {
		offset--
	}
	return offset
}
