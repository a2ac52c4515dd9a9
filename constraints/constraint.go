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

// Join returns the constraint that allows what all the clauses of any one alternative allow.
func Join(alternatives ...[]Clause) Constraint {
	c := Constraint{alternatives: alternatives}
	if len(alternatives) > 0 {
		c.set = reduce(alternatives, allOf, Set.Union)
	}
	if len(alternatives) > 1 {
		c.set = c.set.Union(c.seams())
	}
	return c
}

func allOf(clauses []Clause) Set {
	if len(clauses) == 0 {
		return Any()
	}
	return reduce(clauses, Clause.Set, Set.Intersect)
}

// seams returns the pre-releases between alternatives that touch. Poetry makes
// one range of "^1 || ^2", which then holds 2.0a1 though neither half does.
func (c Constraint) seams() Set {
	seams := []Set{{}}
	for _, clauses := range c.alternatives {
		var end string
		for _, high := range allOf(clauses).intervals() {
			end = high
		}
		for _, clause := range clauses {
			limit := clause.Cap()
			if clause.Op == Less {
				limit = clause.Version
			}
			if limit.IsZero() || limit.semver || limit.IsPrerelease() {
				continue
			}
			low := limit.fields().firstDev().appendKey(nil)
			if string(low) == end && c.set.Allows(limit) {
				seams = append(seams, between(low, limit.appendKey(nil)))
			}
		}
	}
	return reduce(seams, func(s Set) Set { return s }, Set.Union)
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

// String returns the clauses in their normal spelling and their written order.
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
