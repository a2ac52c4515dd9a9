package report

import (
	"bufio"
	"fmt"
	"strconv"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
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

// mark returns what goes in front of a message to show that --fix applies.
func (r Report) mark(t tally) string {
	mark := t.mark(r.Unsafe)
	if mark == "" {
		return ""
	}
	return r.Palette.Paint(display.Cyan, mark) + " "
}

func (r Report) writeConcise(w *bufio.Writer) {
	for f := range r.findings() {
		writeLine(w, formatLocation(f.Location), ": ", r.title(f), ": ", r.mark(tallyOf(f)), display.Line(f.Message))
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
		if len(file.Findings) > 0 {
			r.writeFile(w, file)
		}
	}
	r.writeTotals(w)
}

// isSpellingNote is for the notes that a file can have on every line, which would bury the other findings.
func isSpellingNote(f *rules.Finding) bool {
	rule, err := rules.Lookup(f.Rule)
	return err == nil && f.Severity == rules.Note && trait.Of(rule).IsAboutSpelling
}

// writeFile writes an entry for each finding, but a single one for all spelling notes, in the place of the first.
func (r Report) writeFile(w *bufio.Writer, file File) {
	var spelling tally
	for i := range file.Findings {
		if isSpellingNote(&file.Findings[i]) {
			spelling.add(&file.Findings[i])
		}
	}
	snippets := newSnippetWriter(w, r.Palette, file.Source)
	wroteSpelling := false
	for i := range file.Findings {
		switch f := &file.Findings[i]; {
		case spelling.total < 2 || !isSpellingNote(f):
			r.writeEntry(snippets, f, tallyOf(f))
		case !wroteSpelling:
			r.writeEntry(snippets, spellingEntry(f, spelling), spelling)
			wroteSpelling = true
		}
	}
}

// spellingEntry returns a finding that stands for all spelling notes of a file, with the first as an example.
func spellingEntry(first *rules.Finding, all tally) *rules.Finding {
	help := "`--format concise` lists them"
	switch {
	case all.safe > 0:
		help += ", and `--diff` shows the fixes"
	case all.unsafe > 0:
		help += ", and `--diff --unsafe` shows the fixes"
	}
	return &rules.Finding{
		Location: first.Location, Rule: first.Rule, Severity: first.Severity,
		Message: fmt.Sprintf("%d constraints in this file are not normalized", all.total),
		Label:   first.Message,
		Help:    help,
	}
}

func (r Report) writeEntry(snippets snippetWriter, f *rules.Finding, fixes tally) {
	w := snippets.w
	writeLine(w, r.title(f), ": ", r.mark(fixes), r.Palette.Paint(display.Bold, display.Line(f.Message)))
	snippets.write(f)
	if f.Help != "" {
		writeLine(w, r.Palette.Paint(display.Green, "help"), ": ", display.Line(f.Help))
	}
	if f.Fix != nil && !f.Fix.Safe {
		writeLine(w, r.Palette.Paint(display.Yellow, "fix"), ": available with `--fix --unsafe`")
	}
	writeLine(w)
}

// writeTotals counts the findings, and says how many of them are fixable, and with which command.
func (r Report) writeTotals(w *bufio.Writer) {
	if r.Quiet {
		return
	}
	writeLine(w, r.summary())
	var all tally
	for f := range r.findings() {
		all.add(f)
	}
	mark := r.Palette.Paint(display.Cyan, fixMark)
	switch {
	case r.Unsafe && all.unsafe > 0:
		fmt.Fprintf(w, "%s %d fixable with `pylint-deps lint --fix --unsafe`.\n", mark, all.safe+all.unsafe)
	case all.safe > 0 && all.unsafe > 0:
		fmt.Fprintf(w, "%s %d fixable with `pylint-deps lint --fix`, and %d more with `--unsafe`.\n",
			mark, all.safe, all.unsafe)
	case all.safe > 0:
		fmt.Fprintf(w, "%s %d fixable with `pylint-deps lint --fix`.\n", mark, all.safe)
	case all.unsafe > 0:
		fmt.Fprintf(w, "%d fixable with `pylint-deps lint --fix --unsafe`.\n", all.unsafe)
	}
}
