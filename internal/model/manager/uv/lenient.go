package uv

import (
	"regexp"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Rejects is true only for a comma at the end of requires-python. uv repairs one in a requirement.
func (Manager) Rejects(construct project.Construct) bool {
	return construct == project.TrailingPythonComma
}

// Tolerates is true for the specifiers that uv repairs in [project], and for comparisons that it drops from a marker.
func (Manager) Tolerates(problem manifest.Problem) bool {
	switch problem.Kind {
	case manifest.BadMarker:
		return isSenselessMarker(problem.At.Value)
	case manifest.BadRequirement:
		return isInProjectTable(tomltree.Of(problem.At)) && isRepairable(problem.At.Value)
	}
	return false
}

func isInProjectTable(n *tomltree.Node) bool {
	for n.Parent.Parent != nil {
		n = n.Parent
	}
	return n.Key == "project"
}

type repair struct {
	pattern     *regexp.Regexp
	replacement string
}

// specifierRepairs are for the mistakes that old releases have, and which uv therefore accepts in any package.
var specifierRepairs = sync.OnceValue(func() []repair {
	return []repair{
		// Quotes around a version: ">='1'".
		{regexp.MustCompile(`['"]`), ""},
		// No comma between clauses: ">=1<2".
		{regexp.MustCompile(`(\d)([<>=~^!])`), "$1,$2"},
		// "!=~5.0" for "!=5.0.*".
		{regexp.MustCompile(`!=~([\d.]*\d)`), "!=$1.*"},
		// A wildcard after an ordering operator: ">=1.2.*".
		{regexp.MustCompile(`([<>]=?\s*[\d.]*\d)\.\*`), "$1"},
		// No dot before a wildcard: "!=3.0*".
		{regexp.MustCompile(`(\d)\*`), "$1.*"},
	}
})

func isRepairable(requirement string) bool {
	parts, err := pep508.Split(requirement)
	if err != nil {
		return false
	}
	specifier := parts.Specifier.Text
	for _, r := range specifierRepairs() {
		specifier = r.pattern.ReplaceAllString(specifier, r.replacement)
	}
	_, err = constraints.Parse(specifier, constraints.PEP440)
	return err == nil && specifier != parts.Specifier.Text
}

// senselessComparison matches a comparison of two quoted values, or of a Python version with any value.
var senselessComparison = sync.OnceValue(func() *regexp.Regexp {
	const value, python = `(?:'[^']*'|"[^"]*")`, `python(?:_full)?_version`
	const operator = `\s*(?:[=!~<>]=|[<>]|in|not\s+in)\s*`
	return regexp.MustCompile(`(?:` + value + `|` + python + `)` + operator + value + `|` + value + operator + python)
})

// isSenselessMarker takes a marker that cannot be parsed, and reports whether only such comparisons are the cause.
func isSenselessMarker(text string) bool {
	_, err := marker.Parse(senselessComparison().ReplaceAllString(text, "os_name == 'nt'"))
	return err == nil
}
