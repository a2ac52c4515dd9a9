package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

var pythonMismatch = Rule{
	Name:     "python-mismatch",
	Severity: Error,
	Summary:  "Two Python ranges that must agree do not.",
	Why: `The python key in [tool.poetry.dependencies] may only narrow requires-python. And a path dependency must
support every Python version on which it is needed, or locking fails. That includes Python 4: ">=3.10" is
wider than "^3.10".

uv checks only the lower bound of a path dependency. The members of a workspace must share a Python version,
and each of uv's "environments" must include one.`,
	Bad:    projectExample + "\n[tool.poetry.dependencies]\npython = \"^3.8\"\n",
	Good:   projectExample + "\n" + poetryExample,
	traits: trait.Declare(trait.Set{ReadsOtherFiles: true}),
	run:    runPythonMismatch,
}

func runPythonMismatch(p *pass) {
	p.reportObjections(project.PythonRanges)
	if !p.PythonsDeclared {
		return
	}
	for _, d := range p.Dependencies {
		if target := p.PackageAt(d.Entry); target != nil && target.PythonsDeclared {
			checkPathPythons(p, d, target)
		}
	}
}

// checkPathPythons checks that a path package supports every Python on which it is required.
func checkPathPythons(p *pass, d *project.Dependency, target *project.Project) {
	unsupported := d.When.And(p.Pythons).Without(target.Pythons)
	witness, found := project.Witness(unsupported)
	if !found {
		return
	}
	e := d.Entry
	declared := target.PythonRange()
	p.report(e.Location.Span, e, Finding{
		Severity: p.severityFor(e),
		Message: fmt.Sprintf("%s does not support %s, but this project does, so locking fails",
			e.Name.Value, pyrange.Of(unsupported).Describe()),
		Help: "narrow the project's Python range, or restrict this entry with python = " + redact.Quote(
			declared.Value,
		),
		Witness: witness,
		Related: p.relatedIn(target.Manifest, declared.Span, "supports only "+declared.Value),
	})
}
