package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
)

var unsatisfiableConstraint = Rule{
	Name:     "unsatisfiable-constraint",
	Severity: Error,
	Summary:  "One constraint that no version meets.",
	Why: `Locking fails. A comma means "and", so every clause must hold at once. Note that "<2" leaves out the
pre-releases of 2 as well, and that in the SemVer dialect no range holds a pre-release.`,
	Bad:  poetryExample + "alpha = \"^1,^2\"\n",
	Good: poetryExample + "alpha = \">=1,<3\"\n",
	run:  runUnsatisfiableConstraint,
}

func runUnsatisfiableConstraint(p *pass) {
	for e, c := range p.constraints() {
		if interpreted := p.Interpret(e, c); interpreted.Set().IsEmpty() {
			p.report(c.Span, e, Finding{
				Message: fmt.Sprintf("no version of %s meets %s", subject(e, c), redact.Quote(c.Value)),
				Help:    explainEmpty(interpreted.Alternatives()[0], c.Dialect),
			})
		}
	}
	for e := range p.Entries() {
		for _, r := range e.Restrictions {
			if r.Platforms != nil && r.Platforms.IsEmpty() {
				p.report(r.Span, e, Finding{
					Message: "no platform meets " + redact.Quote(r.Value),
					Help:    `a comma means "and"; for "or" write "|"`,
				})
			}
		}
	}
}

// explainEmpty names the first clause that is misread, or the first two that contradict each other.
func explainEmpty(clauses []constraints.Clause, dialect constraints.Dialect) string {
	const maxClauses = 20 // every pair is compared
	clauses = clauses[:min(len(clauses), maxClauses)]
	for i, later := range clauses {
		if intended, misread := spelling.Intended(later); misread {
			return fmt.Sprintf("Poetry reads %q unlike its look; write %q", later, intended)
		}
		for _, earlier := range clauses[:i] {
			if earlier.Set().Intersect(later.Set()).IsEmpty() {
				return explainContradiction(earlier, later, dialect)
			}
		}
	}
	return "all clauses must hold at once; widen or remove one"
}

func explainContradiction(a, b constraints.Clause, dialect constraints.Dialect) string {
	help := fmt.Sprintf("%q and %q have no version in common", a, b)
	oneIsPrerelease := !a.Version.IsZero() && !b.Version.IsZero() &&
		a.Version.IsPrerelease() != b.Version.IsPrerelease()
	switch {
	case oneIsPrerelease && dialect == constraints.SemVer:
		return help + ", for no range holds a pre-release; keep only the exact version"
	case oneIsPrerelease && a.Version.Truncate(4).Compare(b.Version.Truncate(4)) == 0:
		return help + ", for a cap leaves out its own pre-releases too; raise the cap"
	case dialect == constraints.Poetry:
		return help + `; correct one of them, or write "||" between them to allow either`
	}
	return help + "; correct one of them"
}
