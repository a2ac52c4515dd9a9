package edit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// ConflictSet writes the item of uv's "conflicts" that keeps two extras or groups apart.
func ConflictSet(a, b project.Group) string {
	item := func(g project.Group) string { return inlineTable(keyValue(string(g.Kind), tomltree.Quote(g.Name))) }
	return "[" + item(a) + ", " + item(b) + "]"
}

// DeclareConflict adds a [ConflictSet] to [tool.uv]. It returns nil if that table is inline or uses dotted keys.
func (ed Editor) DeclareConflict(set string) *project.Remedy {
	description := fmt.Sprintf("add %s to conflicts in [tool.uv]", set)
	tool := ed.document.Root.Get("tool")
	table := tool.Get("uv")
	pair := keyValue("conflicts", "["+set+"]")
	newline, source := ed.document.Newline(), ed.document.Source
	switch sets := table.Get("conflicts"); {
	case sets.Is(tomltree.Array) && sets.Form == tomltree.Inline && sets.Len() > 0:
		last := slices.Collect(sets.Children())[sets.Len()-1]
		return project.NewRemedy(description, ed.document.InsertAfter(last, set)...)
	case sets.Is(tomltree.Array) && sets.Form == tomltree.Inline:
		return project.NewRemedy(description, insert(sets.Span.Start+len("["), set))
	case sets != nil, tool != nil && tool.Form != tomltree.Implicit && tool.Form != tomltree.Header:
		return nil
	case table != nil && table.Form == tomltree.Header:
		return project.NewRemedy(description, insert(tomltree.LineAt(source, table.Span.End).End, newline+pair))
	case table != nil && table.Form != tomltree.Implicit:
		return nil
	}
	// A table may follow those below it, and at the end it comes between no comment and its key.
	end := len(strings.TrimRight(source, " \t\r\n"))
	added := newline + newline + "[tool.uv]" + newline + pair
	return project.NewRemedy(description, insert(tomltree.LineAt(source, end).End, added))
}
