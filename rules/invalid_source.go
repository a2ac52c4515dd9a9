package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidSource = Rule{
	Name:     "invalid-source",
	Severity: Error,
	Summary:  "A source or an index is undeclared, duplicated or invalid.",
	Why: `Poetry rejects a source that is not declared, is declared twice, or has Poetry 1's priority "default" or
"secondary". It also rejects a URL for PyPI, a project whose sources are all explicit, and source = "PyPI"
when a primary source has disabled PyPI. A name that differs only in case can be locked but fails "poetry
check", so it is a warning.

uv rejects a source with unknown keys, of two kinds, with a marker that overlaps the one before it, for an extra
or a group that does not list the package, or with an index that pyproject.toml does not declare. It also
rejects two indexes of one name, and two default ones.`,
	Fix:    "Unsafe: corrects a misspelled name, and replaces a removed priority with its successor.",
	Bad:    poetryExample + "alpha = { version = \"^1\", source = \"crop\" }\n" + sourceExample,
	Good:   poetryExample + "alpha = { version = \"^1\", source = \"corp\" }\n" + sourceExample,
	traits: trait.Declare(trait.Set{FixMayChange: trait.Activation}),
	run:    runInvalidSource,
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
