package tomltree

import (
	"encoding/binary"
	"slices"
	"strings"
)

// KeyPath is the keys that lead from the root to a value, through any arrays. "*" stands for any key.
type KeyPath []string

// Expand returns an array that [Parse] skipped with its items, whose spans are meaningless. It accepts nil.
func (d *Document) Expand(skipped *Node) *Node {
	if !skipped.Is(Array) || skipped.Form != Inline {
		return skipped
	}
	const key = "items"
	return Parse([]byte(key + "=" + d.Raw(skipped.Span))).Root.Get(key)
}

// skips reports whether the array under a key of a table is to be left empty.
func (b *builder) skips(table *Node, key string) bool {
	return slices.ContainsFunc(b.skip, func(path KeyPath) bool {
		last := len(path) - 1
		return (path[last] == key || path[last] == "*") && table.isAt(path[:last])
	})
}

// isAt reports whether these keys lead from the root to n.
func (n *Node) isAt(keys KeyPath) bool {
	for ; n.Parent != nil; n = n.Parent {
		if n.Parent.Kind == Array {
			continue
		}
		last := len(keys) - 1
		if last < 0 || keys[last] != n.Key {
			return false
		}
		keys = keys[:last]
	}
	return len(keys) == 0
}

// leapOverArrays takes the parser past the next lines, as long as they are arrays to skip in the plain form
// that Poetry and uv write. The parser takes several times as long, and gets everything else, valid or not.
func (b *builder) leapOverArrays(table *Node) {
	for b.skip != nil {
		s := plainScanner{text: b.Source, pos: b.pos}
		if !s.lineEnd() {
			return
		}
		key := Span{Start: s.pos}
		isKey := s.bareKey()
		key.End = s.pos
		if !isKey || !s.accept(" = [") || !b.skips(table, b.Raw(key)) || table.Get(b.Raw(key)) != nil {
			return
		}
		array := Span{Start: s.pos - len("[")}
		isPlain := s.restOfArray()
		array.End = s.pos
		if !isPlain || !s.lineEnd() {
			return
		}
		table.add(b.newNode(Node{Kind: Array, Key: b.Raw(key), KeySpan: key, Span: array, Start: key.Start}))
		b.pos = array.End
		b.resumeAt(array.End)
	}
}

// plainScanner accepts a small part of TOML. Each method reports whether its piece is next, and moves past it if so.
type plainScanner struct {
	text string
	pos  int
}

func (s *plainScanner) accept(piece string) bool {
	if !strings.HasPrefix(s.text[s.pos:], piece) {
		return false
	}
	s.pos += len(piece)
	return true
}

func (s *plainScanner) lineEnd() bool { return s.accept("\n") || s.accept("\r\n") }

func (s *plainScanner) skipBlanks() {
	for more := true; more; more = s.lineEnd() {
		s.run(func(c byte) bool { return c == ' ' })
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
	length := strings.IndexByte(s.text[s.pos:], '"')
	if length < 0 {
		return false
	}
	content := s.text[s.pos : s.pos+length]
	s.pos += length + len(`"`)
	return strings.IndexByte(content, '\\') < 0 && isPrintableASCII(content)
}

// isPrintableASCII tests eight bytes at a time, because hashes and URLs are most of a lock file.
func isPrintableASCII(text string) bool {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	var outside uint64
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64([]byte(text[:8]))
		// The high bit is set in a byte below the space by the subtraction, and in DEL by the addition.
		outside |= word | (word - ' '*ones) | (word + ones)
	}
	return outside&highBits == 0 && !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' })
}
