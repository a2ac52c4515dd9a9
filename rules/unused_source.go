package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var unusedSource = Rule{
	Name:     "unused-source",
	Severity: Note,
	Summary:  "An explicit source or index serves no package.",
	Why: `An explicit source of Poetry, or index of uv, is asked only for the packages that name it. If that was
forgotten, the package comes from PyPI. An index with a publish-url is not reported.`,
	Bad:    uvExample + "dependencies = [\"alpha\"]\n" + indexExample,
	Good:   uvExample + "dependencies = [\"alpha\"]\n\n[tool.uv.sources]\nalpha = { index = \"gpu\" }\n" + indexExample,
	traits: trait.Declare(trait.Set{ReadsOtherFiles: true, Marks: trait.Unnecessary}),
	run:    runUnusedSource,
}

const indexExample = `
[[tool.uv.index]]
name = "gpu"
url = "https://index.example.com/gpu"
explicit = true
`

func runUnusedSource(p *pass) {
	p.reportObjections(project.UnusedSources)
}
