package tomltree

import "strings"

// This file inspects the whitespace and punctuation around values, so that edits can match it.

// inBrackets reports whether n is inside an inline array or table, where commas separate the members.
func (n *Node) inBrackets() bool {
	parent := n.Parent
	for parent.Form == Dotted {
		parent = parent.Parent
	}
	return parent.Form == Inline
}

// skipSpaces returns the offset after the spaces and tabs that start at offset.
func (d *Document) skipSpaces(offset int) int {
	return len(d.Source) - len(strings.TrimLeft(d.Source[offset:], " \t"))
}

// skipSpacesBack returns the offset before the spaces and tabs that end at offset.
func (d *Document) skipSpacesBack(offset int) int {
	return len(strings.TrimRight(d.Source[:offset], " \t"))
}

// Indent returns the spaces and tabs before an offset, and whether they start its line.
// The "# " before a line of a script does not count.
func (d *Document) Indent(offset int) (indent string, startsLine bool) {
	start := d.skipSpacesBack(offset)
	if d.Script != nil && strings.HasSuffix(d.Source[:start], "\n#") {
		return d.Source[start+len(" ") : offset], true
	}
	return d.Source[start:offset], start == 0 || d.Source[start-1] == '\n'
}

// nextToken skips whitespace and comments. offset must be inside brackets, so that a token follows.
func (d *Document) nextToken(offset int) int {
	for {
		offset = len(d.Source) - len(strings.TrimLeft(d.Source[offset:], " \t\r\n"))
		if d.Source[offset] != '#' {
			return offset
		}
		if d.Script != nil && d.Source[offset-1] == '\n' { // it starts a line of the block, and no comment
			offset++
			continue
		}
		offset += strings.IndexByte(d.Source[offset:], '\n')
	}
}

// endsLine reports whether a comment or a line ending starts at offset, which must be inside brackets.
func (d *Document) endsLine(offset int) bool {
	return strings.IndexByte("#\r\n", d.Source[offset]) >= 0
}

// commaBefore finds a comma that precedes offset on the same line, with only spaces in between.
// offset must be inside brackets.
func (d *Document) commaBefore(offset int) (comma int, found bool) {
	comma = d.skipSpacesBack(offset) - 1
	return comma, d.Source[comma] == ','
}

// newlineLength returns the length of the line ending at the start of text, or 0.
func newlineLength(text string) int {
	return len(text) - len(strings.TrimPrefix(strings.TrimPrefix(text, "\r"), "\n"))
}
