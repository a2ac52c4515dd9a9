package rules

import (
	"strings"

	"github.com/pylint-deps/pylint-deps/manifest"
)

// reportProblems reports what the loader could not read. repair may offer a fix, and may be nil.
func (p *pass) reportProblems(kind manifest.ProblemKind, repair func(manifest.Problem) *Fix) {
	for _, problem := range p.Problems {
		if problem.Kind != kind {
			continue
		}
		f := Finding{Dependency: problem.Dependency, Message: problem.Message, Help: problem.Help}
		if repair != nil {
			f.Fix = repair(problem)
		}
		if f.Help == "" && f.Fix == nil {
			f.Help = generalHelp(problem)
		}
		if problem.PoetryAccepts && p.poetryReads(nil) && !p.inBuildSystem(problem.At.Span) {
			f.Severity, f.Label = Warning, "Poetry accepts this, but other tools refuse it"
		}
		p.report(problem.At.Span, nil, f)
	}
}

// generalHelp shows the right form where no one reading is plain.
func generalHelp(problem manifest.Problem) string {
	switch {
	case problem.Kind == manifest.BadConstraint && strings.HasSuffix(problem.At.Value, "]"):
		return `extras have a key of their own, as in { version = ">=1.2", extras = ["fast"] }`
	case problem.Kind == manifest.BadConstraint:
		return `give each clause one operator, and put commas between clauses, as in ">=1.2.0,<2.0.0"`
	case problem.Kind == manifest.BadRequirement:
		return `a requirement looks like "name[extra]>=1.2,<2; python_version < '3.12'" or "name @ URL"`
	case problem.Kind == manifest.BadMarker:
		return `a marker looks like "python_version < '3.12' and sys_platform == 'linux'"`
	case problem.Kind == manifest.OverLimit:
		return "write it more simply"
	}
	return ""
}

func (p *pass) inBuildSystem(at manifest.Span) bool {
	requires := p.Document.Root.Get("build-system", "requires")
	return requires != nil && requires.Span.Contains(at)
}

// hasProblem reports whether the loader has something to say about a constraint that it read all the same.
func (p *pass) hasProblem(c *manifest.Constraint) bool {
	if p.troubled == nil && p.Problems != nil {
		p.troubled = map[manifest.Span]bool{}
		for _, problem := range p.Problems {
			p.troubled[problem.At.Span] = true
		}
	}
	return p.troubled[c.Span]
}
