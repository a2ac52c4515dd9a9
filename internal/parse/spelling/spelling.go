// Package spelling gives constraints their normal form. Each function returns a
// constraint that allows exactly what the given one does.
package spelling

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

type clauses = []constraints.Clause

// mapAlternatives rewrites each alternative, unless that would change the whole.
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
	return ifSame(c, alternatives)
}

// ifSame guards against the seams between alternatives, which depend on how their ends are spelled.
func ifSame(c constraints.Constraint, alternatives []clauses) constraints.Constraint {
	if rewritten := constraints.Join(alternatives...); alternatives != nil && rewritten.Set() == c.Set() {
		return rewritten
	}
	return c
}

// Role is what a clause does in a range. Roles ascend in the normal order.
type Role uint8

// The roles. A caret, a tilde, a wildcard and an exact version all count as Lower.
const (
	Lower Role = iota
	Upper
	Exclusion
)

// RoleOf returns what a clause does.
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

// AsRanges spells each ^ and ~ as two comparisons.
func AsRanges(c constraints.Constraint) constraints.Constraint {
	return mapAlternatives(c, func(written clauses) (spelled clauses) {
		for _, clause := range written {
			if clause.Op != constraints.Caret && clause.Op != constraints.Tilde {
				spelled = append(spelled, clause)
				continue
			}
			spelled = append(spelled,
				constraints.Clause{Op: constraints.GreaterEqual, Version: clause.Version},
				constraints.Clause{Op: constraints.Less, Version: clause.Cap().Truncate(clause.Version.Precision())})
		}
		return spelled
	})
}

// AsCarets spells a range as ^ or ~ where that is exactly the same.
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
			if short := (constraints.Clause{Op: op, Version: written[low].Version}); short.Cap().Compare(written[high].Version) == 0 {
				spelled := slices.Clone(written)
				spelled[low] = short
				return slices.Delete(spelled, high, high+1)
			}
		}
		return written
	})
}
