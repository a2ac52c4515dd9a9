package marker

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// budget counts the steps that an operation may still take. Diagrams can grow
// exponentially, and a manifest must not be able to stall the linter.
type budget struct{ steps int }

const stepsPerOperation = 50_000

func newBudget() *budget { return &budget{steps: stepsPerOperation} }

// spend deducts steps and reports whether the budget covered them.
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

// apply combines two diagrams environment by environment. shortcut defines the operation:
// it returns the result if that is known without looking at any children, and nil otherwise.
// It must return a result for two leaves.
func (b *budget) apply(x, y *node, shortcut func(x, y *node) *node) *node {
	if x == tooComplex || y == tooComplex {
		return tooComplex
	}
	a := application{budget: b, shortcut: shortcut}
	return a.run(x, y)
}

// application is the state of one call to apply.
type application struct {
	*budget
	shortcut func(x, y *node) *node
	memo     map[[2]*node]*node // allocated on first use
}

func (a *application) run(x, y *node) *node {
	if result := a.shortcut(x, y); result != nil {
		return result
	}
	memoize := x.paths*y.paths >= memoizeFrom
	if memoize {
		if result := a.memo[[2]*node{x, y}]; result != nil {
			return result
		}
	}
	if !a.spend(len(x.children) + len(y.children)) {
		return tooComplex
	}
	result := a.branch(x, y)
	if memoize {
		if a.memo == nil {
			a.memo = map[[2]*node]*node{}
		}
		a.memo[[2]*node{x, y}] = result
	}
	return result
}

// branch splits on the earlier of the two nodes' questions, which keeps the result ordered.
func (a *application) branch(x, y *node) *node {
	q := x.question
	if y.compare(q) < 0 {
		q = y.question
	}
	switch {
	case q.slot == pythonSlot:
		return a.branchOnPython(x, y)
	case q.relation == multiway:
		return a.branchOnString(q, x, y)
	}
	no := a.run(x.boolChild(q, noEdge), y.boolChild(q, noEdge))
	yes := a.run(x.boolChild(q, yesEdge), y.boolChild(q, yesEdge))
	return boolNode(q, no, yes)
}

// branchOnString computes a child for each value that either node lists, and one for all other values.
func (a *application) branchOnString(q question, x, y *node) *node {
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
		children[i] = a.run(x.assume(q.slot, value), y.assume(q.slot, value))
		if children[i] == tooComplex {
			return tooComplex
		}
	}
	otherwise := a.run(x.defaultChild(q.slot), y.defaultChild(q.slot))
	return stringNode(q.slot, values, children, otherwise)
}

// branchOnPython merges the bounds of both nodes, and computes a child for each resulting range.
func (a *application) branchOnPython(x, y *node) *node {
	var builder pythonBuilder
	var from constraints.Release
	for i, j := 0, 0; ; {
		builder.add(from, a.run(x.pythonChild(i), y.pythonChild(j)))
		moreX, moreY := i < len(x.bounds), j < len(y.bounds)
		if !moreX && !moreY {
			return builder.node()
		}
		if moreX && (!moreY || x.bounds[i].Compare(y.bounds[j]) <= 0) {
			from = x.bounds[i]
		} else {
			from = y.bounds[j]
		}
		if moreX && x.bounds[i] == from {
			i++
		}
		if moreY && y.bounds[j] == from {
			j++
		}
	}
}
