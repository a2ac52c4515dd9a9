package tomltree

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Edit replaces the bytes from Start up to End with Text.
type Edit struct {
	Start, End int
	Text       string
}

// Apply returns source after edits that do not overlap.
func Apply(source string, edits []Edit) string {
	var result strings.Builder
	done := 0
	for _, edit := range slices.SortedStableFunc(slices.Values(edits), func(a, b Edit) int { return cmp.Compare(a.Start, b.Start) }) {
		result.WriteString(source[done:edit.Start])
		result.WriteString(edit.Text)
		done = edit.End
	}
	return result.String() + source[done:]
}

// Reach returns the smallest span that holds all of one or more edits.
func Reach(edits []Edit) Span {
	reach := Span{edits[0].Start, edits[0].End}
	for _, edit := range edits {
		reach = Span{min(reach.Start, edit.Start), max(reach.End, edit.End)}
	}
	return reach
}

// Raw returns the text of a span.
func (d *Document) Raw(s Span) string { return d.Source[s.Start:s.End] }

// Splice replaces the bytes from..to of a value that was read from a string.
// The string keeps its quotes, and the rest of it its escapes.
func (d *Document) Splice(value Referrer, from, to int, text string) Edit {
	r := value.ref()
	raw := d.Raw(r.node.Span)
	start, end := rawOffset(raw, r.offset+from, from < to), rawOffset(raw, r.offset+to, false)
	return Edit{r.node.Span.Start + start, r.node.Span.Start + end, escape(text, raw[0])}
}

// rawOffset finds an offset of the decoded text in the string as written. Where
// a backslash swallows a line end, late picks the place after it.
func rawOffset(raw string, decoded int, late bool) int {
	i := 1
	if len(raw) >= 6 && raw[1] == raw[0] && raw[2] == raw[0] {
		i = len(raw) - len(strings.TrimPrefix(strings.TrimPrefix(raw[3:], "\r"), "\n"))
	}
	for {
		escaped := raw[0] == '"' && raw[i] == '\\'
		switch {
		case escaped && strings.IndexByte(" \t\r\n", raw[i+1]) >= 0 && (decoded > 0 || late):
			i = len(raw) - len(strings.TrimLeft(raw[i+1:], " \t\r\n"))
		case decoded <= 0:
			return i
		case !escaped:
			i, decoded = i+1, decoded-1
		case strings.IndexByte("xuU", raw[i+1]) < 0:
			i, decoded = i+2, decoded-1
		default:
			digits := 2 << strings.IndexByte("xuU", raw[i+1])
			code, _ := strconv.ParseUint(raw[i+2:i+2+digits], 16, 31)
			i, decoded = i+2+digits, decoded-utf8.RuneLen(rune(code))
		}
	}
}

// escape fits text into a string with this quote. A literal string cannot hold
// its own quote, but in a marker, the only text that has one, the other quote serves.
func escape(text string, quote byte) string {
	if quote == '\'' {
		return strings.ReplaceAll(text, "'", `"`)
	}
	var escaped strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			escaped.WriteString(`\` + string(r))
		case r < ' ' || r == 0x7f:
			escaped.WriteString(`\u` + strconv.FormatInt(0x10000+int64(r), 16)[1:])
		default:
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

// Quote writes text as a basic string.
func Quote(text string) string { return `"` + escape(text, '"') + `"` }

// QuoteLike writes text with the quotes of the first string in n.
func (d *Document) QuoteLike(n *Node, text string) string {
	for n != nil && n.Kind != String {
		n = n.first
	}
	if n != nil && d.Source[n.Span.Start] == '\'' {
		return "'" + escape(text, '\'') + "'"
	}
	return Quote(text)
}

// HasComment reports whether a comment starts within s.
func (d *Document) HasComment(s Span) bool { return len(d.commentsIn(s)) > 0 }

func (d *Document) commentsIn(s Span) []Span {
	before := func(comment Span, offset int) int { return cmp.Compare(comment.Start, offset) }
	first, _ := slices.BinarySearchFunc(d.Comments, s.Start, before)
	end, _ := slices.BinarySearchFunc(d.Comments, s.End, before)
	return d.Comments[first:end]
}

// Newline returns the line end that the document uses.
func (d *Document) Newline() string {
	if end := strings.IndexByte(d.Source, '\n'); end > 0 && d.Source[end-1] == '\r' {
		return "\r\n"
	}
	return "\n"
}
