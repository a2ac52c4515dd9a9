// Package rules finds what is wrong with a manifest.
//
// Each rule is one file with its documentation, its check and its fix. What only one
// package manager rejects is known to that manager, and the rule asks it.
// A rule that cannot prove its claim stays silent.
package rules

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

// Rule is one kind of finding, with its documentation.
type Rule struct {
	Name string
	// Severity is the usual level. Some findings have a lower one.
	Severity Severity
	// Policy means that the rule is off until selected.
	Policy bool
	// Summary says what the rule finds, and Why says why that matters.
	Summary, Why string
	// Fix says what its fix does, or is "".
	Fix string
	// Bad is a manifest with the finding, and Good the same without. A line
	// "-- NAME --" in them starts another file next to it.
	Bad, Good string

	run func(*pass)
	traits
}

// traits lets this module's own packages read what a rule declares, without exporting it.
type traits = trait.Handle

// all is in the order of the manual.
var all = [...]*Rule{
	&invalidTOML,
	&tomlVersion,
	&invalidConstraint,
	&invalidRequirement,
	&invalidMarker,
	&invalidDependency,
	&unsatisfiableConstraint,
	&conflictingConstraints,
	&selfDependency,
	&invalidExtra,
	&invalidGroup,
	&invalidSource,
	&invalidWorkspace,
	&invalidSetting,
	&brokenPath,
	&pythonMismatch,
	&unresolvable,
	&misplacedTable,
	&staleLock,
	&lockMismatch,
	&overlappingMarkers,
	&markerGap,
	&unreachableDependency,
	&pythonBoundary,
	&missingPythonRange,
	&unknownPlatform,
	&ambiguousConstraint,
	&duplicateDependency,
	&optionalMismatch,
	&ignoredDependency,
	&ignoredConstraint,
	&ignoredSetting,
	&unpublishableConstraint,
	&standardLibraryDependency,
	&uninstallableDependency,
	&ambiguousGitReference,
	&credentialsInURL,
	&insecureURL,
	&analysisLimit,
	&redundantConstraint,
	&redundantMarker,
	&unnormalizedConstraint,
	&deprecatedSyntax,
	&unusedSource,
	&unusedSuppression,
	&unboundedConstraint,
	&upperBound,
	&pythonCap,
	&calverCaret,
	&unpinnedGit,
	&localDependency,
}

// All returns every rule.
func All() []Rule {
	list := make([]Rule, len(all))
	for i, rule := range all {
		list[i] = *rule
	}
	return list
}

// Lookup returns a rule, or an error that suggests a name that is near.
func Lookup(name string) (Rule, error) {
	for _, rule := range all {
		if rule.Name == name {
			return *rule, nil
		}
	}
	if strings.EqualFold(name, SelectAll) {
		return Rule{}, fmt.Errorf("unknown rule %q; %q stands for every rule, but only in select and extend-select",
			name, SelectAll)
	}
	hint := cmp.Or(suggest.DidYouMean(name, namesOf(all[:])), `; "pylint-deps explain" lists the rules`)
	return Rule{}, fmt.Errorf("unknown rule %.60q%s", name, hint)
}

func namesOf(rules []*Rule) []string {
	names := make([]string, len(rules))
	for i, rule := range rules {
		names[i] = rule.Name
	}
	return names
}

// Most examples start with one of these.
const (
	poetryExample  = "[tool.poetry.dependencies]\npython = \"^3.10\"\n"
	packageExample = "[tool.poetry]\nname = \"demo\"\nversion = \"1.0\"\n\n" + poetryExample
	projectExample = "[project]\nname = \"demo\"\nrequires-python = \">=3.10\"\n"
	uvExample      = "[project]\nname = \"demo\"\nversion = \"1.0\"\nrequires-python = \">=3.10\"\n"
)
