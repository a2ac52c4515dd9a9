package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

var deprecatedSyntax = Rule{
	Name:     "deprecated-syntax",
	Severity: Note,
	Summary:  "dev-dependencies or allows-prereleases.",
	Why: `Poetry has announced the removal of [tool.poetry.dev-dependencies]. It still accepts allows-prereleases,
but that key has no effect.`,
	Fix: "Unsafe: the table or key gets its current name, which Poetry before 1.2 does not know or which takes " +
		"effect.",
	Bad:  poetryExample + "\n[tool.poetry.dev-dependencies]\nalpha = \"^1\"\n",
	Good: poetryExample + "\n[tool.poetry.group.dev.dependencies]\nalpha = \"^1\"\n",
	run:  runDeprecatedSyntax,
}

func runDeprecatedSyntax(p *pass) {
	p.reportObjections(project.Deprecations)
}
