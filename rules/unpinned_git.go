package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var unpinnedGit = Rule{
	Name:     "unpinned-git",
	Severity: Warning,
	Policy:   true,
	Summary:  "A git dependency follows a branch.",
	Why: `Each time the project is locked, or installed without a lock file, it may get different code. A tag or a
commit does not change.`,
	Bad:  poetryExample + "alpha = { git = \"https://example.com/alpha.git\" }\n",
	Good: poetryExample + "alpha = { git = \"https://example.com/alpha.git\", tag = \"v1.2\" }\n",
	run:  runUnpinnedGit,
}

func runUnpinnedGit(p *pass) {
	for e := range p.Entries() {
		if e.Origin != manifest.Git || e.Invalid {
			continue
		}
		branch := "the default branch"
		if references := e.Location.References; references != nil {
			reference := references[0].Value
			if tomltree.Of(e).Get("branch") == nil && !isUsualBranchName(reference) {
				continue
			}
			branch = "the branch " + redact.Quote(reference)
		}
		p.report(e.Location.Span, e, Finding{
			Message: fmt.Sprintf("%s follows %s, so its code can change at any time", e.Name.Value, branch),
			Help:    "pin it to a tag or a commit",
		})
	}
}

func isUsualBranchName(reference string) bool {
	return slices.Contains([]string{"main", "master", "develop", "dev", "trunk", "HEAD"}, reference)
}
