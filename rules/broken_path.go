package rules

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var brokenPath = Rule{
	Name:     "broken-path",
	Severity: Error,
	Summary:  "A path that is missing, is no package, or holds another package.",
	Why: `Poetry reads the package behind a path when it locks, and fails if it cannot. A path starts at the
manifest's folder. Other back ends resolve paths in their own ways, so this is checked for Poetry only.`,
	Bad:    poetryExample + "alpha = { path = \"beta\" }\n-- beta/pyproject.toml --\n[project]\nname = \"beta\"\n",
	Good:   poetryExample + "beta = { path = \"beta\" }\n-- beta/pyproject.toml --\n[project]\nname = \"beta\"\n",
	traits: trait.Declare(trait.Set{ReadsOtherFiles: true}),
	check: func(p *pass) {
		for _, n := range p.Dependencies {
			if e := n.Entry; e.Origin == manifest.Path && !n.When.And(p.Pythons).IsEmpty() {
				p.checkPath(e)
			}
		}
	},
}

func (p *pass) checkPath(e *manifest.Entry) {
	f := Finding{Severity: p.refusal(e), Help: "correct the path, which starts at this file's folder"}
	path := redact.Quote(strings.TrimSuffix(project.OriginOf(e).Location+"/"+e.Location.Subdirectory, "/"))
	switch target := p.Target(e); {
	case target.Kind == project.Missing:
		f.Message = fmt.Sprintf("the path %s for %s does not exist", path, e.Name.Value)
	case target.Kind == project.NotAPackage && target.IsDirectory:
		f.Message = fmt.Sprintf("the folder %s is no package: it has no pyproject.toml, setup.py or setup.cfg", path)
	case target.Kind == project.NotAPackage:
		f.Message = fmt.Sprintf("%s is no package: it is neither a folder nor a wheel or source archive", path)
	case target.Project != nil && target.Project.Name.Value != "" && target.Project.Package() != e.Package:
		name := target.Project.Name
		f.Message = fmt.Sprintf("%s holds the package %s, not %s", path, redact.Quote(name.Value), e.Name.Value)
		f.Help = fmt.Sprintf("call the dependency %s, or correct the path", redact.Quote(name.Value))
		f.Related = relatedIn(target.Project.Manifest, name.Span, "the package's name")
	default:
		return
	}
	p.report(e.Location.Span, e, f)
}
