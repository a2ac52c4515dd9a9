package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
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
	for address := range addresses(p) {
		if !address.IsRepository || address.entry != nil && address.entry.Invalid {
			continue
		}
		branch := "the default branch"
		if reference := address.Reference; reference.IsSet() {
			key := tomltree.Of(reference) // a reference in a URL has no key
			if isBranch := key != nil && key.Key == "branch"; !isBranch && !isUsualBranchName(reference.Value) {
				continue
			}
			branch = "the branch " + redact.Quote(reference.Value)
		}
		p.report(address.Span, nil, Finding{
			Dependency: address.Dependency,
			Message:    fmt.Sprintf("%s follows %s, so its code can change at any time", address.Owner, branch),
			Help:       "pin it to a tag or a commit",
		})
	}
}

func isUsualBranchName(reference string) bool {
	return slices.Contains([]string{"main", "master", "develop", "dev", "trunk", "HEAD"}, reference)
}
