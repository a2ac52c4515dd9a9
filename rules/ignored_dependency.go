package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

var ignoredDependency = Rule{
	Name:     "ignored-dependency",
	Severity: Warning,
	Summary:  "The package manager does not install a dependency that the manifest lists.",
	Why: `Once [project] lists a requirement, [tool.poetry.dependencies] only adds details to the packages listed
there. Poetry silently ignores its other packages, and also [tool.poetry.extras]. The same applies to a
Poetry group that has the name of a group in [dependency-groups]. A python key has no effect in a group.

uv reads none of Poetry's tables. An entry that uv's exclude-dependencies removes is a note.`,
	Bad:  projectExample + "dependencies = [\"alpha>=1\"]\n\n[tool.poetry.dependencies]\nbeta = \"^2\"\n",
	Good: projectExample + "dependencies = [\"alpha>=1\", \"beta>=2,<3\"]\n",
	run:  runIgnoredDependency,
}

func runIgnoredDependency(p *pass) {
	p.reportObjections(project.IgnoredEntries)
}
