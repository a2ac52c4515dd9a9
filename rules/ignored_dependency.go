package rules

import (
	"fmt"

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
	check: func(p *pass) {
		for i, e := range p.Ignored {
			if e.Invalid || i > 0 && p.Ignored[i-1].Name.Span == e.Name.Span {
				continue
			}
			list := "[project]"
			if group := project.GroupOf(e.List); group.Kind == project.Development {
				list = group.Name + " in [dependency-groups]"
			}
			p.report(e.Name.Span, e, Finding{
				Message: fmt.Sprintf("Poetry 2 does not install %s, because %s holds the list and lacks it", e.Name.Value, list),
				Help:    fmt.Sprintf("add it to %s, or remove it here", list),
			})
		}
		if p.PoetryExtras != nil && !p.poetryExtrasCount() {
			p.report(p.Document.Root.Get("tool", "poetry", "extras").Place(), nil, Finding{
				Message: "Poetry 2 ignores [tool.poetry.extras], because [project] lists requirements",
				Help:    "move the extras to [project.optional-dependencies]",
			})
		}
	},
}
