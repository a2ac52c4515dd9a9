package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var staleLock = Rule{
	Name:     "stale-lock",
	Severity: Error,
	Summary:  "poetry.lock or uv.lock is out of date or cannot be read.",
	Why: `"poetry install" stops with an error. The lock file contains a hash of the dependency tables, so any change
to their values makes it stale, even a space in a constraint. The finding names the dependencies that the
locked versions no longer satisfy, and the locked packages that rule out a new constraint or a new Python.
Lock files up to version 2.1 are checked.

"uv sync --locked" stops too. uv.lock has a copy of what each local package requires, and the finding names
what differs. Nothing is claimed about dynamic dependencies, or about settings such as exclude-newer and the
indexes, which flags and the user's own files can also set.

A lock file that cannot be read is reported at its own line. A missing one is not reported. One that is left over
from another tool, or inside a member of a workspace, is a warning.`,
	Bad:    poetryExample + "alpha = \"^2\"\n" + lockExample + "1.4" + lockExampleEnd,
	Good:   poetryExample + "alpha = \"^1\"\n" + lockExample + "1.4" + lockExampleEnd,
	traits: trait.Declare(trait.Set{JudgesLock: true, ReadsOtherFiles: true}),
	run:    runStaleLock,
}

// The examples put a version between these two.
const (
	lockExample    = "-- poetry.lock --\n[[package]]\nname = \"alpha\"\nversion = \""
	lockExampleEnd = "\"\n\n[metadata]\nlock-version = \"2.1\"\n" +
		"content-hash = \"cf5c99dee11ba1280d635e69dd43b501a8d90c90d300ae75479fb06b6b9b8668\"\n"
)

func runStaleLock(p *pass) {
	p.reportObjections(project.LockFreshness)
}
