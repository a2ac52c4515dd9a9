package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
)

var ambiguousConstraint = Rule{
	Name:     "ambiguous-constraint",
	Severity: Warning,
	Summary:  "Poetry interprets the constraint differently from how it reads.",
	Why: `Poetry interprets "<>1.2" as "==1.2", "<=1.*" as "<=1", and ">1.*" as ">1". An uppercase suffix, as in
"1.2RC1", matches no release. Safe fixes never rewrite such a constraint.`,
	Fix:    "Unsafe: replaces the clause with what it appears to mean.",
	Bad:    poetryExample + "alpha = \"<>1.2\"\n",
	Good:   poetryExample + "alpha = \"!=1.2\"\n",
	traits: trait.Declare(trait.Set{FixMayChange: trait.Placement}),
	run:    runAmbiguousConstraint,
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
			description := fmt.Sprintf("replace %q with %q", clause, intended)
			p.report(c.Span, e, Finding{
				Message: fmt.Sprintf(
					"%s interprets %q as %q, not as %q",
					manager.Name(),
					clause,
					clause.Set(),
					intended,
				),
				Fix: unsafeFix(description, p.edit.ReplaceClause(c, clause, intended)...),
			})
		}
	}
}
