package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var unpublishableConstraint = Rule{
	Name:     "unpublishable-constraint",
	Severity: Warning,
	Summary:  `A main dependency's "||" is copied into the wheel's metadata.`,
	Why: `Poetry copies the constraint unchanged, and pip and uv reject a package with such a requirement. Only
alternatives that overlap are merged into one range; "^1 || ^2" is not.`,
	Fix:    "Unsafe: replaces the alternatives with one range and exclusions, if wildcards can express that.",
	Bad:    packageExample + "alpha = \"^1 || ^3\"\n",
	Good:   packageExample + "alpha = \">=1,<4,!=2.*\"\n",
	traits: trait.Declare(trait.Set{FixMayChange: trait.Versions}),
	run:    runUnpublishableConstraint,
}

func runUnpublishableConstraint(p *pass) {
	p.reportObjections(project.WheelMetadata)
}
