package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

var upperBound = Rule{
	Name:     "upper-bound",
	Severity: Warning,
	Policy:   true,
	Summary:  "A library's dependency has an upper bound.",
	Why: `Users of the library cannot override the bound, so it blocks their upgrades until the library makes a new
release.`,
	Bad:  packageExample + "alpha = \"^1.2\"\n",
	Good: packageExample + "alpha = \">=1.2\"\n",
	run:  runUpperBound,
}

func runUpperBound(p *pass) {
	for e, group := range p.OwnEntries() {
		if !group.IsPublished() || !p.Versions(e).HasUpperBound() || !p.IsPackage() {
			continue
		}
		p.report(project.SpanOf(e), e, Finding{
			Message: fmt.Sprintf("%s puts an upper bound on %s for everyone who uses this package",
				redact.Quote(e.Version.Value), e.Name.Value),
			Help: `use ">=", and "!=" for releases that are known to be broken`,
		})
	}
}
