package rules

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// reportProblems reports the values of one kind that could not be parsed. fix may be nil, and may return nil.
func (p *pass) reportProblems(kind manifest.ProblemKind, fix func(*pass, manifest.Problem) *Fix) {
	for _, problem := range p.Problems {
		if problem.Kind != kind {
			continue
		}
		f := Finding{Dependency: problem.Dependency, Message: problem.Message, Help: problem.Help}
		if fix != nil {
			f.Fix = fix(p, problem)
		}
		if f.Help == "" && f.Fix == nil {
			f.Help = generalHelp(problem)
		}
		if p.Manager.Tolerates(problem) && !inBuildRequirements(p, problem.At.Span) {
			f.Severity = Warning
			f.Label = p.Manager.Name() + " accepts this, but other tools reject it"
			if _, isUnnamed := pep508.Unnamed(problem.At.Value); isUnnamed { // it is the manager's documented syntax
				f.Severity = Note
				f.Help = fmt.Sprintf("keep it if only %s installs this group", p.Manager.Name())
			}
		}
		p.report(problem.Wrong, nil, f)
	}
}

// generalHelp shows the right form, for a value whose intended meaning is not clear.
func generalHelp(problem manifest.Problem) string {
	switch problem.Kind {
	case manifest.BadConstraint:
		if strings.HasSuffix(problem.At.Value, "]") {
			return `extras go in their own key, as in { version = ">=1.2", extras = ["fast"] }`
		}
		return `give each clause one operator, and put commas between clauses, as in ">=1.2.0,<2.0.0"`
	case manifest.BadRequirement:
		return `a requirement looks like "name[extra]>=1.2,<2; python_version < '3.12'" or "name @ URL"`
	case manifest.BadMarker:
		return `a marker looks like "python_version < '3.12' and sys_platform == 'linux'"`
	case manifest.OverLimit:
		return "simplify it"
	}
	return ""
}

func inBuildRequirements(p *pass, at manifest.Span) bool {
	requires := p.Document.Root.Get("build-system", "requires")
	return requires != nil && requires.Span.Contains(at)
}

// hasProblem reports whether a constraint could be parsed only leniently, and so has a finding of its own.
func (p *pass) hasProblem(c *manifest.Constraint) bool {
	if p.problemSpans == nil && p.Problems != nil {
		p.problemSpans = map[manifest.Span]bool{}
		for _, problem := range p.Problems {
			p.problemSpans[problem.At.Span] = true
		}
	}
	return p.problemSpans[c.Span]
}

// hasRejectedComma reports whether a specifier ends in a comma, and the package manager rejects that.
// e is nil for the project's Python range.
func hasRejectedComma(p *pass, e *manifest.Entry, c *manifest.Constraint) bool {
	construct := project.TrailingComma
	if e == nil {
		construct = project.TrailingPythonComma
	}
	endsInComma := c.Dialect == constraints.PEP440 && strings.HasSuffix(c.Value, ",")
	return endsInComma && p.ManagerFor(e).Rejects(construct)
}

func checkTrailingComma(p *pass, e *manifest.Entry, c *manifest.Constraint) {
	if !hasRejectedComma(p, e, c) {
		return
	}
	end := len(c.Value)
	p.report(p.Document.SpanIn(c.Text, end-1, end), e, Finding{
		Severity: p.severityFor(e),
		Message:  fmt.Sprintf("%s rejects the trailing comma in %s", p.Manager.Name(), redact.Quote(c.Value)),
		Fix:      unsafeFix("remove the comma", p.edit.ReplaceRange(c.Text, end-1, end, "")),
	})
}

// checkArbitraryEquality reports the first "===" of a specifier, if the package manager rejects that operator.
func checkArbitraryEquality(p *pass, e *manifest.Entry, c *manifest.Constraint) {
	if !p.ManagerFor(e).Rejects(project.ArbitraryEquality) {
		return
	}
	for _, clause := range c.Parsed.Clauses() {
		if clause.Op != constraints.Arbitrary {
			continue
		}
		f := Finding{
			Severity: p.severityFor(e),
			Message: fmt.Sprintf(
				`%s does not support the operator "===" in %s`,
				p.Manager.Name(),
				redact.Quote(c.Value),
			),
			Help: `replace "===" with "=="`,
		}
		if !clause.Version.IsZero() {
			equality := "==" + clause.Version.String()
			f.Fix = unsafeFix(
				fmt.Sprintf("replace %q with %q", clause, equality),
				p.edit.ReplaceClause(c, clause, equality)...)
		}
		p.report(p.Document.SpanIn(c.Text, clause.Start, clause.Start+len(clause.Op)), e, f)
		return
	}
}
