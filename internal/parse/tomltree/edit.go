package tomltree

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/syntax"
)

// Edit replaces the bytes from Start up to End with Text.
type Edit = syntax.Edit

func replacement(s Span, text string) Edit { return Edit{Start: s.Start, End: s.End, Text: text} }

func insertion(offset int, text string) Edit { return Edit{Start: offset, End: offset, Text: text} }

func deletion(start, end int) Edit { return Edit{Start: start, End: end} }

func byStart(a, b Edit) int { return cmp.Compare(a.Start, b.Start) }

// Apply applies edits to source. They may be in any order, but must not overlap.
func Apply(source string, edits []Edit) string {
	var result strings.Builder
	copied := 0
	for _, edit := range slices.SortedStableFunc(slices.Values(edits), byStart) {
		result.WriteString(source[copied:edit.Start])
		result.WriteString(edit.Text)
		copied = edit.End
	}
	return result.String() + source[copied:]
}

// Reach returns the smallest span that contains all the edits. There must be at least one.
func Reach(edits []Edit) Span {
	reach := Span{Start: edits[0].Start, End: edits[0].End}
	for _, edit := range edits {
		reach = Span{Start: min(reach.Start, edit.Start), End: max(reach.End, edit.End)}
	}
	return reach
}

// Raw returns the text of a span.
func (d *Document) Raw(s Span) string { return d.Source[s.Start:s.End] }

// HasComment reports whether a comment starts within s.
func (d *Document) HasComment(s Span) bool { return len(d.commentsIn(s)) > 0 }

func (d *Document) commentsIn(s Span) []Span {
	before := func(comment Span, offset int) int { return cmp.Compare(comment.Start, offset) }
	first, _ := slices.BinarySearchFunc(d.Comments, s.Start, before)
	end, _ := slices.BinarySearchFunc(d.Comments, s.End, before)
	return d.Comments[first:end]
}

// Newline returns the text that starts a new line: the ending of the first line, and in a script then "# ".
func (d *Document) Newline() string {
	text := d.Source
	if d.Script != nil {
		text = d.Raw(d.Script.Block)
	}
	if end := strings.IndexByte(text, '\n'); end > 0 && text[end-1] == '\r' {
		return "\r\n" + d.margin()
	}
	return "\n" + d.margin()
}
