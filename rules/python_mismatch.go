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
	Why: `Poetry's python key may only narrow requires-python. And a package behind a path must support every Python
on which its entry applies, or locking fails. That includes Python 4: ">=3.10" is wider than "^3.10".`,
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
	unsupported := d.When.And(p.Pythons).Without(target.Published)
	witness, found := project.Witness(unsupported)
	if !found {
		return
	}
	e := d.Entry
	declared := target.PublishedPythonRange()
	p.report(e.Location.Span, e, Finding{
		Severity: p.severityFor(e),
		Message: fmt.Sprintf("%s does not support %s, which this project does, so it cannot be locked",
			e.Name.Value, pyrange.Of(unsupported).Describe()),
		Help:    "narrow the project's Python range, or limit this entry with python = " + redact.Quote(declared.Value),
		Witness: witness,
		Related: relatedIn(target.Manifest, declared.Span, "supports only "+declared.Value),
	})
}
