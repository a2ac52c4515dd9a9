package spelling

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// Pruned drops the clauses and alternatives that change nothing, and returns them too.
// A clause that names a pre-release opts in to pre-releases, so it always stays.
func Pruned(c constraints.Constraint) (pruned constraints.Constraint, dropped []constraints.Constraint) {
	if c.Set().IsEmpty() || isPlainRange(c) {
		return c, nil
	}
	alternatives, idle := withoutIdle(c.Alternatives(),
		func(a clauses) constraints.Set { return constraints.Join(a).Set() },
		func(a clauses) bool { return slices.ContainsFunc(a, mustStay) })
	for _, alternative := range idle {
		dropped = append(dropped, constraints.Join(alternative))
	}
	for i, alternative := range alternatives {
		var idle clauses
		alternatives[i], idle = withoutIdle(alternative, func(c constraints.Clause) constraints.Set { return c.Set().Complement() }, mustStay)
		for _, clause := range idle {
			dropped = append(dropped, constraints.Join(clauses{clause}))
		}
	}
	if pruned = constraints.Join(alternatives...); pruned.Set() != c.Set() {
		return c, nil
	}
	return pruned, dropped
}

// isPlainRange spares the search for the two forms that nearly every constraint has.
func isPlainRange(c constraints.Constraint) bool {
	all := c.Clauses()
	return len(all) < 2 || len(all) == 2 && len(c.Alternatives()) == 1 && all[0].Op == constraints.GreaterEqual && RoleOf(all[1]) == Upper
}

func mustStay(c constraints.Clause) bool {
	return c.Op == constraints.Arbitrary || !c.Version.IsZero() && c.Version.IsPrerelease()
}

// withoutIdle keeps enough items to cover what all of them cover, and at least one. Earlier items are preferred.
func withoutIdle[T any](items []T, covers func(T) constraints.Set, pinned func(T) bool) (kept, idle []T) {
	sets := make([]constraints.Set, len(items))
	keep := make([]bool, len(items))
	var certain []constraints.Set
	for i, item := range items {
		if sets[i], keep[i] = covers(item), pinned(item); keep[i] {
			certain = append(certain, sets[i])
		}
	}
	cover(union(sets).Difference(union(certain)), sets, keep)
	keep[0] = keep[0] || !slices.Contains(keep, true)
	for i, item := range items {
		if keep[i] {
			kept = append(kept, item)
		} else {
			idle = append(idle, item)
		}
	}
	return kept, idle
}

// cover marks the sets that are needed to cover target, and returns their union.
// Halving keeps a thousand exclusions from costing a million comparisons.
func cover(target constraints.Set, sets []constraints.Set, keep []bool) constraints.Set {
	switch {
	case target.IsEmpty():
		return target
	case len(sets) == 1:
		keep[0] = true
		return sets[0]
	}
	half := len(sets) / 2
	later := cover(target.Difference(union(sets[:half])), sets[half:], keep[half:])
	return later.Union(cover(target.Difference(later), sets[:half], keep[:half]))
}

func union(sets []constraints.Set) constraints.Set {
	switch len(sets) {
	case 0:
		return constraints.Set{}
	case 1:
		return sets[0]
	}
	return union(sets[:len(sets)/2]).Union(union(sets[len(sets)/2:]))
}
