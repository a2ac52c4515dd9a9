package tomltree

import (
	"slices"
	"strings"
)

// Remove deletes a key with its value, or an array item, in whatever form it was written. Comments are kept.
func (d *Document) Remove(n *Node) []Edit {
	if n.Form == Inline {
		return d.removeValue(n)
	}
	// The members of a table that is not inline can be spread over the file.
	var edits []Edit
	if n.Kind == Table && n.Form == Header {
		edits = append(edits, d.Delete(n.Span))
	}
	for child := range n.Children() {
		edits = append(edits, d.Remove(child)...)
	}
	return d.mergeDeletions(edits, n)
}

// mergeDeletions merges the overlapping deletions of the members of n.
// Two adjacent members can both claim the newline or the comma between them.
func (d *Document) mergeDeletions(edits []Edit, n *Node) []Edit {
	slices.SortFunc(edits, byStart)
	for i := len(edits) - 1; i > 0; i-- {
		if edits[i].Start >= edits[i-1].End {
			continue
		}
		merged := Span{Start: d.skipSpaces(edits[i-1].Start), End: edits[i].End}
		if n.inBrackets() {
			if comma, found := d.commaBefore(merged.Start); found {
				merged.Start = comma
			}
		}
		edits[i-1] = d.Delete(merged)
		edits = slices.Delete(edits, i, i+1)
	}
	return edits
}

// removeValue deletes an inline value with its key. Inside brackets it also
// deletes one comma: the following one if there is one, or else the preceding one.
func (d *Document) removeValue(n *Node) []Edit {
	at := n.Extent()
	if !n.inBrackets() {
		return []Edit{d.Delete(at)}
	}
	next := d.nextToken(at.End)
	if d.Source[next] != ',' {
		if comma, found := d.commaBefore(at.Start); found {
			at.Start = comma
		}
		return []Edit{d.Delete(at)}
	}
	if next != d.skipSpaces(at.End) { // the comma is on a later line
		return []Edit{d.Delete(at), deletion(next, next+1)}
	}

	// Delete the spaces on one side too, so that no double space remains.
	at.End = next + 1
	afterComma := d.skipSpaces(at.End)
	_, startsLine := d.Indent(at.Start)
	if !startsLine && d.Source[afterComma] == ']' {
		at.Start = d.skipSpacesBack(at.Start)
	} else if !d.endsLine(afterComma) {
		at.End = afterComma
	}
	return []Edit{d.Delete(at)}
}

// Delete removes a span, and its line if nothing else is on it. Comments
// inside the span are kept, unless the span is exactly one comment.
func (d *Document) Delete(at Span) Edit {
	indent, startsLine := d.Indent(at.Start)
	beforeSpaces := at.Start - len(indent)
	afterSpaces := d.skipSpaces(at.End)
	rest := d.Source[afterSpaces:]
	newline := newlineLength(rest)
	fillsLine := startsLine && newline > 0

	var comments []string
	for _, comment := range d.commentsIn(at) {
		if comment != at {
			comments = append(comments, d.Raw(comment))
		}
	}
	if comments != nil {
		lineBreak := d.Newline() + indent
		text := strings.Join(comments, lineBreak)
		if !fillsLine {
			text += lineBreak // otherwise the rest of the line would become part of the last comment
		}
		return replacement(at, text)
	}

	switch {
	case fillsLine:
		return deletion(beforeSpaces-len(d.margin()), afterSpaces+newline)
	case startsLine && rest == "": // the last line has no line ending, so delete the previous one
		previous := strings.TrimSuffix(strings.TrimSuffix(d.Source[:beforeSpaces], "\n"), "\r")
		return deletion(len(previous), afterSpaces)
	case startsLine && rest[0] == '#': // the trailing comment takes over the indentation
		return deletion(at.Start, afterSpaces)
	case newline > 0 || rest == "": // leave no trailing spaces
		return deletion(beforeSpaces, afterSpaces)
	}
	return deletion(at.Start, at.End)
}
