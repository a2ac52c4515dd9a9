package update

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// lowerBound returns the greatest version that the clauses start from, or zero.
func lowerBound(clauses []constraints.Clause) constraints.Version {
	var bound constraints.Version
	for _, c := range clauses {
		if spelling.RoleOf(c) == spelling.Lower && isAbove(c.Version, bound) {
			bound = c.Version
		}
	}
	return bound
}

// isAbove takes the zero version to be below all others.
func isAbove(a, b constraints.Version) bool { return !a.IsZero() && (b.IsZero() || a.Compare(b) > 0) }

// topAlternative returns the side of "||" that is raised: the one that starts highest, of those that allow anything.
func topAlternative(c constraints.Constraint) []constraints.Clause {
	var top []constraints.Clause
	for _, clauses := range c.Alternatives() {
		isHigher := top == nil || isAbove(lowerBound(clauses), lowerBound(top))
		if isHigher && !constraints.Join(clauses).Set().IsEmpty() {
			top = clauses
		}
	}
	return top
}

func withoutLocal(v constraints.Version) constraints.Version {
	if v.Local() == "" {
		return v
	}
	text, _, _ := strings.Cut(v.String(), "+")
	public, _ := constraints.ParseVersion(text, constraints.PEP440)
	return public
}

func isPin(c constraints.Clause) bool {
	pins := []constraints.Op{constraints.Bare, constraints.Assign, constraints.Equal, constraints.Arbitrary}
	return !c.Wildcard && slices.Contains(pins, c.Op)
}

// raise returns a constraint that allows target, with its spacing kept.
// Where it cannot do that without lowering a bound, it returns the text as it is.
func raise(
	written *manifest.Constraint,
	target constraints.Version,
	strategy config.Strategy,
) (string, constraints.Set) {
	before := written.Parsed.Set()
	if before.Allows(target) && (strategy == config.Widen || strategy == config.IfNeeded) {
		return written.Value, before
	}
	var edits []tomltree.Edit
	for _, clause := range topAlternative(written.Parsed) {
		raised := raiseClause(clause, target, strategy)
		if !slices.Equal(raised, []constraints.Clause{clause}) {
			edits = append(edits, replaceClause(written.Value, clause, raised))
		}
	}
	text := tomltree.Apply(written.Value, edits)
	parsed, err := constraints.Parse(text, written.Dialect)
	if err != nil || !parsed.Set().Allows(target) || parsed.Set() == before {
		return written.Value, before
	}
	return text, parsed.Set()
}

// replaceClause changes only the version if the operator stays, which keeps any space between the two.
func replaceClause(text string, old constraints.Clause, raised []constraints.Clause) tomltree.Edit {
	if len(raised) > 1 || raised[0].Op != old.Op {
		return tomltree.Edit{Start: old.Start, End: old.End, Text: constraints.Join(raised).String()}
	}
	version := strings.TrimLeft(text[old.Start+len(old.Op):old.End], " \t")
	return tomltree.Edit{Start: old.End - len(version), End: old.End, Text: raised[0].String()[len(old.Op):]}
}

// raiseClause returns the clauses that take the place of c.
func raiseClause(c constraints.Clause, target constraints.Version, strategy config.Strategy) []constraints.Clause {
	if c.Version.IsZero() || c.Op == constraints.NotEqual {
		return []constraints.Clause{c}
	}
	isLowerBound := spelling.RoleOf(c) == spelling.Lower && !isPin(c)
	allowsTarget := c.Set().Allows(target)
	switch {
	case allowsTarget && (!isLowerBound || strategy == config.Widen):
		return []constraints.Clause{c}
	case c.Op == constraints.Less:
		return []constraints.Clause{withVersion(c, capAbove(target, c.Version))}
	case isPin(c) && strategy == config.Widen && target.Local() == "":
		return rangeFrom(c.Version, constraints.LessEqual, target)
	case !isLowerBound:
		return []constraints.Clause{withVersion(c, target)}
	case strategy == config.Widen:
		return widenLowerBound(c, target)
	}
	return []constraints.Clause{bumpLowerBound(c, target)}
}

func withVersion(c constraints.Clause, version constraints.Version) constraints.Clause {
	return constraints.Clause{Op: c.Op, Version: version, Wildcard: c.Wildcard}
}

func rangeFrom(start constraints.Version, op constraints.Op, end constraints.Version) []constraints.Clause {
	return []constraints.Clause{{Op: constraints.GreaterEqual, Version: start}, {Op: op, Version: end}}
}

// capAbove returns a cap as tight as the old one: after "<2.0" the next major version, after "<1.3" the next minor.
func capAbove(target, oldCap constraints.Version) constraints.Version {
	precision := oldCap.Precision()
	significant := precision
	for significant > 1 && oldCap.Truncate(significant-1).Compare(oldCap.Truncate(precision)) == 0 {
		significant--
	}
	return target.Next(significant).Truncate(precision)
}

// widenLowerBound turns a clause with an implied cap into a range from the old start to the cap that target would have.
func widenLowerBound(c constraints.Clause, target constraints.Version) []constraints.Clause {
	precision := c.Version.Precision()
	switch {
	case c.Wildcard && c.Op != constraints.GreaterEqual:
		return rangeFrom(c.Version, constraints.Less, target.Next(precision))
	case c.Cap().IsZero():
		return []constraints.Clause{c}
	case c.Op == constraints.Compatible:
		return rangeFrom(c.Version, constraints.Less, target.Next(precision-1))
	}
	return rangeFrom(c.Version, constraints.Less, withVersion(c, target.Truncate(precision)).Cap())
}

// bumpLowerBound moves a clause up to target, at the precision that it was written with.
func bumpLowerBound(c constraints.Clause, target constraints.Version) constraints.Clause {
	floor := target.Truncate(c.Version.Precision())
	// Cutting a pre-release or a local version short would give a bound that leaves it out.
	if !c.Wildcard && (target.IsPrerelease() || target.Local() != "") {
		floor = target
	}
	raised := withVersion(c, floor)
	// The cap of "~=" depends on the precision, so a longer version can pull it in.
	lowersCap := !c.Cap().IsZero() && raised.Cap().Compare(c.Cap()) < 0
	switch {
	case floor.Compare(c.Version) <= 0, lowersCap, c.Op == constraints.Greater && !c.Set().Allows(target):
		return c
	case c.Op == constraints.Greater && !raised.Set().Allows(target):
		raised.Op = constraints.GreaterEqual
	}
	return raised
}
