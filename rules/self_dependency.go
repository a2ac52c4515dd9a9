package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var selfDependency = Rule{
	Name:     "self-dependency",
	Severity: Error,
	Summary:  "The project depends on itself.",
	Why: `Poetry cannot lock a project that lists itself anywhere, not even as "demo[fast]" in an extra. With other
package managers that is a common way to combine extras, so there only the main dependencies are checked.
uv accepts it in any list, as long as the project's own version meets the constraint. On the same condition,
Poetry accepts a path dependency that requires the project.`,
	Bad:    projectExample + "dependencies = [\"demo>=1\", \"alpha>=1\"]\n",
	Good:   projectExample + "dependencies = [\"alpha>=1\"]\n",
	traits: trait.Declare(trait.Set{ReadsOtherFiles: true}),
	run:    runSelfDependency,
}

func runSelfDependency(p *pass) {
	p.reportObjections(project.SelfReferences)
	ownName := p.Package()
	if ownName == "" || p.Manager.Habits().AllowsSelfDependency {
		return
	}
	var lastReported manifest.Span // the entries of one array share their key, and get one finding
	for e := range p.Entries() {
		if e.Package != ownName || e.Name.Span == lastReported {
			continue
		}
		rejectedAnywhere := p.ManagerFor(e).Rejects(project.SelfReference)
		if !rejectedAnywhere && e.List.Table != manifest.ProjectDependencies {
			continue
		}
		lastReported = e.Name.Span
		help := "remove the entry, or rename the project if another package is meant"
		if rejectedAnywhere && e.Extras != nil {
			help = p.Manager.Name() + " cannot resolve the project's own extras; list their packages here instead"
		}
		p.report(e.Name.Span, e, Finding{
			Severity: p.severityFor(e),
			Message:  fmt.Sprintf("%s depends on itself, so it cannot be locked", p.Name.Value),
			Help:     help,
			Related:  p.related(p.Name.Span, "the project's own name"),
		})
	}
}
