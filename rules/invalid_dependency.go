package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidDependency = Rule{
	Name:     "invalid-dependency",
	Severity: Error,
	Summary:  "An entry of the wrong shape.",
	Why: `Poetry refuses a value of the wrong type, an unknown key and keys that exclude each other. A name with a
dot needs quotes, or TOML reads it as a table. A list for python, which early Poetry accepted, is read as
the union of its items.`,
	Fix:  `Safe: a list for python becomes one string with "||".`,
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
	return safeFix("write python = "+union.Text, union)
}
