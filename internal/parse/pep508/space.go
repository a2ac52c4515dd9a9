package pep508

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/internal/base/pyspace"
)

// OddSpace finds the first white space that is neither a space nor a tab, which are all that PEP 508 allows.
// It does not count a marker's values, or what follows a version's operator, where every tool allows any.
func OddSpace(text string) (offset int, found bool) {
	for offset := range oddSpaces(text) {
		return offset, true
	}
	return 0, false
}

// PlainSpaces replaces each [OddSpace] with a space, and trims the result.
func PlainSpaces(text string) string {
	var plain strings.Builder
	end := 0
	for offset, space := range oddSpaces(text) {
		if offset > end {
			plain.WriteString(strings.TrimRight(text[end:offset], " \t"))
			plain.WriteByte(' ')
		}
		rest := text[offset+utf8.RuneLen(space):]
		end = len(text) - len(strings.TrimLeft(rest, " \t"))
	}
	return strings.Trim(plain.String()+text[end:], " \t")
}

// oddSpaces yields each [OddSpace] with its offset.
func oddSpaces(text string) iter.Seq2[int, rune] {
	return func(yield func(int, rune) bool) {
		var openQuote rune
		inMarker, followsOperator := false, false
		for offset, r := range text {
			switch {
			case openQuote != 0:
				if r == openQuote {
					openQuote = 0
				}
			case r == ' ', r == '\t':
				continue
			case pyspace.Is(r):
				if !followsOperator && !yield(offset, r) {
					return
				}
			case inMarker && (r == '\'' || r == '"'):
				openQuote = r
			default:
				inMarker = inMarker || r == ';'
				followsOperator = !inMarker && (r == '<' || r == '>' || r == '=')
			}
		}
	}
}
