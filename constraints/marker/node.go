package marker

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// node is a vertex of a reduced, ordered decision diagram. An inner node asks
// a question about one variable and has a child for each answer:
//
//   - A Python node has a child for each range of versions; see pythonBuilder.
//   - A string node has a child for each listed value, and a default child; see stringNode.
//   - A bool node has a child for no and one for yes; see boolNode.
//
// These three constructors and their callers keep the invariants that give equal
// sets the same shape:
//
//   - Ordered: along every path, questions strictly ascend by question.compare.
//   - Reduced: adjacent Python ranges have different children, a listed value
//     leads to a different result than the default would, and no and yes differ.
//   - Once a string node matches a listed value, nothing below asks about that variable.
//   - tooComplex is never a child: it replaces the whole diagram.
//
// Nodes are immutable and shared, but not interned, because a global table would
// need a lock. Compare inner nodes with equal; only leaves can be compared with ==.
type node struct {
	question
	bounds   []constraints.Release // Python node: bounds[i] is where children[i+1] starts
	values   []string              // string node: sorted; values[i] leads to children[i], and the default is last
	children []*node
	leaf     int // leaf: 0 for never, 1 for always, and higher for the values of a Partition
	hash     uint64
	slots    uint32 // has a bit for the slot of each inner node from here down
	paths    int    // the number of paths to a leaf, capped at pathCountCap
}

// The children of a bool node.
const (
	noEdge  = 0
	yesEdge = 1
)

// The leaves of a marker.
var (
	never      = &node{question: question{slot: leafSlot}, hash: 0, paths: 1}
	always     = &node{question: question{slot: leafSlot}, leaf: 1, hash: 1, paths: 1}
	tooComplex = &node{question: question{slot: leafSlot}, leaf: -1, hash: 2, paths: 1}
)

const (
	// firstValueLeaf is the first leaf number after those of never and always.
	firstValueLeaf = 2
	// memoizeFrom is the number of paths from which remembering visited nodes is worth a map.
	memoizeFrom = 64
	// pathCountCap keeps the count from overflowing, since it can grow exponentially.
	pathCountCap = 1 << 30
)

// newValueLeaf returns a leaf for Partition. number must be at least firstValueLeaf.
func newValueLeaf(number int) *node {
	return &node{question: question{slot: leafSlot}, leaf: number, hash: uint64(number) + 1, paths: 1}
}

func (n *node) isLeaf() bool { return n.slot == leafSlot }

func (n *node) asksAbout(s slot) bool { return n.slots&(1<<s) != 0 }

// finish computes the hash, the slots and the path count of a new inner node.
// It returns n, or tooComplex if any child is.
func (n *node) finish() *node {
	mix := func(x uint64) { n.hash = (n.hash ^ x ^ n.hash>>29) * 0x9e3779b97f4a7c15 }
	mixText := func(text string) {
		for i := range len(text) {
			mix(uint64(text[i]))
		}
	}
	mix(uint64(n.slot)<<8 | uint64(n.relation) | 1<<16)
	mixText(n.literal)
	n.slots = 1 << n.slot
	for _, bound := range n.bounds {
		mix(uint64(bound[major])<<40 ^ uint64(bound[minor])<<20 ^ uint64(bound[patch]))
	}
	for _, value := range n.values {
		mixText(value)
	}
	for _, child := range n.children {
		if child == tooComplex {
			return tooComplex
		}
		mix(child.hash)
		n.slots |= child.slots
		n.paths = min(n.paths+child.paths, pathCountCap)
	}
	return n
}

// equal reports whether two diagrams have the same shape. The hash decides most cases.
func equal(a, b *node) bool {
	if a == b {
		return true
	}
	if a.hash != b.hash {
		return false
	}
	var knownEqual map[[2]*node]bool
	if a.paths >= memoizeFrom {
		knownEqual = map[[2]*node]bool{}
	}
	return sameShape(a, b, knownEqual)
}

// sameShape compares recursively. Unless it is nil, knownEqual keeps shared nodes from being compared twice.
func sameShape(a, b *node, knownEqual map[[2]*node]bool) bool {
	if a == b || knownEqual[[2]*node{a, b}] {
		return true
	}
	if a.hash != b.hash || a.question != b.question || a.leaf != b.leaf {
		return false
	}
	if !slices.Equal(a.bounds, b.bounds) || !slices.Equal(a.values, b.values) {
		return false
	}
	for i := range a.children {
		if !sameShape(a.children[i], b.children[i], knownEqual) {
			return false
		}
	}
	if knownEqual != nil {
		knownEqual[[2]*node{a, b}] = true
	}
	return true
}

// stringNode builds a node that branches on sorted values. It omits
// the values for which the default child gives the same result.
func stringNode(s slot, values []string, children []*node, otherwise *node) *node {
	n := &node{question: question{slot: s, relation: multiway}}
	for i, value := range values {
		if !equal(children[i], otherwise.assume(s, value)) {
			n.values = append(n.values, value)
			n.children = append(n.children, children[i])
		}
	}
	if n.values == nil {
		return otherwise
	}
	n.children = append(n.children, otherwise)
	return n.finish()
}

// oneOf returns the diagram that holds where a variable has one of the values in set.
func oneOf(s slot, set constraints.StringSet) *node {
	values, negated := set.Values()
	named, otherwise := always, never
	if negated {
		named, otherwise = never, always
	}
	return stringNode(s, values, slices.Repeat([]*node{named}, len(values)), otherwise)
}

// boolNode builds a node for a yes-or-no question, unless the answer makes no difference.
func boolNode(q question, no, yes *node) *node {
	if equal(no, yes) {
		return no
	}
	return (&node{question: q, children: []*node{noEdge: no, yesEdge: yes}}).finish()
}

// whenTrue returns the diagram that holds where the answer to q is yes.
func whenTrue(q question) *node { return boolNode(q, never, always) }

// withChildren rebuilds a string node or a bool node with other children.
func (n *node) withChildren(children []*node) *node {
	if n.relation == multiway {
		return stringNode(n.slot, n.values, children, children[len(n.values)])
	}
	return boolNode(n.question, children[noEdge], children[yesEdge])
}

// assume returns what remains of n once a string variable has this value.
// n must not ask about any earlier variable.
func (n *node) assume(s slot, value string) *node {
	for n.slot == s {
		switch {
		case n.relation == multiway:
			i, found := slices.BinarySearch(n.values, value)
			if !found {
				i = len(n.values)
			}
			n = n.children[i]
		case n.answer(value):
			n = n.children[yesEdge]
		default:
			n = n.children[noEdge]
		}
	}
	return n
}

// boolChild follows an edge of the yes-or-no question q. If n does not ask q, it returns n.
func (n *node) boolChild(q question, edge int) *node {
	if n.question != q {
		return n
	}
	return n.children[edge]
}

// defaultChild follows the edge for the unlisted values of a variable.
// If n is not a string node for that variable, it returns n.
func (n *node) defaultChild(s slot) *node {
	if n.slot != s || n.relation != multiway {
		return n
	}
	return n.children[len(n.values)]
}
