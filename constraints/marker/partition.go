package marker

import (
	"maps"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// Case pairs some environments with a value.
type Case[T comparable] struct {
	When  Marker
	Value T
}

// Partition works out, for each environment, the combination of the values of
// all cases that hold there. It returns one case for each result; they are
// disjoint, and together hold where any of the given cases does. combine must be
// associative, and gets earlier cases on its left. ok is false if the work budget ran out.
func Partition[T comparable](cases []Case[T], combine func(a, b T) T) (regions []Case[T], ok bool) {
	if len(cases) == 0 {
		return nil, true
	}
	p := partition[T]{
		budget:  budget{stepsPerOperation + 200*len(cases)},
		combine: combine,
		values:  make([]T, 2),
		leaves:  map[T]*node{},
		split:   map[*node]map[int]*node{},
	}
	root := p.fold(cases)
	if root == unknown {
		return nil, false
	}
	byLeaf := p.regions(root)
	if p.steps < 0 {
		return nil, false
	}
	for _, leaf := range slices.Sorted(maps.Keys(byLeaf)) {
		regions = append(regions, Case[T]{Marker{byLeaf[leaf]}, p.values[leaf]})
	}
	return regions, true
}

// partition builds one diagram whose leaves stand for values; never stands for no case.
type partition[T comparable] struct {
	budget
	combine func(a, b T) T
	values  []T // by leaf, past the two that markers use
	leaves  map[T]*node
	split   map[*node]map[int]*node
}

func (p *partition[T]) leaf(value T) *node {
	if p.leaves[value] == nil {
		p.leaves[value] = newLeaf(len(p.values))
		p.values = append(p.values, value)
	}
	return p.leaves[value]
}

func (p *partition[T]) fold(cases []Case[T]) *node {
	if len(cases) == 1 {
		return p.and(cases[0].When.node(), p.leaf(cases[0].Value))
	}
	half := len(cases) / 2
	return p.apply(p.fold(cases[:half]), p.fold(cases[half:]), func(x, y *node) *node {
		switch {
		case x == never:
			return y
		case y == never:
			return x
		case x.isLeaf() && y.isLeaf():
			return p.leaf(p.combine(p.values[x.leaf], p.values[y.leaf]))
		}
		return nil
	})
}

// regions returns, for each leaf under n, the marker of the environments that reach it.
func (p *partition[T]) regions(n *node) map[int]*node {
	switch {
	case n == never || p.steps < 0:
		return nil
	case n.isLeaf():
		return map[int]*node{n.leaf: always}
	case p.split[n] != nil:
		return p.split[n]
	}
	type edge struct {
		index int
		child *node
	}
	edgesByLeaf := map[int][]edge{}
	for i, child := range n.children {
		for leaf, region := range p.regions(child) {
			p.spend(1)
			edgesByLeaf[leaf] = append(edgesByLeaf[leaf], edge{i, region})
		}
	}
	regions := make(map[int]*node, len(edgesByLeaf))
	for leaf, edges := range edgesByLeaf {
		last := edges[len(edges)-1]
		switch {
		case n.slot == pythonSlot:
			var python pythonEdges
			python.add(constraints.Release{}, never)
			for _, e := range edges {
				if e.index == 0 {
					python.add(constraints.Release{}, e.child)
				} else {
					python.add(n.cuts[e.index-1], e.child)
				}
				if e.index < len(n.cuts) {
					python.add(n.cuts[e.index], never)
				}
			}
			regions[leaf] = python.node()
		case n.relation == branches && last.index < len(n.values):
			var values []string
			var children []*node
			for _, e := range edges {
				values, children = append(values, n.values[e.index]), append(children, e.child)
			}
			regions[leaf] = textNode(n.slot, values, children, never)
		case p.spend(len(n.children)):
			children := slices.Repeat([]*node{never}, len(n.children))
			for _, e := range edges {
				children[e.index] = e.child
			}
			regions[leaf] = n.withChildren(children)
		}
	}
	p.split[n] = regions
	return regions
}

// withChildren asks the question of n, which is not about Python, with other outcomes.
func (n *node) withChildren(children []*node) *node {
	if n.relation == branches {
		return textNode(n.slot, n.values, children, children[len(n.values)])
	}
	return yesOrNo(n.question, children[0], children[1])
}
