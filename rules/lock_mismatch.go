package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var lockMismatch = Rule{
	Name:     "lock-mismatch",
	Severity: Warning,
	Summary:  "The lock file was made from this manifest, but does not have what it or its packages need.",
	Why: `A merge can keep one package from each branch, although the two do not fit together. Poetry checks only the
hash of the manifest, so it installs such a lock file as it is. The rule follows every need, and reports a package
that is missing, is at a version that its dependent does not allow, is not locked for a group or an environment
that needs it, is locked twice, or has the files of another version. The finding is at the entry that leads to the
package, and names the chain. uv rejects most such lock files, so there it is an error. What Poetry may have written
itself is a note: too few platforms, a release that a dependent's oldest Python cannot use, and wrong groups or
markers for a package that has several entries.

In uv.lock, it also reports an entry that has dropped out of the project's own dependencies.

Poetry does not notice when a package behind a path changes its requirements. That is a warning if the lock
file may now lack something, and a note otherwise.

For Poetry, the rule also reports an extra that the locked package does not have. That installs nothing, and is
usually a typo or an extra that was removed upstream.`,
	Bad:    poetryExample + "alpha = \"^1\"\n" + lockExample + "2.0" + lockExampleEnd,
	Good:   poetryExample + "alpha = \"^1\"\n" + lockExample + "1.4" + lockExampleEnd,
	traits: trait.Declare(trait.Set{JudgesLock: true, ReadsOtherFiles: true}),
	run:    runLockMismatch,
}

func runLockMismatch(p *pass) {
	p.reportObjections(project.LockedPackages)
}
