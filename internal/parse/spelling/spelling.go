// Package spelling rewrites and explains constraints. Every function that
// rewrites a constraint returns one that allows exactly the same versions.
package spelling

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

type clauses = []constraints.Clause

// mapAlternatives rewrites each alternative. It returns c if the result would allow different versions.
func mapAlternatives(c constraints.Constraint, rewrite func(clauses) clauses) constraints.Constraint {
	var alternatives []clauses
	for i, written := range c.Alternatives() {
		if rewritten := rewrite(written); !slices.Equal(rewritten, written) {
			if alternatives == nil {
				alternatives = slices.Clone(c.Alternatives())
			}
			alternatives[i] = rewritten
		}
	}
	if alternatives == nil {
		return c
	}
	return joinIfEquivalent(c, alternatives)
}

// joinIfEquivalent joins the alternatives, or returns c if they allow different versions.
func joinIfEquivalent(c constraints.Constraint, alternatives []clauses) constraints.Constraint {
	if rewritten := constraints.Join(alternatives...); rewritten.Set() == c.Set() {
		return rewritten
	}
	return c
}

// Role is the purpose of a clause in a range. Roles are numbered in their conventional order.
type Role uint8

// The roles. A caret, a tilde, a wildcard and an exact version all count as Lower.
const (
	Lower Role = iota
	Upper
	Exclusion
)

// RoleOf returns the role of a clause.
func RoleOf(clause constraints.Clause) Role {
	switch clause.Op {
	case constraints.Less, constraints.LessEqual:
		return Upper
	case constraints.NotEqual:
		return Exclusion
	}
	return Lower
}

// Ordered puts lower bounds first, then upper bounds, then exclusions.
func Ordered(c constraints.Constraint) constraints.Constraint {
	byRole := func(a, b constraints.Clause) int { return int(RoleOf(a)) - int(RoleOf(b)) }
	return mapAlternatives(c, func(written clauses) clauses {
		if slices.IsSortedFunc(written, byRole) {
			return written
		}
		return slices.SortedStableFunc(slices.Values(written), byRole)
	})
}

// AsRanges rewrites each ^ and ~ clause as two comparisons.
func AsRanges(c constraints.Constraint) constraints.Constraint {
	return mapAlternatives(c, func(written clauses) (rewritten clauses) {
		for _, clause := range written {
			if clause.Op != constraints.Caret && clause.Op != constraints.Tilde {
				rewritten = append(rewritten, clause)
				continue
			}
			rewritten = append(rewritten,
				constraints.Clause{Op: constraints.GreaterEqual, Version: clause.Version},
				constraints.Clause{Op: constraints.Less, Version: clause.Cap().Truncate(clause.Version.Precision())})
		}
		return rewritten
	})
}

// AsCarets rewrites a range as a ^ or ~ clause where that is exactly equivalent.
func AsCarets(c constraints.Constraint) constraints.Constraint {
	return mapAlternatives(c, func(written clauses) clauses {
		find := func(op constraints.Op) int {
			return slices.IndexFunc(written, func(c constraints.Clause) bool { return c.Op == op && !c.Wildcard })
		}
		low, high := find(constraints.GreaterEqual), find(constraints.Less)
		if low < 0 || high < 0 || written[high].Version.IsPrerelease() {
			return written
		}
		for _, op := range [...]constraints.Op{constraints.Caret, constraints.Tilde} {
			short := constraints.Clause{Op: op, Version: written[low].Version}
			if short.Cap().Compare(written[high].Version) == 0 {
				rewritten := slices.Clone(written)
				rewritten[low] = short
				return slices.Delete(rewritten, high, high+1)
			}
		}
		return written
	})
}
