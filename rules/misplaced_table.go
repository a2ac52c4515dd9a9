package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

var misplacedTable = Rule{
	Name:     "misplaced-table",
	Severity: Error,
	Summary:  "Dependencies in a table that nothing reads.",
	Why: `Poetry refuses a key in [tool.poetry] or in a group that it does not know. Anywhere else a misspelt or
misplaced table is passed over, and its packages are never installed; that is a warning.`,
	Fix:  "Unsafe: the table is renamed, if the right one does not exist yet.",
	Bad:  poetryExample + "\n[tool.poetry.dev.dependencies]\nalpha = \"^1\"\n",
	Good: poetryExample + "\n[tool.poetry.group.dev.dependencies]\nalpha = \"^1\"\n",
	run:  runMisplacedTable,
}

func runMisplacedTable(p *pass) {
	p.reportObjections(project.TablePlacement)
}
