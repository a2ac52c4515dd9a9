package lsp

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// encoding names the code units that a position counts.
type encoding string

const (
	utf8Units  encoding = "utf-8"
	utf16Units encoding = "utf-16"
	utf32Units encoding = "utf-32"
)

func (e encoding) unitsOf(r rune) uint32 {
	switch e {
	case utf8Units:
		return uint32(utf8.RuneLen(r))
	case utf16Units:
		return uint32(utf16.RuneLen(r))
	}
	return 1
}

// text converts between byte offsets and the protocol's positions.
type text struct {
	source   string
	lines    *tomltree.Lines
	encoding encoding
}

func (s *server) newText(source string) text {
	return text{source: source, lines: tomltree.NewLines(source), encoding: s.client.encoding()}
}

func (t text) position(offset int) position {
	offset = min(offset, len(t.source))
	number := t.lines.Number(offset)
	p := position{Line: uint32(number - 1)}
	for _, r := range t.source[t.lines.Line(number).Start:offset] {
		p.Character += t.encoding.unitsOf(r)
	}
	return p
}

func (t text) rangeOf(span tomltree.Span) textRange {
	return textRange{Start: t.position(span.Start), End: t.position(span.End)}
}

// offset converts a position. One that is past the end of its line, or of the text, maps to that end.
func (t text) offset(p position) int {
	if int64(p.Line) >= int64(t.lines.Count()) {
		return len(t.source)
	}
	line := t.lines.Line(int(p.Line) + 1)
	var units uint32
	for i, r := range t.source[line.Start:line.End] {
		if units >= p.Character {
			return line.Start + i
		}
		units += t.encoding.unitsOf(r)
	}
	return line.End
}

// editsTo returns edits that turn the text into after. They are small, so that the editor keeps its cursors and marks.
func (t text) editsTo(after string) []textEdit {
	oldLines, newLines := strings.SplitAfter(t.source, "\n"), strings.SplitAfter(after, "\n")
	if len(oldLines) != len(newLines) { // the lines do not pair up, so make one edit for the whole text
		oldLines, newLines = []string{t.source}, []string{after}
	}
	edits := []textEdit{}
	offset := 0
	for i, old := range oldLines {
		if old != newLines[i] {
			edits = append(edits, t.replace(offset, old, newLines[i]))
		}
		offset += len(old)
	}
	return edits
}

// replace returns an edit that replaces old, which starts at offset, leaving out the prefix and suffix that stay.
// It trims only ASCII, so that an edit never splits a character, and it never starts inside a CRLF.
func (t text) replace(offset int, old, replacement string) textEdit {
	for old != "" && replacement != "" {
		first := old[0]
		if first != replacement[0] || first >= utf8.RuneSelf || first == '\r' {
			break
		}
		old, replacement = old[1:], replacement[1:]
		offset++
	}
	for old != "" && replacement != "" {
		last := old[len(old)-1]
		if last != replacement[len(replacement)-1] || last >= utf8.RuneSelf {
			break
		}
		old, replacement = old[:len(old)-1], replacement[:len(replacement)-1]
	}
	return textEdit{Range: t.rangeOf(tomltree.Span{Start: offset, End: offset + len(old)}), NewText: replacement}
}
