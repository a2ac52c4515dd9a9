package report

import (
	"bufio"
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/rules"
)

// maxPartLength is how many bytes of a line are shown before a span, of the span, and after it.
const maxPartLength = 100

// snippetWriter shows the source lines of the findings in one file, with secrets masked.
type snippetWriter struct {
	w       *bufio.Writer
	palette display.Palette
	source  string
	lines   *tomltree.Lines
}

func newSnippetWriter(w *bufio.Writer, palette display.Palette, source string) snippetWriter {
	masked := redact.MaskSource(source)
	return snippetWriter{w: w, palette: palette, source: masked, lines: tomltree.NewLines(masked)}
}

// annotation is a span that is underlined and labelled.
type annotation struct {
	rules.Location
	underline string // the character to repeat
	label     string
	style     display.Style
}

// annotationsOf returns the span of a finding and its related spans in the same file, in source order.
func annotationsOf(f *rules.Finding) []annotation {
	all := []annotation{{Location: f.Location, underline: "^", label: f.Label, style: severityStyles[f.Severity]}}
	for _, related := range f.Related {
		if related.File == f.File {
			all = append(all, annotation{
				Location: related.Location, underline: "-", label: related.Message, style: display.Blue,
			})
		}
	}
	slices.SortStableFunc(all, func(a, b annotation) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return all
}

func (s snippetWriter) write(f *rules.Finding) {
	annotations := annotationsOf(f)
	lastLine := annotations[len(annotations)-1].Line
	margin := strings.Repeat(" ", len(strconv.Itoa(lastLine))) // as wide as the widest line number
	bar := s.palette.Paint(display.Blue, "|")
	writeLine(s.w, margin, s.palette.Paint(display.Blue, "-->"), " ", formatLocation(f.Location))
	writeLine(s.w, margin, " ", bar)

	previousLine, previousText := 0, ""
	for i, a := range annotations {
		if i > 0 && a.Line > previousLine+1 {
			writeLine(s.w, s.palette.Paint(display.Blue, "..."))
		}
		before, marked, after := s.splitLine(a.Location)
		text := before + marked + after
		// A long line is truncated differently around each span, so it may have to be shown again.
		if i == 0 || a.Line != previousLine || text != previousText {
			number := strconv.Itoa(a.Line)
			writeLine(s.w, margin[len(number):], s.palette.Paint(display.Blue, number), " ", bar, " ", text)
		}
		previousLine, previousText = a.Line, text

		padding := strings.Repeat(" ", display.Width(before))
		underline := strings.Repeat(a.underline, max(display.Width(marked), 1))
		labelled := strings.TrimSuffix(underline+" "+display.Line(a.label), " ")
		writeLine(s.w, margin, " ", bar, " ", padding, s.palette.Paint(a.style, labelled))
	}

	writeLine(s.w, margin, " ", bar)
	for _, related := range f.Related {
		if related.File != f.File {
			writeLine(s.w, margin, " = ", formatLocation(related.Location), ": ", display.Line(related.Message))
		}
	}
}

// splitLine splits the first line of a location around its span, and makes each part short and printable.
func (s snippetWriter) splitLine(at rules.Location) (before, marked, after string) {
	line := s.lines.Line(at.Line)
	start, end := min(at.Span.Start, line.End), min(at.Span.End, line.End)
	before = printable(keepEnd(s.source[line.Start:start]))
	marked = printable(keepStart(s.source[start:end]))
	after = printable(keepStart(s.source[end:line.End]))
	return before, marked, after
}

func printable(text string) string { return display.Line(strings.ReplaceAll(text, "\t", "    ")) }

func keepStart(text string) string {
	if len(text) <= maxPartLength {
		return text
	}
	return text[:runeStart(text, maxPartLength)] + "…"
}

func keepEnd(text string) string {
	if len(text) <= maxPartLength {
		return text
	}
	return "…" + text[runeStart(text, len(text)-maxPartLength):]
}

// runeStart moves an offset back to the start of its character. The limit is for text that is not valid UTF-8.
func runeStart(text string, offset int) int {
	limit := max(offset-utf8.UTFMax, 0)
	for offset > limit && !utf8.RuneStart(text[offset]) {
		offset--
	}
	return offset
}
