package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var missingPythonRange = Rule{
	Name:     "missing-python-range",
	Severity: Warning,
	Summary:  "A Poetry project does not say which Python versions it supports.",
	Why: `Poetry then solves for Python 2.7 and for 3.4 and later, and so it does for python = "*". Any release that
needs a newer Python cannot be locked, which is true of almost all current ones. It is an error if a path
dependency needs one, and a note while poetry.lock is up to date.`,
	Bad:    "[tool.poetry.dependencies]\nalpha = \"^1\"\n",
	Good:   poetryExample + "alpha = \"^1\"\n",
	traits: trait.Declare(trait.Set{ReadsOtherFiles: true}),
	run:    runMissingPythonRange,
}

func runMissingPythonRange(p *pass) {
	p.reportObjections(project.MissingPythons)
}
