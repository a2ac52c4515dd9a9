package tomltree

import (
	"slices"
	"strings"
)

// inBraces reports whether n stands inside an array or an inline table, rather than on a line of its own.
func (n *Node) inBraces() bool {
	parent := n.Parent
	for parent.Form == Dotted {
		parent = parent.Parent
	}
	return parent.Form == Inline
}

func (d *Document) blanksAfter(offset int) int {
	return len(d.Source) - len(strings.TrimLeft(d.Source[offset:], " \t"))
}

func (d *Document) blanksBefore(offset int) int {
	return len(strings.TrimRight(d.Source[:offset], " \t"))
}

// Indent returns the blanks before an offset, and whether only they precede it on its line.
func (d *Document) Indent(offset int) (indent string, first bool) {
	start := d.blanksBefore(offset)
	return d.Source[start:offset], start == 0 || d.Source[start-1] == '\n'
}

// Remove deletes a key with its value, or an item, in any spelling. Comments stay.
func (d *Document) Remove(n *Node) []Edit {
	if n.Form == Inline {
		return d.removeValue(n)
	}
	var edits []Edit
	if n.Kind == Table && n.Form == Header {
		edits = append(edits, d.Delete(n.Span))
	}
	for child := range n.Children() {
		edits = append(edits, d.Remove(child)...)
	}
	// Neighbours can both claim the line end or the comma between them.
	slices.SortFunc(edits, func(a, b Edit) int { return a.Start - b.Start })
	for i := len(edits) - 1; i > 0; i-- {
		if edits[i].Start < edits[i-1].End {
			both := Span{d.blanksAfter(edits[i-1].Start), edits[i].End}
			if n.inBraces() && d.Source[d.blanksBefore(both.Start)-1] == ',' {
				both.Start = d.blanksBefore(both.Start) - 1
			}
			edits[i-1] = d.Delete(both)
			edits = slices.Delete(edits, i, i+1)
		}
	}
	return edits
}

func (d *Document) removeValue(n *Node) []Edit {
	at := n.Extent()
	if !n.inBraces() {
		return []Edit{d.Delete(at)}
	}
	next := d.nextToken(at.End)
	switch _, first := d.Indent(at.Start); {
	case d.Source[next] == ',' && next == d.blanksAfter(at.End):
		if at.End = next + 1; !first && d.Source[d.blanksAfter(at.End)] == ']' {
			at.Start = d.blanksBefore(at.Start)
		} else if strings.IndexByte("#\r\n", d.Source[d.blanksAfter(at.End)]) < 0 {
			at.End = d.blanksAfter(at.End)
		}
	case d.Source[next] == ',':
		return []Edit{d.Delete(at), {next, next + 1, ""}}
	case !first && d.Source[d.blanksBefore(at.Start)-1] == ',':
		at.Start = d.blanksBefore(at.Start) - 1
	}
	return []Edit{d.Delete(at)}
}

func (d *Document) nextToken(offset int) int {
	for {
		offset = len(d.Source) - len(strings.TrimLeft(d.Source[offset:], " \t\r\n"))
		if d.Source[offset] != '#' {
			return offset
		}
		offset += strings.IndexByte(d.Source[offset:], '\n')
	}
}

// Delete removes a span, and its line if nothing else is on it. Comments inside it stay.
func (d *Document) Delete(at Span) Edit {
	indent, first := d.Indent(at.Start)
	var kept []string
	for _, comment := range d.commentsIn(at) {
		if comment != at {
			kept = append(kept, d.Raw(comment))
		}
	}
	rest := d.Source[d.blanksAfter(at.End):]
	lineEnd := len(rest) - len(strings.TrimPrefix(strings.TrimPrefix(rest, "\r"), "\n"))
	switch after := len(d.Source) - len(rest); {
	case kept != nil:
		return Edit{at.Start, at.End, strings.Join(kept, d.Newline()+indent) + d.lineBreakUnless(first && lineEnd > 0, indent)}
	case first && lineEnd > 0:
		return Edit{at.Start - len(indent), after + lineEnd, ""}
	case first && rest == "":
		before := strings.TrimSuffix(strings.TrimSuffix(d.Source[:at.Start-len(indent)], "\n"), "\r")
		return Edit{len(before), after, ""}
	case first && rest[0] == '#':
		return Edit{at.Start, after, ""}
	case lineEnd > 0 || rest == "":
		return Edit{at.Start - len(indent), after, ""}
	}
	return Edit{at.Start, at.End, ""}
}

func (d *Document) lineBreakUnless(present bool, indent string) string {
	if present {
		return ""
	}
	return d.Newline() + indent
}

// SetString is [Document.Set] for a string, which keeps or copies the entry's quotes.
func (d *Document) SetString(entry *Node, key, text string) []Edit {
	if old := entry.Get(key); old.Is(String) {
		return []Edit{d.Splice(RefTo(old, 0), 0, len(old.Text), text)}
	}
	return d.Set(entry, key, d.QuoteLike(entry, text))
}

// Set gives a key this TOML value in an entry, which is a table in any spelling
// or the string that stands for { version = "…" }.
func (d *Document) Set(entry *Node, key, value string) []Edit {
	if old := entry.Get(key); old != nil {
		return []Edit{{old.Span.Start, old.Span.End, value}}
	}
	pair := key + " = " + value
	insert := func(offset int, text string) Edit { return Edit{offset, offset, text} }
	switch last := entry.last; {
	case entry.Kind == String:
		return []Edit{insert(entry.Span.Start, "{ version = "), insert(entry.Span.End, ", "+pair+" }")}
	case last == nil && entry.Form == Inline:
		return []Edit{insert(entry.Span.Start+1, " "+pair+" ")}
	case last == nil:
		return []Edit{insert(LineAt(d.Source, entry.Span.End).End, d.Newline()+pair)}
	case last.inBraces():
		return []Edit{insert(last.Extent().End, ", "+d.Source[last.Start:last.KeySpan.Start]+pair)}
	default:
		indent, _ := d.Indent(last.Start)
		return []Edit{insert(LineAt(d.Source, last.Extent().End).End, d.Newline()+indent+d.Source[last.Start:last.KeySpan.Start]+pair)}
	}
}

// InsertAfter adds items to an inline array after n, on lines of their own if n has one.
func (d *Document) InsertAfter(n *Node, items ...string) []Edit {
	indent, first := d.Indent(n.Span.Start)
	end := n.Span.End
	next := d.blanksAfter(end)
	comma := d.Source[next] == ','
	if comma {
		next = d.blanksAfter(next + 1)
	}
	if !first || strings.IndexByte("#\r\n", d.Source[next]) < 0 || !comma && d.Source[d.nextToken(end)] == ',' {
		return []Edit{{end, end, ", " + strings.Join(items, ", ")}}
	}
	lineEnd, item := LineAt(d.Source, end).End, strings.Join(items, ","+d.Newline()+indent)
	if comma {
		return []Edit{{lineEnd, lineEnd, d.Newline() + indent + item + ","}}
	}
	return []Edit{{end, lineEnd, "," + d.Source[end:lineEnd] + d.Newline() + indent + item}}
}

// Rename replaces the key of n wherever a header or a dotted key spells it.
// ok is false if those places do not all spell the way to n alike.
func (d *Document) Rename(n *Node, keys string) (edits []Edit, ok bool) {
	lead := strings.TrimLeft(d.Source[n.Start:n.KeySpan.End], "[ \t")
	skipped := len(lead) - len(d.Raw(n.KeySpan))
	ok = true
	seen := map[int]bool{}
	n.Walk(func(below *Node) {
		spelled := below == n || below.Form == Header || below.Start < below.KeySpan.Start && spellsAncestor(below, n)
		if !ok || !spelled || seen[below.Start] {
			return
		}
		seen[below.Start] = true
		text := strings.TrimLeft(d.Source[below.Start:], "[ \t")
		if ok = strings.HasPrefix(text, lead); ok {
			at := len(d.Source) - len(text)
			edits = append(edits, Edit{at + skipped, at + len(lead), keys})
		}
	})
	return edits, ok
}

// spellsAncestor reports whether the dotted key of n runs through ancestor.
func spellsAncestor(n, ancestor *Node) bool {
	for n = n.Parent; n.Form == Dotted; n = n.Parent {
		if n == ancestor {
			return true
		}
	}
	return false
}
