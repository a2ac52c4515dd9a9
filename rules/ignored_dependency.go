package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

var ignoredDependency = Rule{
	Name:     "ignored-dependency",
	Severity: Warning,
	Summary:  "A package is only in Poetry's table, while a standard list holds that group.",
	Why: `Once [project] lists a requirement, Poetry's main table only adds detail to packages that are listed there.
Its other packages are silently left out, and so is [tool.poetry.extras]. The same holds for a Poetry group
beside the [dependency-groups] group of its name.`,
	Bad:  projectExample + "dependencies = [\"alpha>=1\"]\n\n[tool.poetry.dependencies]\nbeta = \"^2\"\n",
	Good: projectExample + "dependencies = [\"alpha>=1\", \"beta>=2,<3\"]\n",
	run:  runIgnoredDependency,
}

func runIgnoredDependency(p *pass) {
	p.reportObjections(project.IgnoredEntries)
}
