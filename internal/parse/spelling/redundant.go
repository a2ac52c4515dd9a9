package spelling

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// Pruned removes redundant clauses and alternatives, and also returns what it removed.
// A clause that names a pre-release opts in to pre-releases, so it is always kept.
func Pruned(c constraints.Constraint) (pruned constraints.Constraint, dropped []constraints.Constraint) {
	if c.Set().IsEmpty() || isPlainRange(c) {
		return c, nil
	}
	// An alternative contributes the versions that it allows, and a clause those that it excludes.
	allowedBy := func(alternative clauses) constraints.Set { return constraints.Join(alternative).Set() }
	excludedBy := func(clause constraints.Clause) constraints.Set { return clause.Set().Complement() }
	mustKeepAny := func(alternative clauses) bool { return slices.ContainsFunc(alternative, mustKeep) }

	alternatives, redundantAlternatives := withoutRedundant(c.Alternatives(), allowedBy, mustKeepAny)
	for _, alternative := range redundantAlternatives {
		dropped = append(dropped, constraints.Join(alternative))
	}
	for i, alternative := range alternatives {
		kept, redundantClauses := withoutRedundant(alternative, excludedBy, mustKeep)
		alternatives[i] = kept
		for _, clause := range redundantClauses {
			dropped = append(dropped, constraints.Join(clauses{clause}))
		}
	}
	pruned = constraints.Join(alternatives...)
	if pruned.Set() != c.Set() { // see joinIfEquivalent
		return c, nil
	}
	return pruned, dropped
}

// isPlainRange is a fast path for the two most common forms: a single clause, and ">=a,<b".
func isPlainRange(c constraints.Constraint) bool {
	all := c.Clauses()
	if len(all) != 2 {
		return len(all) < 2
	}
	return len(c.Alternatives()) == 1 && all[0].Op == constraints.GreaterEqual && RoleOf(all[1]) == Upper
}

// mustKeep reports whether a clause means more to an installer than its set of versions.
func mustKeep(c constraints.Clause) bool {
	return c.Op == constraints.Arbitrary || !c.Version.IsZero() && c.Version.IsPrerelease()
}

// withoutRedundant keeps the pinned items, and enough others to cover the same versions
// as all the items do. It prefers earlier items, and always keeps at least one.
func withoutRedundant[T any](items []T, covers func(T) constraints.Set, pinned func(T) bool) (kept, redundant []T) {
	sets := make([]constraints.Set, len(items))
	keep := make([]bool, len(items))
	var pinnedSets []constraints.Set
	for i, item := range items {
		sets[i] = covers(item)
		if pinned(item) {
			keep[i] = true
			pinnedSets = append(pinnedSets, sets[i])
		}
	}
	cover(union(sets).Difference(union(pinnedSets)), sets, keep)
	if !slices.Contains(keep, true) {
		keep[0] = true
	}
	for i, item := range items {
		if keep[i] {
			kept = append(kept, item)
		} else {
			redundant = append(redundant, item)
		}
	}
	return kept, redundant
}

// cover marks in keep the sets that are needed to cover target, and returns their union.
// It splits the list in halves, because testing each set against all others would take quadratic time.
func cover(target constraints.Set, sets []constraints.Set, keep []bool) constraints.Set {
	switch {
	case target.IsEmpty():
		return target
	case len(sets) == 1:
		keep[0] = true
		return sets[0]
	}
	half := len(sets) / 2
	// The second half supplies only what the first half cannot, and the first half supplies the rest.
	later := cover(target.Difference(union(sets[:half])), sets[half:], keep[half:])
	earlier := cover(target.Difference(later), sets[:half], keep[:half])
	return later.Union(earlier)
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
