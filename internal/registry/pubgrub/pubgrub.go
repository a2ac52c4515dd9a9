// Package pubgrub selects versions of packages so that all their requirements
// hold, or finds the facts that make that impossible.
//
// It implements the PubGrub algorithm, which learns a new rule from each
// conflict so that it never meets that conflict again. It knows nothing about
// Python. In its type parameters, P is a package, S a set of versions, and R
// the caller's reason for a fact.
package pubgrub

import (
	"errors"
	"iter"
	"slices"
)

// Fact says that its terms cannot all hold.
type Fact[P comparable, S Set[S], R any] struct {
	Terms  []Term[P, S]
	Reason R
}

// State is what the solver knows so far.
type State[P comparable, S Set[S]] interface {
	// Undecided yields, in no fixed order, the packages that must be selected and have no version yet.
	Undecided() iter.Seq[P]
	// Allowed returns the versions that are not ruled out for a package.
	Allowed(P) S
}

// Choice is the provider's next move.
type Choice[P comparable, S Set[S], R any] struct {
	// Package is one of the undecided packages.
	Package P
	// Version holds the one allowed version to try, or all of them if it makes no difference.
	// It is empty if Facts rule out some allowed versions instead.
	Version S
	// Facts has the requirements of Version, unless an earlier choice gave them.
	Facts []Fact[P, S, R]
}

// Provider picks the next package and version. It is called only while some package is undecided.
type Provider[P comparable, S Set[S], R any] func(State[P, S]) (Choice[P, S, R], error)

// Outcome is a solution, or the proof that there is none.
type Outcome[P comparable, S Set[S], R any] struct {
	Solved   bool
	Selected map[P]S
	// Conflict has the reasons of facts that together leave no solution.
	Conflict []R
}

// Budget is the number of terms that may still be compared. Several searches can share one.
type Budget int

// ErrBudget says that the search was stopped before it had an answer.
var ErrBudget = errors.New("the search for compatible versions reached its limit")

// Solve starts from the facts that the project itself gives. An error is [ErrBudget] or the provider's.
func Solve[P comparable, S Set[S], R any](
	facts []Fact[P, S, R], provider Provider[P, S, R], budget *Budget,
) (Outcome[P, S, R], error) {
	s := solver[P, S, R]{
		trail:    trail[P, S, R]{byPackage: map[P][]*assignment[P, S, R]{}, open: map[P]struct{}{}},
		mentions: map[P][]*incompatibility[P, S, R]{},
		budget:   budget,
	}
	s.addFacts(facts)
	for s.failure == nil && len(s.trail.open) > 0 && *budget > 0 {
		choice, err := provider(&s.trail)
		if err != nil {
			return Outcome[P, S, R]{}, err
		}
		s.try(choice)
	}
	switch {
	case s.failure != nil:
		return Outcome[P, S, R]{Conflict: s.failure.reasons()}, nil
	case *budget <= 0:
		return Outcome[P, S, R]{}, ErrBudget
	}
	selected := map[P]S{}
	for _, a := range s.trail.all {
		if a.cause == nil {
			selected[a.term.Package] = a.term.Versions
		}
	}
	return Outcome[P, S, R]{Solved: true, Selected: selected}, nil
}

type solver[P comparable, S Set[S], R any] struct {
	trail    trail[P, S, R]
	mentions map[P][]*incompatibility[P, S, R]
	// dormant has the dormant incompatibilities, each with the level at which it became so, in ascending order.
	dormant []dormancy[P, S, R]
	// failure is the incompatibility without terms, once it has been derived.
	failure *incompatibility[P, S, R]
	budget  *Budget
}

type dormancy[P comparable, S Set[S], R any] struct {
	incompatibility *incompatibility[P, S, R]
	level           int
}

// try adds the facts of a choice, and decides on its version unless they have ruled that out.
func (s *solver[P, S, R]) try(choice Choice[P, S, R]) {
	// The provider has looked at each undecided package, which is cheaper than comparing a term.
	const packagesPerStep = 8
	*s.budget -= Budget(1 + len(s.trail.open)/packagesPerStep)
	level := s.trail.level
	s.addFacts(choice.Facts)
	decision := Selected(choice.Package, choice.Version)
	// After backtracking, the provider may prefer another package.
	if s.failure != nil || s.trail.level < level || decision.neverHolds() {
		return
	}
	if decision.implies(s.trail.known(choice.Package)) {
		s.trail.assign(decision, nil)
		s.propagate([]P{choice.Package})
	}
}

func (s *solver[P, S, R]) addFacts(facts []Fact[P, S, R]) {
	var changed []P
	for _, fact := range facts {
		c := &incompatibility[P, S, R]{terms: normalized(fact.Terms), reason: fact.Reason}
		if len(c.terms) == 0 {
			s.failure = c
			return
		}
		s.learn(c)
		if pkg := c.terms[0].Package; len(changed) == 0 || changed[len(changed)-1] != pkg {
			changed = append(changed, pkg)
		}
	}
	s.propagate(changed)
}

func (s *solver[P, S, R]) learn(c *incompatibility[P, S, R]) {
	for _, term := range c.terms {
		s.mentions[term.Package] = append(s.mentions[term.Package], c)
	}
}

// propagate derives all that follows for packages whose assignments or facts have changed.
func (s *solver[P, S, R]) propagate(changed []P) {
	for len(changed) > 0 && *s.budget > 0 {
		pkg := changed[0]
		changed = changed[1:]
		// Later incompatibilities tend to be more general, so they find a conflict sooner.
		for _, c := range slices.Backward(s.mentions[pkg]) {
			derived, conflict := s.deriveFrom(c)
			if conflict {
				changed = s.resolveConflict(c)
				break
			}
			changed = append(changed, derived...)
		}
	}
}

// deriveFrom makes the one undetermined term of c false, if all its other terms
// hold, and then returns that term's package. If every term holds, that is a conflict.
func (s *solver[P, S, R]) deriveFrom(c *incompatibility[P, S, R]) (changed []P, conflict bool) {
	if c.dormant {
		return nil, false
	}
	var undetermined *Term[P, S]
	for i, term := range c.terms {
		*s.budget--
		known := s.trail.known(term.Package)
		both := known.and(term)
		if both == known {
			continue
		}
		if both.neverHolds() {
			s.makeDormant(c)
			return nil, false
		}
		if undetermined != nil {
			return nil, false
		}
		undetermined = &c.terms[i]
	}
	if undetermined == nil {
		return nil, true
	}
	s.trail.assign(undetermined.Not(), c)
	s.makeDormant(c)
	return []P{undetermined.Package}, false
}

func (s *solver[P, S, R]) makeDormant(c *incompatibility[P, S, R]) {
	c.dormant = true
	s.dormant = append(s.dormant, dormancy[P, S, R]{c, s.trail.level})
}

// resolveConflict traces a conflict to its cause, learns that, and backtracks
// to where it forces another assignment. It returns the package of that assignment.
func (s *solver[P, S, R]) resolveConflict(conflict *incompatibility[P, S, R]) []P {
	c := conflict
	for len(c.terms) > 0 {
		*s.budget -= Budget(len(c.terms))
		last, level := s.trail.culprit(c.terms)
		if level == last.level {
			c = c.resolvedWith(last.cause, last.term.Package)
			continue
		}
		if c != conflict {
			s.learn(c)
		}
		s.backtrack(level)
		changed, _ := s.deriveFrom(c)
		return changed
	}
	s.failure = c
	return nil
}

func (s *solver[P, S, R]) backtrack(level int) {
	s.trail.backtrack(level)
	for len(s.dormant) > 0 && s.dormant[len(s.dormant)-1].level > level {
		s.dormant[len(s.dormant)-1].incompatibility.dormant = false
		s.dormant = s.dormant[:len(s.dormant)-1]
	}
}
