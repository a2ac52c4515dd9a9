package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

var ambiguousGitReference = Rule{
	Name:     "ambiguous-git-reference",
	Severity: Warning,
	Summary:  "A git dependency has more than one of branch, tag and rev.",
	Why: `Poetry uses branch first, then tag, then rev, and ignores the others. A dependency that looks pinned to a
commit may actually follow a branch. uv rejects such a source, so there it is an error.`,
	Bad: poetryExample + "alpha = { git = \"https://example.com/alpha.git\", branch = \"main\", rev = " +
		"\"1a2b3c4\" }\n",
	Good: poetryExample + "alpha = { git = \"https://example.com/alpha.git\", rev = \"1a2b3c4\" }\n",
	run:  runAmbiguousGitReference,
}

func runAmbiguousGitReference(p *pass) {
	p.reportObjections(project.GitReferences)
}
