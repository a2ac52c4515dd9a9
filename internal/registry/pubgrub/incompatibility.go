package pubgrub

import "slices"

// incompatibility is a set of terms that cannot all hold. It has at most one
// term for each package, and none that always holds. With no terms at all, it
// says that there is no solution.
type incompatibility[P comparable, S Set[S], R any] struct {
	terms []Term[P, S]
	// It is either a fact, with the provider's reason, or follows from two earlier incompatibilities.
	reason  R
	parents []*incompatibility[P, S, R]
	// dormant says that one of the terms is false, which stays so until the solver backtracks.
	dormant bool
}

// normalized merges the terms of each package, and drops those that say nothing.
func normalized[P comparable, S Set[S]](terms []Term[P, S]) []Term[P, S] {
	merged := make([]Term[P, S], 0, len(terms))
	for _, term := range terms {
		i := slices.IndexFunc(merged, func(other Term[P, S]) bool { return other.Package == term.Package })
		if i < 0 {
			merged = append(merged, term)
		} else {
			merged[i] = merged[i].and(term)
		}
	}
	return slices.DeleteFunc(merged, Term[P, S].alwaysHolds)
}

// resolvedWith applies the resolution rule on a package that both
// incompatibilities mention: where all their other terms hold, neither of the
// two terms about that package can.
func (c *incompatibility[P, S, R]) resolvedWith(other *incompatibility[P, S, R], pkg P) *incompatibility[P, S, R] {
	var terms []Term[P, S]
	either := Term[P, S]{Package: pkg}
	for _, term := range slices.Concat(c.terms, other.terms) {
		if term.Package == pkg {
			either = either.or(term)
		} else {
			terms = append(terms, term)
		}
	}
	return &incompatibility[P, S, R]{
		terms:   normalized(append(terms, either)),
		parents: []*incompatibility[P, S, R]{c, other},
	}
}

// reasons returns the reasons of the facts that c follows from, each once.
func (c *incompatibility[P, S, R]) reasons() []R {
	var reasons []R
	seen := map[*incompatibility[P, S, R]]bool{c: true}
	for queue := []*incompatibility[P, S, R]{c}; len(queue) > 0; queue = queue[1:] {
		if queue[0].parents == nil {
			reasons = append(reasons, queue[0].reason)
		}
		for _, parent := range queue[0].parents {
			if !seen[parent] {
				seen[parent] = true
				queue = append(queue, parent)
			}
		}
	}
	return reasons
}
