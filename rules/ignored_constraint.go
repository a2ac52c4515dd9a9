package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var ignoredConstraint = Rule{
	Name:     "ignored-constraint",
	Severity: Warning,
	Summary:  "uv locks a version that the entry does not allow.",
	Why: `A path, a workspace source or an override takes the place of the entry's constraint, and uv does not compare
the two. The project is then tested with one version, while pip and the published package require another.`,
	Bad:    uvExample + "dependencies = [\"beta>=2\"]\n" + pathSourceExample,
	Good:   uvExample + "dependencies = [\"beta>=1\"]\n" + pathSourceExample,
	traits: trait.Declare(trait.Set{ReadsOtherFiles: true}),
	run:    runIgnoredConstraint,
}

const pathSourceExample = "\n[tool.uv.sources]\nbeta = { path = \"beta\" }\n" + betaExample

func runIgnoredConstraint(p *pass) {
	p.reportObjections(project.IgnoredConstraints)
}
