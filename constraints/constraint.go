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
	if len(alternatives) > 1 {
		c.set = c.set.Union(c.prereleaseGaps())
	}
	return c
}

func allOf(clauses []Clause) Set {
	if len(clauses) == 0 {
		return Any()
	}
	return reduce(clauses, Clause.Set, Set.Intersect)
}

// prereleaseGaps returns the pre-releases between adjacent alternatives. Poetry merges
// "^1 || ^2" into one range, which contains 2.0a1 although neither alternative does.
func (c Constraint) prereleaseGaps() Set {
	gaps := []Set{{}} // reduce needs at least one item
	for _, clauses := range c.alternatives {
		var upperBound string
		for _, high := range allOf(clauses).intervals() {
			upperBound = high
		}
		for _, clause := range clauses {
			limit := clause.Cap()
			if clause.Op == Less {
				limit = clause.Version
			}
			if limit.IsZero() || limit.semver || limit.IsPrerelease() {
				continue
			}
			gapStart := limit.fields().firstDev().appendKey(nil)
			if string(gapStart) == upperBound && c.set.Allows(limit) {
				gaps = append(gaps, between(gapStart, limit.appendKey(nil)))
			}
		}
	}
	return reduce(gaps, func(s Set) Set { return s }, Set.Union)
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
