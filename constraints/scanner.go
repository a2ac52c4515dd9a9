package constraints

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// scanner is a cursor over the text being parsed.
type scanner struct {
	text string
	pos  int
}

func (s *scanner) done() bool { return s.pos >= len(s.text) }

// peek returns the byte this far ahead of the cursor, or 0 past the end.
func (s *scanner) peek(ahead int) byte {
	if s.pos+ahead < len(s.text) {
		return s.text[s.pos+ahead]
	}
	return 0
}

// accept consumes word if it is at the cursor, and reports whether it was.
func (s *scanner) accept(word string) bool {
	found := strings.HasPrefix(s.text[s.pos:], word)
	if found {
		s.pos += len(word)
	}
	return found
}

// acceptAny consumes the first of the words that is at the cursor, and reports whether there was one.
func (s *scanner) acceptAny(words ...string) bool {
	return slices.ContainsFunc(words, s.accept)
}

// acceptFold is accept ignoring case. word must consist of lowercase ASCII letters.
func (s *scanner) acceptFold(word string) bool {
	for i := range len(word) {
		if foldCase(s.peek(i)) != word[i] {
			return false
		}
	}
	s.pos += len(word)
	return true
}

// while consumes and returns the longest run of matching bytes.
func (s *scanner) while(matches func(byte) bool) string {
	start := s.pos
	for !s.done() && matches(s.text[s.pos]) {
		s.pos++
	}
	return s.text[start:s.pos]
}

func (s *scanner) digits() string { return s.while(isDigit) }

func (s *scanner) skipSpace() { s.while(isSpace) }

func (s *scanner) version(dialect Dialect) (Version, error) {
	if dialect == SemVer {
		return s.semver()
	}
	f, ok := s.pep440()
	if !ok {
		return Version{}, s.missingVersion()
	}
	return Version{text: f.String()}, nil
}

// missingVersion returns the error for a position where a version was expected.
func (s *scanner) missingVersion() error {
	if s.done() {
		return errorAt(s.pos, "a version is missing at the end")
	}
	start := s.pos
	if word := s.while(isAlphanumeric); word != "" {
		return errorAt(start, "%.20q is not a version", word)
	}
	return s.unexpected("where a version should be")
}

func (s *scanner) unexpected(place string) error {
	r, _ := utf8.DecodeRuneInString(s.text[s.pos:])
	return errorAt(s.pos, "unexpected %q %s", string(r), place)
}

// foldCase lowercases an ASCII letter. Any other byte maps to a byte that is not a letter.
func foldCase(c byte) byte { return c | 0x20 }

func isOneOf(c byte, choices string) bool { return strings.IndexByte(choices, c) >= 0 }

func isDigit(c byte) bool        { return '0' <= c && c <= '9' }
func isLetter(c byte) bool       { return 'a' <= foldCase(c) && foldCase(c) <= 'z' }
func isAlphanumeric(c byte) bool { return isDigit(c) || isLetter(c) }
func isSeparator(c byte) bool    { return c == '.' || c == '-' || c == '_' }
func isSpace(c byte) bool        { return c == ' ' || '\t' <= c && c <= '\r' }
func isNumber(text string) bool  { return text != "" && strings.Trim(text, "0123456789") == "" }
