package suppress

import (
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// KeepOnly returns the edit that leaves only some rules in the directive's list.
// With none left it removes the directive, and the whole comment if that says nothing else.
func (d Directive) KeepOnly(document *tomltree.Document, kept []string) (edit tomltree.Edit, removesComment bool) {
	if kept != nil {
		return tomltree.Edit{Start: d.List.Start, End: d.List.End, Text: strings.Join(kept, ", ")}, false
	}
	afterBracket := d.List.End + len("]")
	rest := strings.TrimLeft(document.Source[afterBracket:d.Comment.End], " \t")
	switch {
	case rest == "":
		return document.Delete(tomltree.Span{Start: d.Span.Start, End: d.Comment.End}), true
	case strings.HasPrefix(rest, "#"): // another comment follows
		return tomltree.Edit{Start: d.Span.Start, End: d.Comment.End - len(rest)}, false
	}
	// The author's own words follow, and they keep the "#".
	return tomltree.Edit{Start: d.Span.Start + len("#"), End: afterBracket}, false
}
