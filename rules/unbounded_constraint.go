package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var unboundedConstraint = Rule{
	Name:     "unbounded-constraint",
	Severity: Warning,
	Policy:   true,
	Summary:  "A dependency has no lower bound.",
	Why:      `To avoid a conflict, a resolver may pick a release so old that the project has never been run with it.`,
	Bad:      poetryExample + "alpha = \"*\"\n",
	Good:     poetryExample + "alpha = \">=1.2\"\n",
	run:      runUnboundedConstraint,
}

func runUnboundedConstraint(p *pass) {
	reported := map[*manifest.Entry]bool{} // an entry has a dependency for each of its sources
	for _, d := range p.Dependencies {
		e := d.Entry
		isExempt := d.Enriches != nil || d.Origin.IsDirect() || !d.Group.Installs() || e.Package == p.Package()
		if isExempt || reported[e] || p.Versions(e).HasLowerBound() {
			continue
		}
		reported[e] = true
		p.report(project.SpanOf(e), e, Finding{
			Message: fmt.Sprintf("%s has no lower bound, so even its oldest release may be installed", e.Name.Value),
			Help:    `add ">=" with the oldest version that the project is tested with`,
		})
	}
}
