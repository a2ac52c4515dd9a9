package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
)

var redundantConstraint = Rule{
	Name:     "redundant-constraint",
	Severity: Note,
	Summary:  "A clause of a constraint has no effect.",
	Why: `It suggests a limit that is not the real one. A clause that names a pre-release enables pre-releases, so it
is never redundant.`,
	Fix:  "Safe: removes the clause. It is unsafe if there is a uv.lock or a pdm.lock, which it can make stale.",
	Bad:  poetryExample + "alpha = \">=1,>=1.2,<3\"\n",
	Good: poetryExample + "alpha = \">=1.2,<3\"\n",
	run:  runRedundantConstraint,
}

func runRedundantConstraint(p *pass) {
	for e, c := range p.constraints() {
		pruned, redundant := pruneConstraint(p, e, c)
		if redundant == nil {
			continue
		}
		quoted := make([]string, len(redundant))
		for i, part := range redundant {
			quoted[i] = redact.Quote(part.String())
		}
		verb := "has"
		if len(redundant) > 1 {
			verb = "have"
		}
		p.report(c.Span, e, Finding{
			Message: fmt.Sprintf("%s %s no effect in the constraint on %s",
				phrase.List(quoted, "and"), verb, subject(e, c)),
			Fix: respell(p, e, c, spelling.Ordered(pruned).String()),
		})
	}
}
