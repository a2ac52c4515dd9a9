package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var misplacedTable = Rule{
	Name:     "misplaced-table",
	Severity: Error,
	Summary:  "Dependencies are in a table that no tool reads.",
	Why: `Poetry rejects unknown keys in [tool.poetry] and in a group. Anywhere else, including [tool.uv] and a
script's block, tools ignore a misspelled or misplaced table, so its packages are never installed; that is
a warning. So is a misspelled [tool.pylint-deps].`,
	Fix:    "Unsafe: renames the table, unless the correct one already exists.",
	Bad:    poetryExample + "\n[tool.poetry.dev.dependencies]\nalpha = \"^1\"\n",
	Good:   poetryExample + "\n[tool.poetry.group.dev.dependencies]\nalpha = \"^1\"\n",
	traits: trait.Declare(trait.Set{FixMayChange: trait.Activation}),
	run:    runMisplacedTable,
}

func runMisplacedTable(p *pass) {
	p.reportObjections(project.TablePlacement)
	reportMisspelledConfiguration(p)
}
