package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidSource = Rule{
	Name:     "invalid-source",
	Severity: Error,
	Summary:  "An undeclared or duplicate source, or a removed priority.",
	Why: `Poetry refuses a source that is not declared, is declared twice or has the priority "default" or "secondary"
of Poetry 1. It also refuses a URL for PyPI, sources that are all explicit, and source = "PyPI" while a
primary source has turned PyPI off. A name in another case locks but fails "poetry check", so it is a warning.`,
	Fix:  "Unsafe: a misspelt name is corrected, and a removed priority becomes its successor.",
	Bad:  poetryExample + "alpha = { version = \"^1\", source = \"crop\" }\n" + sourceExample,
	Good: poetryExample + "alpha = { version = \"^1\", source = \"corp\" }\n" + sourceExample,
	run:  runInvalidSource,
}

const sourceExample = `
[[tool.poetry.source]]
name = "corp"
url = "https://index.example.com/simple"
priority = "explicit"
`

func runInvalidSource(p *pass) {
	p.reportProblems(manifest.BadSource, nil)
	p.reportObjections(project.SourceSettings)
}
