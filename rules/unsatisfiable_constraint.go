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
	Summary:  "A constraint matches no version.",
	Why: `Locking fails. A comma means "and", so a version must satisfy every clause. Note that "<2" also excludes the
pre-releases of 2, and that in the SemVer dialect a range never includes pre-releases. It is a warning where uv
does not use the constraint, as under an override.`,
	Bad:  poetryExample + "alpha = \"^1,^2\"\n",
	Good: poetryExample + "alpha = \">=1,<3\"\n",
	run:  runUnsatisfiableConstraint,
}

func runUnsatisfiableConstraint(p *pass) {
	for e, c := range p.constraints() {
		if interpreted := p.Interpret(e, c); interpreted.Set().IsEmpty() {
			f := Finding{
				Message: fmt.Sprintf("no version of %s matches %s", subject(e, c), redact.Quote(c.Value)),
				Help:    explainEmpty(interpreted.Alternatives()[0], c.Dialect),
			}
			if e != nil && !p.ManagerFor(e).Heeds(p.Project, e) {
				f.Severity = Warning
			}
			p.report(c.Span, e, f)
		}
	}
	for e := range p.Entries() {
		for _, r := range e.Restrictions {
			if r.Platforms != nil && r.Platforms.IsEmpty() {
				p.report(r.Span, e, Finding{
					Message: "no platform matches " + redact.Quote(r.Value),
					Help:    `a comma means "and"; use "|" for "or"`,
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
			return fmt.Sprintf("Poetry interprets %q as %q; replace it with %q", later, later.Set(), intended)
		}
		for _, earlier := range clauses[:i] {
			if earlier.Set().Intersect(later.Set()).IsEmpty() {
				return explainContradiction(earlier, later, dialect)
			}
		}
	}
	return "a version must satisfy all clauses; widen or remove one of them"
}

func explainContradiction(a, b constraints.Clause, dialect constraints.Dialect) string {
	help := fmt.Sprintf("%q and %q have no version in common", a, b)
	oneIsPrerelease := !a.Version.IsZero() && !b.Version.IsZero() &&
		a.Version.IsPrerelease() != b.Version.IsPrerelease()
	switch {
	case oneIsPrerelease && dialect == constraints.SemVer:
		return help + ", because a range never includes pre-releases; keep only the exact version"
	case oneIsPrerelease && a.Version.Truncate(4).Compare(b.Version.Truncate(4)) == 0:
		return help + ", because an upper bound also excludes its own pre-releases; raise the bound"
	case dialect == constraints.Poetry:
		return help + `; correct one of them, or put "||" between them to allow either`
	}
	return help + "; correct one of them"
}
