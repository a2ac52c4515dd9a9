package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

var ambiguousGitReference = Rule{
	Name:     "ambiguous-git-reference",
	Severity: Warning,
	Summary:  "A git entry has more than one of branch, tag and rev.",
	Why: "Poetry uses branch, else tag, else rev, and drops the others. An entry that looks pinned may " +
		"follow a branch.",
	Bad: poetryExample + "alpha = { git = \"https://example.com/alpha.git\", branch = \"main\", rev = " +
		"\"1a2b3c4\" }\n",
	Good: poetryExample + "alpha = { git = \"https://example.com/alpha.git\", rev = \"1a2b3c4\" }\n",
	run:  runAmbiguousGitReference,
}

func runAmbiguousGitReference(p *pass) {
	p.reportObjections(project.GitReferences)
}
