package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidTOML = Rule{
	Name:     "invalid-toml",
	Severity: Error,
	Summary:  "The file is not TOML that Python can read.",
	Why: `No tool can read the project until this is fixed. The finding names the cause: a syntax error, a duplicate
key, merge conflict markers, a curly quote, a no-break space, a byte-order mark, UTF-16 or a legacy
encoding. A file with a byte-order mark or in UTF-16 can still be decoded, so the other rules run too.
In a script, the rule also covers the comment lines that enclose the metadata.`,
	Fix:    "Safe: converts a file with a byte-order mark or in UTF-16 to plain UTF-8.",
	Bad:    poetryExample + "alpha = \"^1\"\nalpha = \"^2\"\n",
	Good:   poetryExample + "alpha = \"^2\"\n",
	traits: trait.Declare(trait.Set{FixesEncoding: true}),
	run:    runInvalidTOML,
}

func runInvalidTOML(p *pass) {
	p.reportProblems(manifest.BadTOML, fixEncoding)
}

func fixEncoding(p *pass, problem manifest.Problem) *Fix {
	encoding := p.Document.Encoding
	if encoding == nil || problem.Message != encoding.Message {
		return nil
	}
	return safeFix("convert the file to plain UTF-8", p.Document.Recode)
}
