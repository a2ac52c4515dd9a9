package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var deprecatedSyntax = Rule{
	Name:     "deprecated-syntax",
	Severity: Note,
	Summary:  "The manifest uses dev-dependencies or allows-prereleases.",
	Why: `Poetry has announced that it will remove [tool.poetry.dev-dependencies]. It still accepts
allows-prereleases, but ignores it. uv will remove dev-dependencies from [tool.uv].`,
	Fix: "Unsafe: renames Poetry's table or key. Poetry before 1.2 does not support groups, and the renamed " +
		"key takes effect.",
	Bad:    poetryExample + "\n[tool.poetry.dev-dependencies]\nalpha = \"^1\"\n",
	Good:   poetryExample + "\n[tool.poetry.group.dev.dependencies]\nalpha = \"^1\"\n",
	traits: trait.Declare(trait.Set{Marks: trait.Deprecated}),
	run:    runDeprecatedSyntax,
}

func runDeprecatedSyntax(p *pass) {
	p.reportObjections(project.Deprecations)
}
