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
	for e := range p.OwnEntries() {
		if e.Origin != manifest.Index || e.Package == p.Package() || p.Versions(e).HasLowerBound() {
			continue
		}
		p.report(project.SpanOf(e), e, Finding{
			Message: fmt.Sprintf("%s has no lower bound, so even its oldest release may be installed", e.Name.Value),
			Help:    `add ">=" with the oldest version that the project is tested with`,
		})
	}
}
