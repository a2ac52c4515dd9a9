package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var invalidWorkspace = Rule{
	Name:     "invalid-workspace",
	Severity: Error,
	Summary:  "uv cannot read a workspace, or a member is required without workspace = true.",
	Why: `Every uv command fails, in every member. A folder that "members" matches needs a pyproject.toml with a
[project] table, a name of its own, and no workspace of its own. Hidden folders, and folders with only files that
git ignores, are skipped. The root also gets a finding for each member whose own manifest has an error.`,
	Bad: uvExample + "dependencies = [\"beta\"]\n" + workspaceExample,
	Good: uvExample + "dependencies = [\"beta\"]\n\n[tool.uv.sources]\nbeta = { workspace = true }\n" +
		workspaceExample,
	traits: trait.Declare(trait.Set{ReadsOtherFiles: true}),
	run:    runInvalidWorkspace,
}

const (
	workspaceExample = "\n[tool.uv.workspace]\nmembers = [\"beta\"]\n" + betaExample
	betaExample      = "-- beta/pyproject.toml --\n[project]\nname = \"beta\"\nversion = \"1.0\"\n"
)

func runInvalidWorkspace(p *pass) {
	p.reportObjections(project.WorkspaceLayout)
}
