package tomltree

import (
	"encoding/binary"
	"math/bits"
	"strings"
)

// readPlainLines reads the next lines of a lock file, as long as they have the plain form that Poetry and uv
// write most of them in. The parser takes several times as long, and gets everything else, valid or not.
func (b *builder) readPlainLines(table *Node) {
	start := b.pos
	for b.readPlainLine(table) {
		b.pos = table.last.Span.End
	}
	if b.pos > start {
		b.resumeAt(b.pos)
	}
}

// readPlainLine adds a string, a boolean or an array to skip, and reports whether the next line was one.
func (b *builder) readPlainLine(table *Node) bool {
	s := plainScanner{text: b.Source, pos: b.pos}
	if !s.lineEnd() {
		return false
	}
	n := Node{Start: s.pos}
	isKey := s.bareKey()
	n.KeySpan = Span{Start: n.Start, End: s.pos}
	n.Key = b.Raw(n.KeySpan)
	if !isKey || !s.accept(" = ") || table.Get(n.Key) != nil {
		return false
	}
	n.Span.Start = s.pos
	switch {
	case s.accept("false") || s.accept("true"):
		n.Kind = Bool
		n.Text = s.text[n.Span.Start:s.pos]
	case s.accept("["):
		n.Kind = Array
		if !b.skips(table, n.Key) || !s.restOfArray() {
			return false
		}
	case s.asciiString():
		n.Kind = String
		n.Text = s.text[n.Span.Start+1 : s.pos-1]
	default:
		return false
	}
	n.Span.End = s.pos
	if !s.lineEnd() {
		return false
	}
	table.add(b.newNode(n))
	return true
}

// plainScanner accepts a small part of TOML. Each method reports whether its piece is next, and moves past it if so.
type plainScanner struct {
	text string
	pos  int
}

func (s *plainScanner) accept(piece string) bool {
	end := s.pos + len(piece)
	if end > len(s.text) || s.text[s.pos:end] != piece {
		return false
	}
	s.pos = end
	return true
}

func (s *plainScanner) lineEnd() bool { return s.accept("\n") || s.accept("\r\n") }

func (s *plainScanner) skipBlanks() {
	for more := true; more; more = s.lineEnd() {
		for s.pos < len(s.text) && s.text[s.pos] == ' ' {
			s.pos++
		}
	}
}

// run moves past the bytes of a class, of which there must be one.
func (s *plainScanner) run(isInClass func(byte) bool) bool {
	start := s.pos
	for s.pos < len(s.text) && isInClass(s.text[s.pos]) {
		s.pos++
	}
	return s.pos > start
}

func isDigitByte(c byte) bool { return '0' <= c && c <= '9' }

func (s *plainScanner) bareKey() bool {
	return s.run(func(c byte) bool { return 'a' <= c && c <= 'z' || isDigitByte(c) || c == '-' || c == '_' })
}

func (s *plainScanner) restOfArray() bool {
	for s.skipBlanks(); !s.accept("]"); s.skipBlanks() {
		if !s.item() {
			return false
		}
		if s.skipBlanks(); !s.accept(",") {
			return s.accept("]")
		}
	}
	return true
}

// item is a string, or an inline table of strings and positive numbers.
func (s *plainScanner) item() bool {
	if !s.accept("{") {
		return s.asciiString()
	}
	for s.accept(" "); s.bareKey() && s.accept(" = ") && s.scalar(); {
		if !s.accept(", ") {
			return s.accept("}") || s.accept(" }")
		}
	}
	return false
}

func (s *plainScanner) scalar() bool {
	if strings.HasPrefix(s.text[s.pos:], `"`) {
		return s.asciiString()
	}
	return !s.accept("0") && s.run(isDigitByte)
}

// asciiString is a string of printable ASCII without escapes.
func (s *plainScanner) asciiString() bool {
	if !s.accept(`"`) {
		return false
	}
	s.pos += ordinaryLength(s.text[s.pos:])
	return s.accept(`"`)
}

// ordinaryLength returns the offset of the first quote, backslash or byte that is not printable ASCII.
// It tests eight bytes at a time, because hashes and URLs are most of a lock file.
func ordinaryLength(text string) int {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	length := 0
	for ; length+8 <= len(text); length += 8 {
		word := binary.LittleEndian.Uint64([]byte(text[length : length+8]))
		// Each term sets the high bit of the first byte that it looks for, and of no earlier one.
		control, aboveTilde := word-' '*ones, word|(word+ones)
		quote, backslash := (word^'"'*ones)-ones, (word^'\\'*ones)-ones
		if found := (control | aboveTilde | quote | backslash) & highBits; found != 0 {
			return length + bits.TrailingZeros64(found)/8
		}
	}
	isSpecial := func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }
	return length + max(strings.IndexFunc(text[length:], isSpecial), 0)
}
