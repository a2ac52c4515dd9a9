package uv

import (
	"regexp"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pyspace"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Rejects is true for "()" outside [project], and for a comma at the end of requires-python.
// uv repairs such a comma in a requirement. If it cannot parse [project], it asks the build backend.
func (Manager) Rejects(construct project.Construct) bool {
	return construct == project.TrailingPythonComma || construct == project.EmptyParentheses
}

// Tolerates is true for the specifiers that uv repairs in [project], for
// comparisons that it drops from a marker, and for line breaks and other white space in a requirement.
func (Manager) Tolerates(problem manifest.Problem) bool {
	switch problem.Kind {
	case manifest.BadMarker:
		return acceptsMarker(problem.At.Value)
	case manifest.BadRequirement:
		requirement := problem.At.Value
		return hasOnlyOddSpace(requirement) || tomltree.Of(problem.At).IsUnder("project") && isRepairable(requirement)
	}
	return false
}

// hasOnlyOddSpace reports whether unusual white space is the only mistake in a requirement.
func hasOnlyOddSpace(requirement string) bool {
	if _, found := pep508.OddSpace(requirement); !found || strings.ContainsFunc(requirement, pyspace.IsSeparator) {
		return false
	}
	parts, err := pep508.Split(pep508.PlainSpaces(requirement))
	if err == nil {
		_, err = constraints.Parse(parts.Specifier.Text, constraints.PEP440)
	}
	return err == nil && (!parts.HasMarker || acceptsMarker(parts.Marker.Text))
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

// lockFileVariable matches the variables that PEP 751 adds for lock files, which uv accepts in a manifest too.
var lockFileVariable = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\b(extras|dependency_groups)\b`)
})

// acceptsMarker reports whether uv reads a marker without an error.
func acceptsMarker(text string) bool {
	return project.AcceptsMarker(Manager{}, lockFileVariable().ReplaceAllString(text, string(marker.Extra)))
}
