package rules

import (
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
	Why: `The python key in [tool.poetry.dependencies] may only narrow requires-python. And a path dependency must
support every Python version on which it is needed, or locking fails. That includes Python 4: ">=3.10" is
wider than "^3.10". The same holds for a pinned release, if a stale poetry.lock shows its Python range.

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
	var unfit []*project.Dependency
	for _, d := range p.Dependencies {
		target := p.PackageAt(d.Entry)
		if target == nil || !target.PythonsDeclared {
			continue
		}
		if _, found := project.Witness(unsupportedPythons(p, d, target)); found {
			unfit = append(unfit, d)
		}
	}
	type mistake struct {
		target   *project.Project
		severity Severity
	}
	mistakeOf := func(d *project.Dependency) mistake { return mistake{p.PackageAt(d.Entry), p.severityFor(d.Entry)} }
	for _, same := range project.GroupBy(unfit, mistakeOf, 1) {
		reportPathPythons(p, same)
	}
}

// unsupportedPythons returns where a dependency requires a path package on a Python that it does not support.
func unsupportedPythons(p *pass, d *project.Dependency, target *project.Project) marker.Marker {
	return d.When.And(p.Pythons).Without(target.Pythons)
}

// reportPathPythons gives one finding for the dependencies on one path package that lacks some of their Pythons.
func reportPathPythons(p *pass, dependencies []*project.Dependency) {
	e := dependencies[0].Entry
	target := p.PackageAt(e)
	declared := target.PythonRange()
	unsupported := unsupportedPythons(p, dependencies[0], target)
	witness, _ := project.Witness(unsupported)
	f := Finding{
		Severity: p.severityFor(e),
		Message: fmt.Sprintf("%s does not support %s, but this project does, so locking fails",
			e.Name.Value, pyrange.Of(unsupported).Describe()),
		Help: "narrow the project's Python range, or restrict this entry with python = " + redact.Quote(
			declared.Value,
		),
		Witness: witness,
		Related: p.relatedIn(target.Manifest, declared.Span, "supports only "+declared.Value),
	}
	for _, other := range dependencies[1:] {
		f.Related = append(f.Related, p.related(other.Entry.Location.Span, "also required here")...)
	}
	p.report(e.Location.Span, e, f)
}
