package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidConstraint = Rule{
	Name:     "invalid-constraint",
	Severity: Error,
	Summary:  "A version constraint that does not parse.",
	Why: `The package manager refuses the whole manifest. requires-python takes PEP 440 specifiers only, so it has
no "^", "~" or "||". Poetry does accept those there, so in a Poetry project that is a warning.`,
	Fix:  "Unsafe: where one reading is plain, it is written out.",
	Bad:  poetryExample + "alpha = \"=>1.2\"\n",
	Good: poetryExample + "alpha = \">=1.2\"\n",
	check: func(p *pass) {
		p.reportProblems(manifest.BadConstraint, p.mendConstraint)
		p.refuseArbitraryEquality(nil, p.RequiresPython)
	},
}

func (p *pass) mendConstraint(problem manifest.Problem) *Fix {
	n, dialect := tomltree.Of(problem.At), constraints.Poetry
	switch {
	case n.Kind != tomltree.String:
		return nil
	case n == p.Document.Root.Get("project", "requires-python"):
		dialect = constraints.PEP440
		if version, err := constraints.ParseVersion(n.Text, dialect); err == nil {
			return unsafeFix(fmt.Sprintf(`write ">=%s", if later Pythons are supported too`, version), p.replace(problem.At, ">="+version.String()))
		}
	case n.Parent == p.Document.Root.Get("dependencies"):
		dialect = constraints.SemVer
	case n.Key == "platform" && n.Key != problem.Dependency:
		return nil
	}
	if meant, ok := repairConstraint(n.Text, dialect); ok {
		return p.rewrite(problem.At, meant)
	}
	return nil
}

// refuseArbitraryEquality reports "===", which the standards allow and Poetry does not.
func (p *pass) refuseArbitraryEquality(e *manifest.Entry, c *manifest.Constraint) {
	if c == nil || !p.poetryReads(e) {
		return
	}
	for _, clause := range c.Parsed.Clauses() {
		if clause.Op != constraints.Arbitrary {
			continue
		}
		f := Finding{Severity: p.onlyPoetry2(), Message: fmt.Sprintf(`Poetry refuses the operator "===" in %s`, redact.Quote(c.Value)), Help: `use "=="`}
		if !clause.Version.IsZero() {
			f.Fix = p.rewriteClause(c, clause, "=="+clause.Version.String(), "")
		}
		p.report(c.Span, e, f)
		return
	}
}
