package marker

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// condition is a requirement on one variable: a question with the answers that satisfy it.
type condition struct {
	question
	from, to constraints.Release   // Python node: to is exclusive, and at most one of them is unbounded
	values   constraints.StringSet // string node
	holds    bool                  // bool node
}

// isUnbounded reports whether one end of a condition's Python range is absent.
func isUnbounded(end constraints.Release) bool { return end == constraints.Release{} }

func (c condition) marker() Marker {
	switch {
	case c.slot == pythonSlot && isUnbounded(c.to):
		return ForReleases(c.from)
	case c.slot == pythonSlot:
		return ForReleases(c.from, c.to)
	case c.relation == multiway:
		return Marker{oneOf(c.slot, c.values)}
	case c.holds:
		return Marker{whenTrue(c.question)}
	}
	return Marker{boolNode(c.question, always, never)}
}

// term is a conjunction: the environments that meet all of its conditions.
type term []condition

func (t term) marker() Marker {
	m := Always()
	for _, c := range t {
		m = m.And(c.marker())
	}
	return m
}

const (
	maxPaths      = 4096 // a marker with more paths is not converted to terms
	maxSimplified = 32   // more terms are not simplified, because that takes quadratic time
)

// terms returns m in disjunctive normal form, starting from one term for each path
// to always. ok is false if there are too many paths.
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
	walk(m.node(), nil)
	if len(terms) > 1 && len(terms) <= maxSimplified {
		return m.simplify(terms), true
	}
	return terms, true
}

// simplify removes redundant conditions, and then redundant terms. The paths of a diagram
// are disjoint, so without this "a or b" would be printed as "a or (not a and b)".
func (m Marker) simplify(terms []term) []term {
	for i, t := range terms {
		terms[i] = m.widen(t)
	}
	for i := range slices.Backward(terms) { // backward, so that a deletion does not shift the terms still to visit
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

// widen removes each condition that t does not need in order to stay within m.
func (m Marker) widen(t term) term {
	for i := 0; i < len(t); {
		wider := slices.Delete(slices.Clone(t), i, i+1)
		if wider.marker().SubsetOf(m) {
			t = wider
		} else {
			i++
		}
	}
	return t
}

type edge struct {
	condition
	child *node
}

// edges lists the edges of n that do not lead to never. Values with equal children share one edge.
func (n *node) edges() []edge {
	var edges []edge
	for i, child := range n.children {
		if child == never {
			continue
		}
		c := n.conditionOf(i)
		if isListedValue := i < len(n.values); isListedValue {
			same := slices.IndexFunc(edges, func(e edge) bool { return equal(e.child, child) })
			if same >= 0 {
				edges[same].values = edges[same].values.Union(c.values)
				continue
			}
		}
		edges = append(edges, edge{condition: c, child: child})
	}
	return edges
}

// conditionOf returns the condition under which n leads to child number i.
func (n *node) conditionOf(i int) condition {
	c := condition{question: n.question}
	switch {
	case n.slot == pythonSlot:
		if i > 0 {
			c.from = n.bounds[i-1]
		}
		if i < len(n.bounds) {
			c.to = n.bounds[i]
		}
	case n.relation != multiway:
		c.holds = i == yesEdge
	case i < len(n.values):
		c.values = constraints.Strings(n.values[i])
	default:
		c.values = constraints.Strings(n.values...).Complement()
	}
	return c
}
