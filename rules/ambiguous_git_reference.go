package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var ambiguousGitReference = Rule{
	Name:     "ambiguous-git-reference",
	Severity: Warning,
	Summary:  "A git entry has more than one of branch, tag and rev.",
	Why:      "Poetry uses branch, else tag, else rev, and drops the others. An entry that looks pinned may follow a branch.",
	Bad:      poetryExample + "alpha = { git = \"https://example.com/alpha.git\", branch = \"main\", rev = \"1a2b3c4\" }\n",
	Good:     poetryExample + "alpha = { git = \"https://example.com/alpha.git\", rev = \"1a2b3c4\" }\n",
	check: func(p *pass) {
		for e := range p.entries() {
			if e.Origin != manifest.Git || len(e.Location.References) < 2 {
				continue
			}
			used, dropped := e.Location.References[0], e.Location.References[1]
			p.report(dropped.Span, e, Finding{
				Message: fmt.Sprintf("Poetry follows the %s %s for %s, and ignores this %s", tomltree.Of(used).Key, redact.Quote(used.Value), e.Name.Value, tomltree.Of(dropped).Key),
				Help:    "keep only one of branch, tag and rev",
				Related: p.related(used.Span, "this one wins"),
			})
		}
	},
}
