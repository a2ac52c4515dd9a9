package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidConstraint = Rule{
	Name:     "invalid-constraint",
	Severity: Error,
	Summary:  "A version constraint cannot be parsed.",
	Why: `The package manager rejects the whole manifest. requires-python takes only PEP 440 specifiers, which have no
"^", "~" or "||". Poetry accepts those there, so in a Poetry project they are a warning.`,
	Fix:    "Unsafe: corrects the constraint if the intended meaning is clear.",
	Bad:    poetryExample + "alpha = \"=>1.2\"\n",
	Good:   poetryExample + "alpha = \">=1.2\"\n",
	traits: trait.Declare(trait.Set{FixMayChange: trait.Placement}),
	run:    runInvalidConstraint,
}

func runInvalidConstraint(p *pass) {
	p.reportProblems(manifest.BadConstraint, fixConstraint)
	if p.RequiresPython != nil {
		checkArbitraryEquality(p, nil, p.RequiresPython)
		checkTrailingComma(p, nil, p.RequiresPython)
	}
}

func fixConstraint(p *pass, problem manifest.Problem) *Fix {
	n := tomltree.Of(problem.At)
	if n.Kind != tomltree.String {
		return nil
	}
	root := p.Document.Root
	dialect := constraints.Poetry
	switch {
	case n == root.Get("project", "requires-python"), n == root.Get("requires-python"):
		dialect = constraints.PEP440
		if version, err := constraints.ParseVersion(n.Text, dialect); err == nil {
			lowerBound := ">=" + version.String()
			description := fmt.Sprintf(`change it to "%s", if later Python versions are supported too`, lowerBound)
			return unsafeFix(description, p.edit.SetText(problem.At, lowerBound))
		}
	case n.Parent == root.Get("dependencies"):
		dialect = constraints.SemVer
	case n.Key == "platform" && n.Key != problem.Dependency: // the key, and not a package of that name
		return nil
	}
	repaired, ok := repairConstraint(n.Text, dialect)
	if !ok {
		return nil
	}
	return rewrite(p, problem.At, repaired)
}
