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
	run:  runAmbiguousConstraint,
}

func runAmbiguousConstraint(p *pass) {
	for e, c := range p.constraints() {
		manager := p.ManagerFor(e)
		if !manager.Misreads(c) || p.hasProblem(c) {
			continue
		}
		interpreted := manager.Interpret(c)
		if interpreted.Set().IsEmpty() { // unsatisfiable-constraint reports it
			continue
		}
		for _, clause := range interpreted.Clauses() {
			intended, misread := spelling.Intended(clause)
			if !misread {
				continue
			}
			description := fmt.Sprintf("write %q, which is what it looks like", intended)
			p.report(c.Span, e, Finding{
				Message: fmt.Sprintf("%s reads %q as %q, not as %q", manager.Name(), clause, clause.Set(), intended),
				Fix:     unsafeFix(description, p.edit.ReplaceClause(c, clause, intended)...),
			})
		}
	}
}
