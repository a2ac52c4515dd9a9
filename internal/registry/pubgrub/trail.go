package pubgrub

import (
	"iter"
	"sort"
)

// assignment is one thing that the solver has decided or derived.
type assignment[P comparable, S Set[S], R any] struct {
	term Term[P, S]
	// known is term together with all earlier assignments of the package.
	known Term[P, S]
	// cause is the incompatibility that term was derived from, or nil for a decision.
	cause *incompatibility[P, S, R]
	// position is the index in the trail, and level the number of decisions up to and including this one.
	position, level int
}

// trail is the partial solution: the assignments in the order in which they were made.
type trail[P comparable, S Set[S], R any] struct {
	all       []*assignment[P, S, R]
	byPackage map[P][]*assignment[P, S, R]
	// open has the packages that must be selected and have no decision yet.
	open  map[P]struct{}
	level int
}

// known returns all that is assigned to a package, as one term.
func (t *trail[P, S, R]) known(pkg P) Term[P, S] {
	if own := t.byPackage[pkg]; len(own) > 0 {
		return own[len(own)-1].known
	}
	return anything[P, S](pkg)
}

// Allowed implements [State].
func (t *trail[P, S, R]) Allowed(pkg P) S { return t.known(pkg).Versions }

// Undecided implements [State].
func (t *trail[P, S, R]) Undecided() iter.Seq[P] {
	return func(yield func(P) bool) {
		for pkg := range t.open {
			if !yield(pkg) {
				return
			}
		}
	}
}

func (t *trail[P, S, R]) assign(term Term[P, S], cause *incompatibility[P, S, R]) {
	if cause == nil {
		t.level++
	}
	pkg := term.Package
	a := &assignment[P, S, R]{
		term:     term,
		known:    t.known(pkg).and(term),
		cause:    cause,
		position: len(t.all),
		level:    t.level,
	}
	t.all = append(t.all, a)
	t.byPackage[pkg] = append(t.byPackage[pkg], a)
	t.updateOpen(pkg)
}

// updateOpen counts a package as decided only while the decision is its last
// assignment. A decision for several versions can be narrowed later.
func (t *trail[P, S, R]) updateOpen(pkg P) {
	delete(t.open, pkg)
	if own := t.byPackage[pkg]; len(own) > 0 {
		if last := own[len(own)-1]; last.cause != nil && !last.known.OrAbsent {
			t.open[pkg] = struct{}{}
		}
	}
}

// backtrack removes the assignments above a decision level.
func (t *trail[P, S, R]) backtrack(level int) {
	for len(t.all) > 0 && t.all[len(t.all)-1].level > level {
		pkg := t.all[len(t.all)-1].term.Package
		t.all = t.all[:len(t.all)-1]
		t.byPackage[pkg] = t.byPackage[pkg][:len(t.byPackage[pkg])-1]
		t.updateOpen(pkg)
	}
	t.level = level
}

// satisfier returns the earliest assignment from which a term is known to hold. It must hold now.
func (t *trail[P, S, R]) satisfier(term Term[P, S]) *assignment[P, S, R] {
	own := t.byPackage[term.Package]
	return own[sort.Search(len(own), func(i int) bool { return own[i].known.implies(term) })]
}

// culprit takes terms that all hold. It returns the assignment that completed
// that, and the lowest level at which nothing but that assignment was missing.
func (t *trail[P, S, R]) culprit(terms []Term[P, S]) (last *assignment[P, S, R], level int) {
	var lastTerm Term[P, S]
	for _, term := range terms {
		satisfier := t.satisfier(term)
		if last != nil && satisfier.position < last.position {
			level = max(level, satisfier.level)
			continue
		}
		if last != nil {
			level = max(level, last.level)
		}
		last = satisfier
		lastTerm = term
	}
	// The assignment may make its term true only together with earlier ones of the same package.
	if rest := lastTerm.or(last.term.Not()); !rest.alwaysHolds() {
		level = max(level, t.satisfier(rest).level)
	}
	return last, level
}
