package tomltree

import "strings"

// SetString is [Document.Set] for a string value. It follows the entry's quote style.
func (d *Document) SetString(entry *Node, key, text string) []Edit {
	if old := entry.Get(key); old.Is(String) {
		return []Edit{d.Splice(RefTo(old, 0), 0, len(old.Text), text)}
	}
	return d.Set(entry, key, d.QuoteLike(entry, text))
}

// Set sets a key of a dependency entry to value, which is TOML source. The entry
// is a table in any form, or a string, which is shorthand for { version = "…" }.
func (d *Document) Set(entry *Node, key, value string) []Edit {
	if old := entry.Get(key); old != nil {
		return []Edit{replacement(old.Span, value)}
	}
	pair := key + " = " + value
	last := entry.last
	switch {
	case entry.Kind == String:
		return []Edit{insertion(entry.Span.Start, "{ version = "), insertion(entry.Span.End, ", "+pair+" }")}
	case last == nil && entry.Form == Inline:
		return []Edit{insertion(entry.Span.Start+len("{"), " "+pair+" ")}
	case last == nil:
		return []Edit{insertion(LineAt(d.Source, entry.Span.End).End, d.Newline()+pair)}
	}
	// Add the key after the last one, with the same prefix: "a." if that is written "a.x".
	prefix := d.Source[last.Start:last.KeySpan.Start]
	end := last.Extent().End
	if last.inBrackets() {
		return []Edit{insertion(end, ", "+prefix+pair)}
	}
	indent, _ := d.Indent(last.Start)
	return []Edit{insertion(LineAt(d.Source, end).End, d.Newline()+indent+prefix+pair)}
}

// InsertAfter adds items after n, which must be an item of an inline array.
// If n is on a line of its own, so is each new item.
func (d *Document) InsertAfter(n *Node, items ...string) []Edit {
	indent, startsLine := d.Indent(n.Span.Start)
	end := n.Span.End
	next := d.skipSpaces(end)
	hasComma := d.Source[next] == ','
	if hasComma {
		next = d.skipSpaces(next + 1)
	}
	hasOwnLine := startsLine && d.endsLine(next)
	commaOnLaterLine := !hasComma && d.Source[d.nextToken(end)] == ','
	if !hasOwnLine || commaOnLaterLine {
		return []Edit{insertion(end, ", "+strings.Join(items, ", "))}
	}
	lineEnd := LineAt(d.Source, end).End
	lineBreak := d.Newline() + indent
	lines := lineBreak + strings.Join(items, ","+lineBreak)
	if hasComma {
		return []Edit{insertion(lineEnd, lines+",")}
	}
	// n needs a comma, which goes before any trailing comment.
	restOfLine := Span{Start: end, End: lineEnd}
	return []Edit{replacement(restOfLine, ","+d.Raw(restOfLine)+lines)}
}

// Rename replaces the key of n with keys in every header and dotted key that includes it.
// ok is false unless all of those write the path to n in exactly the same way.
func (d *Document) Rename(n *Node, keys string) (edits []Edit, ok bool) {
	const headerOpening = "[ \t"
	path := strings.TrimLeft(d.Source[n.Start:n.KeySpan.End], headerOpening)
	keyOffset := len(path) - len(d.Raw(n.KeySpan))
	ok = true
	seen := map[int]bool{} // by Start, because one header or dotted key can create several nodes
	n.Walk(func(below *Node) {
		hasDottedKey := below.Start < below.KeySpan.Start
		includesKey := below == n || below.Form == Header || hasDottedKey && keyIncludes(below, n)
		if !ok || !includesKey || seen[below.Start] {
			return
		}
		seen[below.Start] = true
		text := strings.TrimLeft(d.Source[below.Start:], headerOpening)
		if !strings.HasPrefix(text, path) {
			ok = false
			return
		}
		start := len(d.Source) - len(text)
		edits = append(edits, replacement(Span{Start: start + keyOffset, End: start + len(path)}, keys))
	})
	return edits, ok
}

// keyIncludes reports whether the dotted key of n includes the key of ancestor.
func keyIncludes(n, ancestor *Node) bool {
	for parent := n.Parent; parent.Form == Dotted; parent = parent.Parent {
		if parent == ancestor {
			return true
		}
	}
	return false
}
