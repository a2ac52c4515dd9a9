package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var unnormalizedConstraint = Rule{
	Name:     "unnormalized-constraint",
	Severity: Note,
	Summary:  "A constraint is not in normalized form.",
	Why: `Consistent formatting makes constraints easier to compare and search for. The normalized form keeps your
operators and precision. It has no space after an operator, "," between clauses, and " || " between
alternatives. The lower bound comes first, then the upper bound, then exclusions, and versions are
normalized. The style "pep440" also rewrites "^" and "~" as ranges, and the style "poetry" does the reverse
in Poetry's tables.`,
	Fix:    "Safe: rewrites the constraint in normalized form. Unsafe if there is a pdm.lock, which it makes stale.",
	Bad:    poetryExample + "alpha = \"< 2, >= 1.2\"\n",
	Good:   poetryExample + "alpha = \">=1.2,<2\"\n",
	traits: trait.Declare(trait.Set{IsAboutSpelling: true}),
	run:    runUnnormalizedConstraint,
}

func runUnnormalizedConstraint(p *pass) {
	for e, c := range p.constraints() {
		normal := normalForm(c, p.options.Style)
		text := normal.String()
		if text == c.Value || !canRespell(p, e, c, normal) {
			continue
		}
		// The fix for a redundant clause also normalizes the rest.
		if _, redundant := pruneConstraint(p, e, c); redundant != nil && p.options.runs(&redundantConstraint) {
			continue
		}
		p.report(c.Span, e, Finding{
			Message: fmt.Sprintf("%s is not normalized; it should be %s", redact.Quote(c.Value), redact.Quote(text)),
			Fix:     respell(p, e, c, text),
		})
	}
}

func normalForm(c *manifest.Constraint, style Style) constraints.Constraint {
	styled := c.Parsed
	switch {
	case style == PEP440:
		styled = spelling.AsRanges(styled)
	case style == Poetry && c.Dialect == constraints.Poetry:
		styled = spelling.AsCarets(styled)
	}
	return spelling.Ordered(styled)
}
