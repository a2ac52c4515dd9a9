package rules

import (
	"cmp"
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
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
	check: func(p *pass) {
		p.checkPythonKey()
		for _, n := range p.Dependencies {
			if target := p.PackageAt(n.Entry); target != nil && p.PythonsDeclared && target.PythonsDeclared {
				p.checkPathPythons(n, target)
			}
		}
	},
}

func (p *pass) checkPythonKey() {
	key, standard := p.PoetryPython, p.RequiresPython
	if key == nil || standard == nil {
		return
	}
	allowed := p.Interpret(nil, standard).Set()
	beyond := key.Parsed.Set().Difference(allowed)
	if beyond.IsEmpty() || allowed.IsEmpty() {
		return
	}
	where := marker.ForPythons(beyond)
	f := Finding{Severity: p.onlyPoetry2(), Related: p.related(standard.Span, "allows only %s", allowed)}
	what := "pre-releases of Python"
	if !where.IsEmpty() {
		what = where.Describe()
		f.Witness, _ = project.Witness(where)
	}
	f.Message = fmt.Sprintf("python = %s allows %s, which requires-python leaves out, so Poetry refuses it", redact.Quote(key.Value), what)
	f.Help = "remove the python key, or narrow it to lie within " + redact.Quote(standard.Value)
	p.report(key.Span, nil, f)
}

func (p *pass) checkPathPythons(n *project.Dependency, target *project.Project) {
	where := n.When.And(p.Pythons).Without(target.Published)
	witness, found := project.Witness(where)
	if !found {
		return
	}
	declared := cmp.Or(target.RequiresPython, target.PoetryPython)
	p.report(n.Entry.Location.Span, n.Entry, Finding{
		Severity: p.refusal(n.Entry),
		Message:  fmt.Sprintf("%s does not support %s, which this project does, so it cannot be locked", n.Entry.Name.Value, pyrange.Of(where).Describe()),
		Help:     fmt.Sprintf("narrow the project's Python range, or limit this entry with python = %s", redact.Quote(declared.Value)),
		Witness:  witness,
		Related:  relatedIn(target.Manifest, declared.Span, "supports only "+declared.Value),
	})
}
