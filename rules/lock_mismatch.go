package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var lockMismatch = Rule{
	Name:     "lock-mismatch",
	Severity: Warning,
	Summary:  "The lock file passes as up to date, but its versions do not match the manifest.",
	Why: `A bad merge can keep the hash or the requirements from one branch and the versions from the other. Poetry
and uv then consider the lock file up to date. For Poetry, the rule also reports an extra that the locked package
does not have. That installs nothing, and is usually a typo or an extra that was removed upstream.`,
	Bad:    poetryExample + "alpha = \"^1\"\n" + lockExample + "2.0" + lockExampleEnd,
	Good:   poetryExample + "alpha = \"^1\"\n" + lockExample + "1.4" + lockExampleEnd,
	traits: trait.Declare(trait.Set{JudgesLock: true, ReadsOtherFiles: true}),
	run:    runLockMismatch,
}

func runLockMismatch(p *pass) {
	p.reportObjections(project.LockedPackages)
}
