package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var optionalMismatch = Rule{
	Name:     "optional-mismatch",
	Severity: Warning,
	Summary:  "A dependency's optional flag does not match the extras.",
	Why: `An optional dependency that is not in any extra is never installed. A required dependency that
[tool.poetry.extras] lists becomes optional in the wheel, so a plain install does not include it. And if an
entry in [project.optional-dependencies] has a marker that mentions extra, Poetry does not add the condition
for its own extra, so it may be installed for everyone.`,
	Fix: "Unsafe: marks an entry that an extra lists as optional.",
	Bad: packageExample + "alpha = \"^1\"\n\n[tool.poetry.extras]\nfast = [\"alpha\"]\n",
	Good: packageExample + "alpha = { version = \"^1\", optional = true }\n\n[tool.poetry.extras]\n" +
		"fast = [\"alpha\"]\n",
	traits: trait.Declare(trait.Set{FixStage: trait.ArrangementStage}),
	run:    runOptionalMismatch,
}

func runOptionalMismatch(p *pass) {
	p.reportObjections(project.OptionalFlags)
}
