package fixer

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sergi/go-diff/diffmatchpatch"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

const contextLines = 3

// Diff returns the change as a unified diff, which "git apply" and "patch -p1"
// take. It fails rather than show a password or a control character.
func (c Change) Diff() (string, error) {
	before, after := slices.Collect(strings.Lines(c.Before)), slices.Collect(strings.Lines(c.After))
	maskedBefore := slices.Collect(strings.Lines(redact.MaskSource(c.Before)))
	maskedAfter := slices.Collect(strings.Lines(redact.MaskSource(c.After)))
	var body strings.Builder
	for _, hunk := range hunks(editScript(before, after)) {
		first, last := hunk[0], hunk[len(hunk)-1]
		oldEnd, newEnd := last.next()
		if !slices.Equal(before[first.old:oldEnd], maskedBefore[first.old:oldEnd]) || !slices.Equal(after[first.new:newEnd], maskedAfter[first.new:newEnd]) {
			return "", errors.New("it would show a password or a token")
		}
		fmt.Fprintf(&body, "@@ -%s +%s @@\n", hunkRange(first.old, oldEnd), hunkRange(first.new, newEnd))
		for _, step := range hunk {
			var line string
			if step.sign == '+' {
				line = after[step.new]
			} else {
				line = before[step.old]
			}
			if body.WriteString(string(step.sign) + line); !strings.HasSuffix(line, "\n") {
				body.WriteString("\n\\ No newline at end of file\n")
			}
		}
	}
	if body.Len() == 0 {
		return "", nil
	}
	if !utf8.ValidString(body.String()) || strings.ContainsFunc(body.String(), func(r rune) bool { return unicode.IsControl(r) && !strings.ContainsRune("\t\r\n", r) }) {
		return "", errors.New("it would show control characters")
	}
	return "--- " + headerName("a/", c.Path) + "\n+++ " + headerName("b/", c.Path) + "\n" + body.String(), nil
}

func hunkRange(start, end int) string {
	if start == end {
		return fmt.Sprintf("%d,0", start)
	}
	return fmt.Sprintf("%d,%d", start+1, end-start)
}

// headerName writes a path as git does: a tab ends one with spaces, and odder ones go in C quotes.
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

// step keeps, removes or adds one line. old and new count the lines before it on each side.
type step struct {
	sign     rune
	old, new int
}

func (s step) next() (oldLine, newLine int) {
	if s.sign != '+' {
		s.old++
	}
	if s.sign != '-' {
		s.new++
	}
	return s.old, s.new
}

func editScript(before, after []string) []step {
	var script []step
	var at step
	emit := func(sign rune) {
		at.sign = sign
		script = append(script, at)
		at.old, at.new = at.next()
	}
	for _, pair := range append(commonLines(before, after), [2]int{len(before), len(after)}) {
		for at.old < pair[0] {
			emit('-')
		}
		for at.new < pair[1] {
			emit('+')
		}
		if at.old < len(before) {
			emit(' ')
		}
	}
	return script
}

// commonLines pairs the lines that stay. Lines that only one side has are set
// aside first, which keeps the search fast when nearly every line is respelled.
func commonLines(before, after []string) [][2]int {
	const firstSymbol = 0xe000 // above the surrogates, which the library's strings would garble
	symbols, inAfter := map[string]rune{}, map[string]bool{}
	for _, line := range after {
		inAfter[line] = true
	}
	for _, line := range before {
		if inAfter[line] && symbols[line] == 0 {
			symbols[line] = firstSymbol + rune(len(symbols))%(unicode.MaxRune-firstSymbol)
		}
	}
	encode := func(lines []string) (runes []rune, indexes []int) {
		for i, line := range lines {
			if symbol := symbols[line]; symbol != 0 {
				runes, indexes = append(runes, symbol), append(indexes, i)
			}
		}
		return runes, indexes
	}
	oldRunes, oldIndexes := encode(before)
	newRunes, newIndexes := encode(after)
	differ := diffmatchpatch.New()
	differ.DiffTimeout = 0 // a time limit would make the diff differ between runs
	var pairs [][2]int
	for _, d := range differ.DiffMainRunes(oldRunes, newRunes, false) {
		for range utf8.RuneCountInString(d.Text) {
			if d.Type == diffmatchpatch.DiffEqual && before[oldIndexes[0]] == after[newIndexes[0]] {
				pairs = append(pairs, [2]int{oldIndexes[0], newIndexes[0]})
			}
			if d.Type != diffmatchpatch.DiffInsert {
				oldIndexes = oldIndexes[1:]
			}
			if d.Type != diffmatchpatch.DiffDelete {
				newIndexes = newIndexes[1:]
			}
		}
	}
	return pairs
}

func hunks(script []step) [][]step {
	var found [][]step
	var start, end int
	for i, s := range script {
		if s.sign == ' ' {
			continue
		}
		if found == nil || i-contextLines > end {
			found, start = append(found, nil), max(i-contextLines, 0)
		}
		end = min(i+1+contextLines, len(script))
		found[len(found)-1] = script[start:end]
	}
	return found
}
