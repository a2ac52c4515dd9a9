package suppress

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// scopes tells which lines a comment applies to.
type scopes struct {
	document *tomltree.Document
	lines    *tomltree.Lines
	// ends maps each line on which a value or an entry starts to the last line of the longest of them.
	ends   map[int]int
	starts []int
}

func newScopes(m *manifest.Manifest) scopes {
	d := tomltree.DocumentOf(m)
	s := scopes{document: d, lines: tomltree.NewLines(d.Source), ends: map[int]int{}}
	record := func(at tomltree.Span) {
		first := s.lines.Number(at.Start)
		if s.ends[first] == 0 {
			s.starts = append(s.starts, first)
		}
		s.ends[first] = max(s.ends[first], s.lines.Number(at.End))
	}
	d.Root.Walk(func(n *tomltree.Node) {
		if n != d.Root {
			record(tomltree.Span{Start: n.Start, End: n.Span.End})
		}
	})
	for _, list := range m.Lists {
		for _, e := range list.Entries {
			record(tomltree.Of(e).Extent())
		}
	}
	slices.Sort(s.starts)
	return s
}

// of returns the lines that a comment covers. After a value, it covers the value that
// starts on its line. On a line of its own, it covers everything up to the end of the next value.
func (s scopes) of(comment tomltree.Span) (first, last int) {
	first = s.lines.Number(comment.Start)
	if _, alone := s.document.Indent(comment.Start); !alone {
		return first, max(first, s.ends[first])
	}
	if next, _ := slices.BinarySearch(s.starts, first); next < len(s.starts) {
		return first, s.ends[s.starts[next]]
	}
	return first, first
}
