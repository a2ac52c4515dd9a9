package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var redundantConstraint = Rule{
	Name:     "redundant-constraint",
	Severity: Note,
	Summary:  "A clause that changes nothing.",
	Why: `It suggests a limit that is not the real one. A clause that names a pre-release opts in to pre-releases,
so it is never redundant.`,
	Fix:  "Safe: the clause is removed.",
	Bad:  poetryExample + "alpha = \">=1,>=1.2,<3\"\n",
	Good: poetryExample + "alpha = \">=1.2,<3\"\n",
	check: func(p *pass) {
		for e, c := range p.constraints() {
			pruned, dropped := p.prune(e, c)
			if dropped == nil {
				continue
			}
			var quoted []string
			for _, part := range dropped {
				quoted = append(quoted, redact.Quote(part.String()))
			}
			verb := "changes"
			if len(dropped) > 1 {
				verb = "change"
			}
			p.report(c.Span, e, Finding{
				Message: fmt.Sprintf("%s %s nothing in the constraint on %s", phrase.List(quoted, "and"), verb, subject(e, c)),
				Fix:     p.respellAs(e, c, spelling.Ordered(pruned).String()),
			})
		}
	},
}

func (p *pass) prune(e *manifest.Entry, c *manifest.Constraint) (pruned constraints.Constraint, dropped []constraints.Constraint) {
	if pruned, dropped = spelling.Pruned(c.Parsed); dropped == nil || !p.mayRespell(e, c, pruned) {
		return c.Parsed, nil
	}
	return pruned, dropped
}
