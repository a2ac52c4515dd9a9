package marker

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// budget counts the steps that work may still take. Diagrams can grow
// exponentially, and a manifest must not be able to stall the linter.
type budget struct{ steps int }

const stepsPerOperation = 50_000

func newBudget() *budget { return &budget{stepsPerOperation} }

func (b *budget) spend(steps int) bool {
	b.steps -= steps
	return b.steps >= 0
}

func (b *budget) and(x, y *node) *node {
	return b.apply(x, y, func(x, y *node) *node {
		switch {
		case x == never, y == always, x == y:
			return x
		case y == never, x == always:
			return y
		}
		return nil
	})
}

func (b *budget) or(x, y *node) *node {
	return b.apply(x, y, func(x, y *node) *node {
		switch {
		case x == always, y == never, x == y:
			return x
		case y == always, x == never:
			return y
		}
		return nil
	})
}

func (b *budget) without(x, y *node) *node {
	return b.apply(x, y, func(x, y *node) *node {
		switch {
		case x == never, y == always, x == y:
			return never
		case y == never:
			return x
		}
		return nil
	})
}

// apply combines two diagrams environment by environment. settle gives the
// result where it needs no further look, at the latest for two leaves, else nil.
func (b *budget) apply(x, y *node, settle func(x, y *node) *node) *node {
	if x == unknown || y == unknown {
		return unknown
	}
	a := application{budget: b, settle: settle}
	return a.run(x, y)
}

type application struct {
	*budget
	settle func(x, y *node) *node
	done   map[[2]*node]*node
}

func (a *application) run(x, y *node) *node {
	if result := a.settle(x, y); result != nil {
		return result
	}
	remember := x.paths*y.paths >= manyPaths
	if remember {
		if result := a.done[[2]*node{x, y}]; result != nil {
			return result
		}
	}
	if !a.spend(len(x.children) + len(y.children)) {
		return unknown
	}
	result := a.branch(x, y)
	if remember {
		if a.done == nil {
			a.done = map[[2]*node]*node{}
		}
		a.done[[2]*node{x, y}] = result
	}
	return result
}

func (a *application) branch(x, y *node) *node {
	q := x.question
	if y.compare(q) < 0 {
		q = y.question
	}
	switch {
	case q.slot == pythonSlot:
		return a.branchOnPython(x, y)
	case q.relation != branches:
		return yesOrNo(q, a.run(x.child(q, 0), y.child(q, 0)), a.run(x.child(q, 1), y.child(q, 1)))
	}
	var values []string
	for _, n := range [...]*node{x, y} {
		if n.question == q {
			values = append(values, n.values...)
		}
	}
	slices.Sort(values)
	values = slices.Compact(values)
	children := make([]*node, len(values))
	for i, value := range values {
		if children[i] = a.run(x.assume(q.slot, value), y.assume(q.slot, value)); children[i] == unknown {
			return unknown
		}
	}
	return textNode(q.slot, values, children, a.run(x.child(q, -1), y.child(q, -1)))
}

func (a *application) branchOnPython(x, y *node) *node {
	var edges pythonEdges
	var from constraints.Release
	for i, j := 0, 0; ; {
		edges.add(from, a.run(x.pythonChild(i), y.pythonChild(j)))
		moreX, moreY := i < len(x.cuts), j < len(y.cuts)
		if !moreX && !moreY {
			return edges.node()
		}
		if moreX && (!moreY || x.cuts[i].Compare(y.cuts[j]) <= 0) {
			from = x.cuts[i]
		} else {
			from = y.cuts[j]
		}
		if moreX && x.cuts[i] == from {
			i++
		}
		if moreY && y.cuts[j] == from {
			j++
		}
	}
}
