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
	Summary:  "A git dependency that follows a branch.",
	Why:      "Each new lock, and each install without one, may get other code. A tag or a commit stays the same.",
	Bad:      poetryExample + "alpha = { git = \"https://example.com/alpha.git\" }\n",
	Good:     poetryExample + "alpha = { git = \"https://example.com/alpha.git\", tag = \"v1.2\" }\n",
	check: func(p *pass) {
		for e := range p.entries() {
			if e.Origin != manifest.Git || e.Invalid {
				continue
			}
			branch := "the default branch"
			if references := e.Location.References; references != nil {
				usualBranch := slices.Contains([]string{"main", "master", "develop", "dev", "trunk", "HEAD"}, references[0].Value)
				if !usualBranch && tomltree.Of(e).Get("branch") == nil {
					continue
				}
				branch = "the branch " + redact.Quote(references[0].Value)
			}
			p.report(e.Location.Span, e, Finding{
				Message: fmt.Sprintf("%s follows %s, so its code can change unasked", e.Name.Value, branch),
				Help:    "name a tag or a commit",
			})
		}
	},
}
