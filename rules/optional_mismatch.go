package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var optionalMismatch = Rule{
	Name:     "optional-mismatch",
	Severity: Warning,
	Summary:  "An entry's optional flag and the extras disagree.",
	Why: `An optional entry that no extra lists is never installed. A required one that [tool.poetry.extras] lists
becomes optional in the wheel, so a plain install lacks it. And Poetry adds no test for the extra to an
entry in [project.optional-dependencies] whose marker already mentions extra, so that entry may be
installed for everyone.`,
	Fix: "Unsafe: the flag is made to follow the extras, or the missing test is added to the marker.",
	Bad: packageExample + "alpha = \"^1\"\n\n[tool.poetry.extras]\nfast = [\"alpha\"]\n",
	Good: packageExample + "alpha = { version = \"^1\", optional = true }\n\n[tool.poetry.extras]\n" +
		"fast = [\"alpha\"]\n",
	traits: trait.Declare(trait.Set{FixStage: trait.ArrangementStage}),
	run:    runOptionalMismatch,
}

func runOptionalMismatch(p *pass) {
	for _, objection := range p.Manager.Review(p.Project, project.OptionalFlags) {
		// Correcting a typo in an extra settles both findings, so one is enough.
		if objection.CausedBy == project.ExtraMembers && p.options.runs(&invalidExtra) {
			continue
		}
		p.reportObjection(objection)
	}
}
