package fixer

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Diff returns the change as a unified diff that "git apply" and "patch -p1" accept.
// It fails if the diff would show a password or a control character.
func (c Change) Diff() (string, error) {
	before, after := newDiffSide(c.Before), newDiffSide(c.After)
	var body strings.Builder
	steps := editScript(before.lines, after.lines)
	for _, hunk := range hunks(steps, c.contextFor(steps)) {
		start, end := hunk[0].start, hunk[len(hunk)-1].end()
		if before.hasSecret(start.before, end.before) || after.hasSecret(start.after, end.after) {
			return "", errors.New("it would show a password or a token")
		}
		fmt.Fprintf(&body, "@@ -%s +%s @@\n", hunkRange(start.before, end.before), hunkRange(start.after, end.after))
		for _, step := range hunk {
			if step.action == addLine {
				writeDiffLine(&body, step.action, after.lines[step.start.after])
			} else {
				writeDiffLine(&body, step.action, before.lines[step.start.before])
			}
		}
	}
	if body.Len() == 0 {
		return "", nil
	}
	if !isPrintable(body.String()) {
		return "", errors.New("it would show control characters")
	}
	return "--- " + headerName("a/", c.Path) + "\n+++ " + headerName("b/", c.Path) + "\n" + body.String(), nil
}

// contextFor keeps the diff of a script inside its block, because the code around that can hold
// any secret in any encoding. Both sides shrink alike, or "patch" would look only at the ends of the file.
func (c Change) contextFor(steps []step) int {
	m, err := manifest.Parse(c.Path, []byte(c.Before))
	if err != nil || !isScript(m) {
		return contextLines
	}
	document := tomltree.DocumentOf(m)
	block := document.Script.Block
	first := document.LineOf(block) - 1
	last := first + strings.Count(document.Raw(block), "\n")
	context := contextLines
	for _, s := range steps {
		if s.action != keepLine {
			context = min(context, s.start.before-first, last+1-s.end().before)
		}
	}
	return max(context, 1)
}

// diffSide is the old or the new text, split into lines.
type diffSide struct {
	lines []string
	// masked are the same lines with secrets hidden. They are masked together because a string can span lines.
	masked []string
}

func newDiffSide(text string) diffSide {
	return diffSide{
		lines:  slices.Collect(strings.Lines(text)),
		masked: slices.Collect(strings.Lines(redact.MaskSource(text))),
	}
}

func (s diffSide) hasSecret(start, end int) bool {
	return !slices.Equal(s.lines[start:end], s.masked[start:end])
}

func writeDiffLine(w *strings.Builder, action lineAction, line string) {
	w.WriteByte(byte(action))
	w.WriteString(line)
	if !strings.HasSuffix(line, "\n") {
		w.WriteString("\n\\ No newline at end of file\n")
	}
}

func isPrintable(text string) bool {
	isControl := func(r rune) bool { return unicode.IsControl(r) && !strings.ContainsRune("\t\r\n", r) }
	return utf8.ValidString(text) && !strings.ContainsFunc(text, isControl)
}

// hunkRange formats the lines from index start up to end. An empty range names the line before it.
func hunkRange(start, end int) string {
	if start == end {
		return fmt.Sprintf("%d,0", start)
	}
	return fmt.Sprintf("%d,%d", start+1, end-start)
}

// headerName formats a path as git does: C-quoted if it has special characters, or followed by a tab if it has spaces.
func headerName(prefix, path string) string {
	name := prefix + strings.TrimPrefix(filepath.ToSlash(filepath.Clean(path)), "/")
	needsQuotes := func(r rune) bool { return r == '"' || r == '\\' || r == utf8.RuneError || unicode.IsControl(r) }
	switch {
	case strings.ContainsFunc(name, needsQuotes):
		var quoted strings.Builder
		for _, c := range []byte(name) {
			if c >= utf8.RuneSelf || needsQuotes(rune(c)) {
				fmt.Fprintf(&quoted, `\%03o`, c)
			} else {
				quoted.WriteByte(c)
			}
		}
		return `"` + quoted.String() + `"`
	case strings.Contains(name, " "):
		return name + "\t"
	}
	return name
}
