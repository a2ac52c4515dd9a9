package marker

import (
	"maps"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// Case pairs a set of environments with a value.
type Case[T comparable] struct {
	When  Marker
	Value T
}

// Partition combines, for each environment, the values of all cases that hold there.
// It returns one case for each distinct result. These are disjoint, and together they
// hold wherever any of the given cases does. combine must be associative; it receives
// earlier cases as its first argument. ok is false if the work budget ran out.
func Partition[T comparable](cases []Case[T], combine func(a, b T) T) (regions []Case[T], ok bool) {
	if len(cases) == 0 {
		return nil, true
	}
	const stepsPerCase = 200
	p := partition[T]{
		budget:  budget{steps: stepsPerOperation + stepsPerCase*len(cases)},
		combine: combine,
		values:  make([]T, firstValueLeaf),
		leaves:  map[T]*node{},
		memo:    map[*node]map[int]*node{},
	}
	root := p.fold(cases)
	if root == tooComplex {
		return nil, false
	}
	byLeaf := p.regions(root)
	if p.steps < 0 {
		return nil, false
	}
	for _, leaf := range slices.Sorted(maps.Keys(byLeaf)) {
		regions = append(regions, Case[T]{When: Marker{byLeaf[leaf]}, Value: p.values[leaf]})
	}
	return regions, true
}

// partition builds one diagram whose leaves stand for values, and then splits it
// into one marker for each leaf. The leaf never means that no case holds.
type partition[T comparable] struct {
	budget
	combine func(a, b T) T
	values  []T                     // indexed by leaf number
	leaves  map[T]*node             // one leaf for each value, so that equal results merge
	memo    map[*node]map[int]*node // the results of regions
}

func (p *partition[T]) leaf(value T) *node {
	if p.leaves[value] == nil {
		p.leaves[value] = newValueLeaf(len(p.values))
		p.values = append(p.values, value)
	}
	return p.leaves[value]
}

// fold builds the diagram of one or more cases. It splits the list in halves to avoid quadratic time.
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

// regionEdge says that a leaf is reached through child number index, in the environments of region.
type regionEdge struct {
	index  int
	region *node
}

// regions maps the number of each leaf under n to the diagram of the environments that reach it.
// The result is incomplete if the budget runs out.
func (p *partition[T]) regions(n *node) map[int]*node {
	switch {
	case n == never || p.steps < 0:
		return nil
	case n.isLeaf():
		return map[int]*node{n.leaf: always}
	case p.memo[n] != nil:
		return p.memo[n]
	}
	edgesByLeaf := map[int][]regionEdge{}
	for i, child := range n.children {
		for leaf, region := range p.regions(child) {
			p.spend(1)
			edgesByLeaf[leaf] = append(edgesByLeaf[leaf], regionEdge{index: i, region: region})
		}
	}
	regions := make(map[int]*node, len(edgesByLeaf))
	for leaf, edges := range edgesByLeaf {
		regions[leaf] = p.keepEdges(n, edges)
	}
	p.memo[n] = regions
	return regions
}

// keepEdges rebuilds n with only these edges, which are in ascending order; all others lead to never.
// Where possible it visits only these edges, because a node can have a child for every case.
func (p *partition[T]) keepEdges(n *node, edges []regionEdge) *node {
	if n.slot == pythonSlot {
		return keepPythonEdges(n, edges)
	}
	lastIndex := edges[len(edges)-1].index
	if n.relation == multiway && lastIndex < len(n.values) { // the default edge is not among them
		var values []string
		var children []*node
		for _, e := range edges {
			values = append(values, n.values[e.index])
			children = append(children, e.region)
		}
		return stringNode(n.slot, values, children, never)
	}
	if !p.spend(len(n.children)) {
		return tooComplex
	}
	children := slices.Repeat([]*node{never}, len(n.children))
	for _, e := range edges {
		children[e.index] = e.region
	}
	return n.withChildren(children)
}

func keepPythonEdges(n *node, edges []regionEdge) *node {
	var builder pythonBuilder
	builder.add(constraints.Release{}, never)
	for _, e := range edges {
		var from constraints.Release
		if e.index > 0 {
			from = n.bounds[e.index-1]
		}
		builder.add(from, e.region)
		if e.index < len(n.bounds) {
			builder.add(n.bounds[e.index], never)
		}
	}
	return builder.node()
}
