package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidDependency = Rule{
	Name:     "invalid-dependency",
	Severity: Error,
	Summary:  "A dependency has the wrong type or invalid keys.",
	Why: `Poetry rejects values of the wrong type, unknown keys, and keys that cannot be used together. A name with a
dot needs quotes, or TOML reads it as a table. Early versions of Poetry accepted a list for python, which
meant any of its items.`,
	Fix:  `Safe: replaces a list for python with one string joined by "||".`,
	Bad:  poetryExample + "alpha = { versoin = \"^1\" }\n",
	Good: poetryExample + "alpha = { version = \"^1\" }\n",
	run:  runInvalidDependency,
}

func runInvalidDependency(p *pass) {
	p.reportProblems(manifest.BadDependency, fixPythonList)
}

// fixPythonList replaces a list for python with the union of its items, which the problem has as its value.
func fixPythonList(p *pass, problem manifest.Problem) *Fix {
	list := tomltree.Of(problem.At)
	isPythonList := list.Kind == tomltree.Array && problem.At.Span == list.Span && problem.At.Value != ""
	if !isPythonList || p.Document.HasComment(list.Span) {
		return nil
	}
	union := p.edit.ReplaceWithString(list, problem.At.Value)
	return safeFix("replace the list with python = "+union.Text, union)
}
