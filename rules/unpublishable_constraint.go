package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

var unpublishableConstraint = Rule{
	Name:     "unpublishable-constraint",
	Severity: Warning,
	Summary:  `A package's main constraint reaches the wheel with "||".`,
	Why: `Poetry writes it into the metadata as it is, and pip and uv refuse a package with such a requirement.
Alternatives that touch, such as "^1 || ^2", become one range and are fine.`,
	Fix:  "Unsafe: the alternatives become one range with exclusions, where wildcards can say that.",
	Bad:  packageExample + "alpha = \"^1 || ^3\"\n",
	Good: packageExample + "alpha = \">=1,<4,!=2.*\"\n",
	run:  runUnpublishableConstraint,
}

func runUnpublishableConstraint(p *pass) {
	p.reportObjections(project.WheelMetadata)
}
