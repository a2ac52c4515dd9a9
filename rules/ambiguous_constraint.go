package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
)

var ambiguousConstraint = Rule{
	Name:     "ambiguous-constraint",
	Severity: Warning,
	Summary:  "Poetry reads the constraint unlike its look.",
	Why: `Poetry reads "<>1.2" as "==1.2", "~=1" as ">=1,<1.1", "<=1.*" as "<=1", ">1.*" as ">1" and "~=1.2.3.4" as reaching to 1.3.
It takes a suffix in capitals, as in "1.2RC1", for a stage that no release has. Such a constraint is never
respelled by a safe fix.`,
	Fix:  "Unsafe: what the constraint looks like it means is written out.",
	Bad:  poetryExample + "alpha = \"<>1.2\"\n",
	Good: poetryExample + "alpha = \"!=1.2\"\n",
	check: func(p *pass) {
		for e, c := range p.constraints() {
			reading := p.Interpret(e, c)
			if !p.poetryReads(e) || reading.Set().IsEmpty() || !spelling.Misread(reading) || p.hasProblem(c) {
				continue
			}
			for _, clause := range reading.Clauses() {
				if meant, misread := spelling.Intended(clause); misread {
					p.report(c.Span, e, Finding{
						Message: fmt.Sprintf("Poetry reads %q as %q, not as %q", clause, clause.Set(), meant),
						Fix:     p.rewriteClause(c, clause, meant, ", which is what it looks like"),
					})
				}
			}
		}
	},
}
