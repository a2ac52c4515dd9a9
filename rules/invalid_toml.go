package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidTOML = Rule{
	Name:     "invalid-toml",
	Severity: Error,
	Summary:  "The file is not TOML that Python can read.",
	Why: `No tool can read any of the project until this is mended. The finding names the cause: bad syntax,
a duplicate key, merge markers, a curly quote, a no-break space, a byte-order mark, UTF-16 or a legacy
encoding. With a byte-order mark or UTF-16 the text is still certain, so the other rules run as well.`,
	Fix:    "Safe: a file with a byte-order mark or in UTF-16 is saved as plain UTF-8.",
	Bad:    poetryExample + "alpha = \"^1\"\nalpha = \"^2\"\n",
	Good:   poetryExample + "alpha = \"^2\"\n",
	traits: trait.Declare(trait.Set{FixesEncoding: true}),
	check: func(p *pass) {
		p.reportProblems(manifest.BadTOML, func(problem manifest.Problem) *Fix {
			if d := p.Document; d.Encoding != nil && problem.Message == d.Encoding.Message {
				return &Fix{Safe: true, Description: "save the file as plain UTF-8", Edits: []Edit{d.Recode}}
			}
			return nil
		})
	},
}
