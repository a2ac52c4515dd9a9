package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
)

var unnormalizedConstraint = Rule{
	Name:     "unnormalized-constraint",
	Severity: Note,
	Summary:  "A constraint that is not in the normal form.",
	Why: `One spelling makes constraints easy to compare and to search for. The normal form keeps the author's
operators and precision. It has no space after an operator, "," between clauses and " || " between
alternatives; the lower bound, the upper bound and then exclusions; and versions in their normal spelling.
The style pep440 also spells "^" and "~" as ranges, and the style poetry does the reverse in Poetry's tables.`,
	Fix:  "Safe: the constraint is respelled.",
	Bad:  poetryExample + "alpha = \"< 2, >= 1.2\"\n",
	Good: poetryExample + "alpha = \">=1.2,<2\"\n",
	check: func(p *pass) {
		for e, c := range p.constraints() {
			styled := c.Parsed
			switch {
			case p.options.Style == PEP440:
				styled = spelling.AsRanges(styled)
			case p.options.Style == Poetry && c.Dialect == constraints.Poetry:
				styled = spelling.AsCarets(styled)
			}
			styled = spelling.Ordered(styled)
			text := styled.String()
			if text == c.Value || !p.mayRespell(e, c, styled) {
				continue
			}
			if _, dropped := p.prune(e, c); dropped == nil || !p.options.runs(&redundantConstraint) {
				p.report(c.Span, e, Finding{
					Message: fmt.Sprintf("%s is normally written %s", redact.Quote(c.Value), redact.Quote(text)),
					Fix:     p.respellAs(e, c, text),
				})
			}
		}
	},
}
