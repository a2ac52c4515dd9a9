package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/manifest"
)

var selfDependency = Rule{
	Name:     "self-dependency",
	Severity: Error,
	Summary:  "The project requires itself.",
	Why: `Poetry cannot lock a project that names itself in any list, not even as "demo[fast]" in an extra. For other
back ends that is a normal way to join extras, so there only the main list counts.`,
	Bad:  projectExample + "dependencies = [\"demo>=1\", \"alpha>=1\"]\n",
	Good: projectExample + "dependencies = [\"alpha>=1\"]\n",
	check: func(p *pass) {
		own := p.Package()
		var previous manifest.Span
		for e := range p.entries() {
			if e.Package != own || own == "" || e.Name.Span == previous || !p.poetryReads(e) && e.List.Table != manifest.ProjectDependencies {
				continue
			}
			previous = e.Name.Span
			f := Finding{
				Severity: p.refusal(e),
				Message:  fmt.Sprintf("%s depends on itself, so it cannot be locked", p.Name.Value),
				Help:     "remove the entry, or rename the project if another package is meant",
				Related:  p.related(p.Name.Span, "the project's own name"),
			}
			if p.poetryReads(nil) && e.Extras != nil {
				f.Help = "Poetry cannot follow a project's own extras; list their packages here instead"
			}
			p.report(e.Name.Span, e, f)
		}
	},
}
