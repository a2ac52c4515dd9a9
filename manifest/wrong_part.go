package manifest

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// partOf returns where the bytes from start up to end of a text's value are written.
// For a value that was not read from one string, that is the whole value.
func (r *reader) partOf(text Text, start, end int) Span {
	if !tomltree.Of(text).Is(tomltree.String) {
		return text.Span
	}
	return tomltree.DocumentOf(r.Manifest).SpanIn(text, start, end)
}

// tokenAt returns where the token is written at which a parser stopped. offset is in the text's value.
// If something is missing at its end, it is the last token before that, which may precede an empty text.
func (r *reader) tokenAt(text Text, offset int) Span {
	if isBlank := strings.TrimSpace(text.Value) == ""; offset < len(text.Value) && !isBlank {
		return r.partOf(text, offset, offset+tokenLength(text.Value[offset:]))
	}
	whole := valueOf(tomltree.Of(text))
	before := whole.Value[:tomltree.OffsetOf(text)+len(text.Value)]
	before = strings.TrimRightFunc(before, unicode.IsSpace)
	if before == "" {
		return text.Span
	}
	start := 0
	for next := 0; next < len(before); next += tokenLength(before[next:]) {
		start = next
	}
	return r.partOf(whole, start, len(before))
}

// tokenLength measures what a text starts with: a quoted value, an operator, a word, white space or one character.
func tokenLength(text string) int {
	first, size := utf8.DecodeRuneInString(text)
	if first == '\'' || first == '"' {
		_, after, _ := strings.Cut(text[size:], text[:size])
		return len(text) - len(after)
	}
	for _, isInToken := range [...]func(rune) bool{isInOperator, isInWord, unicode.IsSpace} {
		if isInToken(first) {
			return len(text) - len(strings.TrimLeftFunc(text, isInToken))
		}
	}
	return size
}

func isInOperator(r rune) bool { return strings.ContainsRune("<>=!^~|&", r) }

func isInWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(".-_+*", r)
}
