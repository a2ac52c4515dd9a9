package marker

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// condition is one demand on a variable.
type condition struct {
	question
	from, to constraints.Release // Python; a zero end is open
	values   constraints.StringSet
	holds    bool
}

func (c condition) marker() Marker {
	switch {
	case c.slot == pythonSlot && c.to == constraints.Release{}:
		return ForReleases(c.from)
	case c.slot == pythonSlot:
		return ForReleases(c.from, c.to)
	case c.relation == branches:
		return Marker{oneOf(c.slot, c.values)}
	case c.holds:
		return Marker{yesOrNo(c.question, never, always)}
	}
	return Marker{yesOrNo(c.question, always, never)}
}

// term is a set of environments that meet all of some conditions.
type term []condition

func (t term) marker() Marker {
	m := Always()
	for _, c := range t {
		m = m.And(c.marker())
	}
	return m
}

const (
	maxPaths      = 4096
	maxSimplified = 32
)

// terms returns m as a union of terms, unless they are too many to write.
func (m Marker) terms() (terms []term, ok bool) {
	if m.TooComplex() || m.node().paths > maxPaths {
		return nil, false
	}
	var walk func(n *node, path term)
	walk = func(n *node, path term) {
		if n == always {
			terms = append(terms, slices.Clone(path))
		}
		for _, e := range n.edges() {
			walk(e.child, append(path, e.condition))
		}
	}
	if walk(m.node(), nil); len(terms) > 1 && len(terms) <= maxSimplified {
		return m.simplify(terms), true
	}
	return terms, true
}

// simplify undoes what paths do to "a or b", which is to make it "a or (not a and b)".
func (m Marker) simplify(terms []term) []term {
	for i, t := range terms {
		for j := 0; j < len(t); {
			if wider := slices.Delete(slices.Clone(t), j, j+1); wider.marker().SubsetOf(m) {
				t = wider
			} else {
				j++
			}
		}
		terms[i] = t
	}
	for i := len(terms); i > 0; {
		i--
		var others []Marker
		for j, other := range terms {
			if j != i {
				others = append(others, other.marker())
			}
		}
		if terms[i].marker().SubsetOf(AnyOf(others...)) {
			terms = slices.Delete(terms, i, i+1)
		}
	}
	return terms
}

type edge struct {
	condition
	child *node
}

// edges lists the ways out of n, with values that lead to the same place taken together.
func (n *node) edges() []edge {
	var edges []edge
	for i, child := range n.children {
		c := condition{question: n.question, holds: i == 1}
		switch {
		case child == never:
			continue
		case n.slot == pythonSlot:
			if i > 0 {
				c.from = n.cuts[i-1]
			}
			if i < len(n.cuts) {
				c.to = n.cuts[i]
			}
		case n.relation != branches:
		case i == len(n.values):
			c.values = constraints.Strings(n.values...).Complement()
		default:
			c.values = constraints.Strings(n.values[i])
			if twin := slices.IndexFunc(edges, func(e edge) bool { return equal(e.child, child) }); twin >= 0 {
				edges[twin].values = edges[twin].values.Union(c.values)
				continue
			}
		}
		edges = append(edges, edge{c, child})
	}
	return edges
}
