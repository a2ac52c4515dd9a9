package marker

import (
	"iter"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// node is a vertex of a reduced, ordered decision diagram. Questions ascend on
// every path and no edge repeats what its neighbour or the default says, so
// equal sets have the same shape.
type node struct {
	question
	cuts     []constraints.Release // Python: where each child but the first starts
	values   []string              // text: the value of each child but the last, which takes all others
	children []*node               // yes or no: no comes first
	leaf     int                   // what a leaf stands for: 0 and 1 in a marker
	hash     uint64
	paths    int // saturates; only guides when to remember work
}

var (
	never   = &node{question: question{slot: leafSlot}, hash: 0, paths: 1}
	always  = &node{question: question{slot: leafSlot}, leaf: 1, hash: 1, paths: 1}
	unknown = &node{question: question{slot: leafSlot}, leaf: -1, hash: 2, paths: 1}
	leaves  = [...]*node{never, always}
)

// manyPaths is the size from which sharing inside a diagram is worth looking for.
const manyPaths = 64

func newLeaf(value int) *node {
	if value < len(leaves) {
		return leaves[value]
	}
	return &node{question: question{slot: leafSlot}, leaf: value, hash: uint64(value) + 1, paths: 1}
}

func (n *node) isLeaf() bool { return n.slot == leafSlot }

func (n *node) sealed() *node {
	mix := func(x uint64) { n.hash = (n.hash ^ x ^ n.hash>>29) * 0x9e3779b97f4a7c15 }
	mixText := func(text string) {
		for i := range len(text) {
			mix(uint64(text[i]))
		}
	}
	mix(uint64(n.slot)<<8 | uint64(n.relation) | 1<<16)
	mixText(n.literal)
	for _, cut := range n.cuts {
		mix(uint64(cut[0])<<40 ^ uint64(cut[1])<<20 ^ uint64(cut[2]))
	}
	for _, value := range n.values {
		mixText(value)
	}
	for _, child := range n.children {
		if child == unknown {
			return unknown
		}
		mix(child.hash)
		n.paths = min(n.paths+child.paths, 1<<30)
	}
	return n
}

func equal(a, b *node) bool {
	if a == b || a.hash != b.hash {
		return a == b
	}
	var seen map[[2]*node]bool
	if a.paths >= manyPaths {
		seen = map[[2]*node]bool{}
	}
	return sameShape(a, b, seen)
}

func sameShape(a, b *node, seen map[[2]*node]bool) bool {
	if a == b || seen[[2]*node{a, b}] {
		return true
	}
	if a.hash != b.hash || a.question != b.question || a.leaf != b.leaf ||
		!slices.Equal(a.cuts, b.cuts) || !slices.Equal(a.values, b.values) {
		return false
	}
	for i := range a.children {
		if !sameShape(a.children[i], b.children[i], seen) {
			return false
		}
	}
	if seen != nil {
		seen[[2]*node{a, b}] = true
	}
	return true
}

// pythonEdges collects ascending ranges of Python, the first of which starts at 0.
type pythonEdges struct {
	starts   []constraints.Release
	children []*node
}

func (e *pythonEdges) add(from constraints.Release, child *node) {
	if last := len(e.starts) - 1; last >= 0 && e.starts[last] == from {
		e.starts, e.children = e.starts[:last], e.children[:last]
	}
	if last := len(e.starts) - 1; last < 0 || !equal(e.children[last], child) {
		if e.starts == nil {
			e.starts, e.children = make([]constraints.Release, 0, 4), make([]*node, 0, 4)
		}
		e.starts, e.children = append(e.starts, from), append(e.children, child)
	}
}

func (e *pythonEdges) node() *node {
	if len(e.children) == 1 {
		return e.children[0]
	}
	return (&node{cuts: e.starts[1:], children: e.children}).sealed()
}

// pythonRanges yields where each range of Python starts, and what holds in it.
func (n *node) pythonRanges() iter.Seq2[constraints.Release, *node] {
	return func(yield func(constraints.Release, *node) bool) {
		if !yield(constraints.Release{}, n.pythonChild(0)) {
			return
		}
		for i, cut := range n.cuts {
			if !yield(cut, n.children[i+1]) {
				return
			}
		}
	}
}

type pythonRange struct {
	from  constraints.Release
	child *node
}

func (n *node) pythonList() []pythonRange {
	var list []pythonRange
	for from, child := range n.pythonRanges() {
		list = append(list, pythonRange{from, child})
	}
	return list
}

func (n *node) pythonChild(i int) *node {
	if n.slot != pythonSlot {
		return n
	}
	return n.children[i]
}

// textNode branches on sorted values, and drops those that say nothing new.
func textNode(s slot, values []string, children []*node, otherwise *node) *node {
	n := &node{question: question{slot: s}}
	for i, value := range values {
		if !equal(children[i], otherwise.assume(s, value)) {
			n.values, n.children = append(n.values, value), append(n.children, children[i])
		}
	}
	if n.values == nil {
		return otherwise
	}
	n.children = append(n.children, otherwise)
	return n.sealed()
}

func oneOf(s slot, set constraints.StringSet) *node {
	values, negated := set.Values()
	named, otherwise := always, never
	if negated {
		named, otherwise = never, always
	}
	return textNode(s, values, slices.Repeat([]*node{named}, len(values)), otherwise)
}

func yesOrNo(q question, no, yes *node) *node {
	if equal(no, yes) {
		return no
	}
	return (&node{question: q, children: []*node{no, yes}}).sealed()
}

// assume answers every question about a text variable, which no earlier one may precede in n.
func (n *node) assume(s slot, value string) *node {
	for n.slot == s {
		switch {
		case n.relation == branches:
			i, found := slices.BinarySearch(n.values, value)
			if !found {
				i = len(n.values)
			}
			n = n.children[i]
		case n.answer(value):
			n = n.children[1]
		default:
			n = n.children[0]
		}
	}
	return n
}

// child follows an edge of the question q, or stays if n does not ask it. Index -1 is the last edge.
func (n *node) child(q question, i int) *node {
	if n.question != q {
		return n
	}
	return n.children[(i+len(n.children))%len(n.children)]
}
