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
	check: func(p *pass) {
		for e, c := range p.constraints() {
			if reading := p.Interpret(e, c); reading.Set().IsEmpty() {
				p.report(c.Span, e, Finding{
					Message: fmt.Sprintf("no version of %s meets %s", subject(e, c), redact.Quote(c.Value)),
					Help:    whyEmpty(reading.Alternatives()[0], c.Dialect),
				})
			}
		}
		for e := range p.entries() {
			for _, r := range e.Restrictions {
				if r.Platforms != nil && r.Platforms.IsEmpty() {
					p.report(r.Span, e, Finding{Message: "no platform meets " + redact.Quote(r.Value), Help: `a comma means "and"; for "or" write "|"`})
				}
			}
		}
	},
}

func whyEmpty(clauses []constraints.Clause, dialect constraints.Dialect) string {
	clauses = clauses[:min(len(clauses), 20)]
	for i, a := range clauses {
		if meant, misread := spelling.Intended(a); misread {
			return fmt.Sprintf("Poetry reads %q unlike its look; write %q", a, meant)
		}
		for _, b := range clauses[:i] {
			if !a.Set().Intersect(b.Set()).IsEmpty() {
				continue
			}
			help := fmt.Sprintf("%q and %q have no version in common", b, a)
			hasPrerelease := !a.Version.IsZero() && !b.Version.IsZero() && a.Version.IsPrerelease() != b.Version.IsPrerelease()
			switch {
			case hasPrerelease && dialect == constraints.SemVer:
				return help + ", for no range holds a pre-release; keep only the exact version"
			case hasPrerelease && a.Version.Truncate(4).Compare(b.Version.Truncate(4)) == 0:
				return help + ", for a cap leaves out its own pre-releases too; raise the cap"
			case dialect == constraints.Poetry:
				return help + `; correct one of them, or write "||" between them to allow either`
			}
			return help + "; correct one of them"
		}
	}
	return "all clauses must hold at once; widen or remove one"
}
