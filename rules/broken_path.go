package rules

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

var brokenPath = Rule{
	Name:     "broken-path",
	Severity: Error,
	Summary:  "A path dependency is missing, is not a package, or is a different package.",
	Why: `Poetry and uv read each path dependency when they lock, and fail if they cannot. Paths are relative to the
directory of the pyproject.toml that has them. Build backends resolve paths in their own ways, so other
projects are not checked. In a uv project, neither is a path into a git submodule that is not checked out.

Poetry also fails if the package's own manifest has invalid TOML, or an invalid constraint or marker in any group.
That is reported here unless that manifest is linted too.`,
	Bad:    poetryExample + "alpha = { path = \"beta\" }\n-- beta/pyproject.toml --\n[project]\nname = \"beta\"\n",
	Good:   poetryExample + "beta = { path = \"beta\" }\n-- beta/pyproject.toml --\n[project]\nname = \"beta\"\n",
	traits: trait.Declare(trait.Set{ReadsOtherFiles: true}),
	run:    runBrokenPath,
}

func runBrokenPath(p *pass) {
	p.reportObjections(project.LocalPaths)
	for _, d := range p.Dependencies {
		if d.Origin.Kind == project.Path && !d.When.And(p.Pythons).IsEmpty() {
			checkPath(p, d)
		}
	}
}

func checkPath(p *pass, d *project.Dependency) {
	e := d.Entry
	location := redact.Quote(strings.TrimSuffix(d.Origin.Location+"/"+d.Origin.Subdirectory, "/"))
	target := p.Target(e)
	holdsOtherPackage := target.Project != nil && target.Project.Name.Value != "" &&
		target.Project.Package() != e.Package

	f := Finding{Severity: p.severityFor(e), Help: "correct the path; it is relative to this file's directory"}
	switch {
	case target.Kind == project.Missing:
		f.Message = fmt.Sprintf("the path %s for %s does not exist", location, e.Name.Value)
	case target.Kind == project.NotAPackage && target.IsDirectory:
		f.Message = fmt.Sprintf("the directory %s is not a package: it has no pyproject.toml, setup.py or setup.cfg",
			location)
	case target.Kind == project.NotAPackage:
		f.Message = fmt.Sprintf("%s is not a package: it is not a directory, a wheel or a source archive", location)
	case holdsOtherPackage:
		name := target.Project.Name
		f.Message = fmt.Sprintf("%s contains the package %s, not %s", location, redact.Quote(name.Value), e.Name.Value)
		f.Help = fmt.Sprintf("rename the dependency to %s, or correct the path", redact.Quote(name.Value))
		f.Related = p.relatedIn(target.Project.Manifest, name.Span, "the package's name")
	default:
		return
	}
	p.report(e.Location.Span, e, f)
}
