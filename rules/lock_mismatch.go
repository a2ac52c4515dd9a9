package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var lockMismatch = Rule{
	Name:     "lock-mismatch",
	Severity: Warning,
	Summary:  "The lock file was made from this manifest, but its versions do not match it.",
	Why: `A bad merge can keep the hash or the requirements from one branch and the versions from the other. Poetry
then considers the lock file up to date. uv 0.13 rejects a wrong version, so there that is an error. For Poetry,
the rule also reports an extra that the locked package does not have. That installs nothing, and is usually a
typo or an extra that was removed upstream.`,
	Bad:    poetryExample + "alpha = \"^1\"\n" + lockExample + "2.0" + lockExampleEnd,
	Good:   poetryExample + "alpha = \"^1\"\n" + lockExample + "1.4" + lockExampleEnd,
	traits: trait.Declare(trait.Set{JudgesLock: true, ReadsOtherFiles: true}),
	run:    runLockMismatch,
}

func runLockMismatch(p *pass) {
	p.reportObjections(project.LockedPackages)
}
