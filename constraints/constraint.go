package constraints

import (
	"slices"
	"strings"
)

// Constraint is a parsed constraint. The zero value has no clause and allows nothing.
type Constraint struct {
	alternatives [][]Clause
	set          Set
}

// Join builds a constraint from alternatives. A version is allowed if it matches
// every clause of at least one alternative.
func Join(alternatives ...[]Clause) Constraint {
	c := Constraint{alternatives: alternatives}
	if len(alternatives) > 0 {
		c.set = reduce(alternatives, allOf, Set.Union)
	}
	return c
}

func allOf(clauses []Clause) Set {
	if len(clauses) == 0 {
		return Any()
	}
	return reduce(clauses, Clause.Set, Set.Intersect)
}

// Set returns the versions that the constraint allows.
func (c Constraint) Set() Set { return c.set }

// Alternatives returns the clauses as written, one list for each side of "||". Do not change them.
func (c Constraint) Alternatives() [][]Clause { return c.alternatives }

// Clauses returns the clauses of all alternatives. Do not change them.
func (c Constraint) Clauses() []Clause {
	if len(c.alternatives) == 1 {
		return c.alternatives[0]
	}
	return slices.Concat(c.alternatives...)
}

// String returns the normalized clauses in the order in which they were written.
func (c Constraint) String() string {
	var text strings.Builder
	for i, clauses := range c.alternatives {
		if i > 0 {
			text.WriteString(" || ")
		}
		for j, clause := range clauses {
			if j > 0 {
				text.WriteByte(',')
			}
			text.WriteString(clause.String())
		}
	}
	return text.String()
}
