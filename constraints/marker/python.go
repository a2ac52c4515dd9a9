package marker

import (
	"iter"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// The indexes of a [constraints.Release].
const (
	major = iota
	minor
	patch
)

// pythonBuilder builds a Python node from ascending ranges. The first range must start at version 0.
type pythonBuilder struct {
	starts   []constraints.Release
	children []*node
}

// add starts a new range. To keep the node reduced, it drops the previous
// range if that is now empty, and extends it if it has an equal child.
func (b *pythonBuilder) add(from constraints.Release, child *node) {
	if last := len(b.starts) - 1; last >= 0 && b.starts[last] == from {
		b.starts = b.starts[:last]
		b.children = b.children[:last]
	}
	if last := len(b.starts) - 1; last >= 0 && equal(b.children[last], child) {
		return
	}
	if b.starts == nil {
		const typicalRanges = 4
		b.starts = make([]constraints.Release, 0, typicalRanges)
		b.children = make([]*node, 0, typicalRanges)
	}
	b.starts = append(b.starts, from)
	b.children = append(b.children, child)
}

func (b *pythonBuilder) node() *node {
	if len(b.children) == 1 {
		return b.children[0]
	}
	n := &node{question: question{slot: pythonSlot}, bounds: b.starts[1:], children: b.children}
	return n.finish()
}

// pythonRanges yields the start and the child of each range of Python versions.
// A node that does not ask about Python is one range with itself as the child.
func (n *node) pythonRanges() iter.Seq2[constraints.Release, *node] {
	return func(yield func(constraints.Release, *node) bool) {
		if !yield(constraints.Release{}, n.pythonChild(0)) {
			return
		}
		for i, bound := range n.bounds {
			if !yield(bound, n.children[i+1]) {
				return
			}
		}
	}
}

type pythonRange struct {
	from  constraints.Release
	child *node
}

// pythonList is pythonRanges as a slice, for callers that look ahead.
func (n *node) pythonList() []pythonRange {
	var list []pythonRange
	for from, child := range n.pythonRanges() {
		list = append(list, pythonRange{from: from, child: child})
	}
	return list
}

// pythonChild returns the child of range i. If n does not ask about Python, it returns n.
func (n *node) pythonChild(i int) *node {
	if n.slot != pythonSlot {
		return n
	}
	return n.children[i]
}
