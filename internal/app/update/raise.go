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

// lowerBound returns the greatest version that clauses start from, or none.
func lowerBound(clauses []constraints.Clause) constraints.Version {
	var bound constraints.Version
	for _, c := range clauses {
		if spelling.RoleOf(c) == spelling.Lower && !c.Version.IsZero() && (bound.IsZero() || c.Version.Compare(bound) > 0) {
			bound = c.Version
		}
	}
	return bound
}

// topAlternative returns the side of "||" that starts highest, of those that allow anything. It is the one that is raised.
func topAlternative(c constraints.Constraint) []constraints.Clause {
	var top []constraints.Clause
	for _, clauses := range c.Alternatives() {
		bound, highest := lowerBound(clauses), lowerBound(top)
		if (top == nil || !bound.IsZero() && (highest.IsZero() || bound.Compare(highest) > 0)) && !constraints.Join(clauses).Set().IsEmpty() {
			top = clauses
		}
	}
	return top
}

func withoutLocal(v constraints.Version) constraints.Version {
	text, _, _ := strings.Cut(v.String(), "+")
	public, _ := constraints.ParseVersion(text, constraints.PEP440)
	return public
}

// raise returns the text of a constraint that allows target, with its spacing kept.
// Where it cannot do that without lowering a bound, it returns the text as it is.
func raise(written *manifest.Constraint, target constraints.Version, strategy config.Strategy) string {
	before := written.Parsed.Set()
	if before.Allows(target) && (strategy == config.Widen || strategy == config.IfNeeded) {
		return written.Value
	}
	var edits []tomltree.Edit
	for _, clause := range topAlternative(written.Parsed) {
		raised := raiseClause(clause, target, strategy == config.Widen)
		switch raw := written.Value[clause.Start:clause.End]; {
		case slices.Equal(raised, []constraints.Clause{clause}):
		case len(raised) == 1 && raised[0].Op == clause.Op:
			operand := strings.TrimLeft(raw[len(clause.Op):], " \t")
			edits = append(edits, tomltree.Edit{Start: clause.End - len(operand), End: clause.End, Text: raised[0].String()[len(clause.Op):]})
		default:
			edits = append(edits, tomltree.Edit{Start: clause.Start, End: clause.End, Text: constraints.Join(raised).String()})
		}
	}
	text := tomltree.Apply(written.Value, edits)
	parsed, err := constraints.Parse(text, written.Dialect)
	if err != nil || !parsed.Set().Allows(target) || parsed.Set() == before {
		return written.Value
	}
	return text
}

func raiseClause(c constraints.Clause, target constraints.Version, widen bool) []constraints.Clause {
	with := func(op constraints.Op, v constraints.Version) constraints.Clause {
		return constraints.Clause{Op: op, Version: v, Wildcard: c.Wildcard && op == c.Op}
	}
	allowed := c.Set().Allows(target)
	if c.Version.IsZero() || c.Op == constraints.NotEqual || allowed && (widen || isPin(c) || spelling.RoleOf(c) == spelling.Upper) {
		return []constraints.Clause{c}
	}
	precision := c.Version.Precision()
	floor := target.Truncate(precision)
	if !c.Wildcard && (target.IsPrerelease() || target.Local() != "") {
		floor = target
	}
	raised := with(c.Op, floor)
	switch {
	case c.Op == constraints.Less: // as far above the release as the old cap was fine
		significant := precision
		for significant > 1 && c.Version.Truncate(significant-1).Compare(c.Version.Truncate(precision)) == 0 {
			significant--
		}
		raised = with(c.Op, target.Next(significant).Truncate(precision))
	case isPin(c) && widen && target.Local() == "":
		return []constraints.Clause{with(constraints.GreaterEqual, c.Version), with(constraints.LessEqual, target)}
	case isPin(c), c.Op == constraints.LessEqual:
		raised = with(c.Op, target)
	case widen && c.Wildcard && c.Op != constraints.GreaterEqual:
		return []constraints.Clause{with(constraints.GreaterEqual, c.Version), with(constraints.Less, target.Next(precision))}
	case widen && !c.Cap().IsZero():
		limit := with(c.Op, target.Truncate(precision)).Cap()
		if c.Op == constraints.Compatible {
			limit = target.Next(precision - 1)
		}
		return []constraints.Clause{with(constraints.GreaterEqual, c.Version), with(constraints.Less, limit)}
	case widen, floor.Compare(c.Version) <= 0, c.Op == constraints.Greater && !allowed:
		raised = c
	case !c.Cap().IsZero() && raised.Cap().Compare(c.Cap()) < 0: // a longer pre-release would pull the cap in
		raised = c
	case c.Op == constraints.Greater && !raised.Set().Allows(target):
		raised.Op = constraints.GreaterEqual
	}
	return []constraints.Clause{raised}
}
