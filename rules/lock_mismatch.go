package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var lockMismatch = Rule{
	Name:     "lock-mismatch",
	Severity: Warning,
	Summary:  "The lock's hash matches, but what it holds does not.",
	Why: `A bad merge can keep the hash of one side and the versions of the other. Poetry then calls the lock fresh.
An extra that the locked package lacks installs nothing, and is often a misspelling or was dropped upstream.`,
	Bad:    poetryExample + "alpha = \"^1\"\n" + lockExample + "2.0" + lockExampleEnd,
	Good:   poetryExample + "alpha = \"^1\"\n" + lockExample + "1.4" + lockExampleEnd,
	traits: trait.Declare(trait.Set{JudgesLock: true, ReadsOtherFiles: true}),
	run:    runLockMismatch,
}

func runLockMismatch(p *pass) {
	p.reportObjections(project.LockedPackages)
}
