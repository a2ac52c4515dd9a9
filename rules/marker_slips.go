package rules

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// markerSlip explains why a tool fails on a comparison.
type markerSlip struct {
	// cause follows "because".
	cause, help string
	// instead is a marker for the one plain reading, or "" if there is none.
	instead string
}

// diagnose takes a comparison that some tool rejects or misreads.
func diagnose(c project.Comparison) markerSlip {
	switch {
	case c.Variable == "":
		return markerSlip{
			cause: "it does not compare a variable with a value",
			help:  "put a variable on the left, and a value in quotes on the right",
		}
	case strings.Contains(c.Written, `\"`):
		return markerSlip{cause: "a backslash comes before the closing quote", help: "remove the backslash"}
	case project.IsReversed(c.Comparison):
		return diagnoseReversed(c)
	case c.Operator == marker.NotIn && !strings.Contains(c.Written, "not in"):
		return markerSlip{cause: `"not in" needs exactly one space`, help: "use one space", instead: c.String()}
	case c.Operator == "===":
		c.Operator = "=="
		return markerSlip{cause: `it does not support "===" there`, help: `use "=="`, instead: c.String()}
	case c.Variable == marker.Extra:
		return diagnoseExtra(c)
	case c.IsAboutVersion():
		return diagnoseVersion(c)
	}
	return diagnoseText(c)
}

func diagnoseReversed(c project.Comparison) markerSlip {
	slip := markerSlip{cause: "the value is on the left", help: "put the variable on the left"}
	forward, ok := c.Forward()
	if !ok {
		return slip
	}
	turned := project.Comparison{Comparison: forward, Written: forward.String()}
	if _, known := turned.Standard(); !known || turned.Operator == "===" {
		return diagnose(turned) // turning it around would not help
	}
	slip.instead = turned.Written
	return slip
}

func diagnoseExtra(c project.Comparison) markerSlip {
	slip := markerSlip{
		cause: `extra can only be compared with one name, by "==" or "!="`,
		help:  "test each extra by itself, as in extra == 'a' or extra == 'b'",
	}
	if !c.Reversed && (c.IsMembership() || c.IsEquality()) {
		slip.instead = eachOf(c, c.Words())
	}
	return slip
}

func diagnoseText(c project.Comparison) markerSlip {
	switch {
	case !c.IsEquality() && !c.IsMembership():
		return markerSlip{
			cause: fmt.Sprintf("%s is text, and %q is for versions", c.Variable, c.Operator),
			help:  `compare it with "==", "!=" or "in"`,
		}
	case c.Value == "":
		return markerSlip{cause: "the value is empty", help: "remove the comparison, or give it a value"}
	case !strings.ContainsAny(c.Value, ",|"), c.IsMembership() && !c.Reversed:
		return markerSlip{cause: "the value starts or ends with a space or a separator", help: "remove that"}
	}
	slip := markerSlip{
		cause: "one value cannot hold a list",
		help:  `write a comparison for each, joined by "or" or "and"`,
	}
	if c.IsEquality() {
		slip.instead = eachOf(c, listedNames(c))
	}
	return slip
}

// listedNames returns the names in a value such as 'darwin|linux'. After "!=", each may repeat that operator.
func listedNames(c project.Comparison) []string {
	names := c.Words()
	for i, name := range names {
		names[i] = strings.TrimPrefix(name, string(c.Operator))
		if names[i] == "" || strings.ContainsAny(names[i], "!=") {
			return nil
		}
	}
	return names
}

func diagnoseVersion(c project.Comparison) markerSlip {
	if c.IsMembership() {
		return diagnoseVersionList(c)
	}
	parsed, err := constraints.Parse(string(c.Operator)+c.Value, constraints.Poetry)
	if err != nil {
		return markerSlip{cause: "the value is not a version", help: `compare with numbers, as in '3.12', or use "in"`}
	}
	if len(parsed.Clauses()) > 1 {
		return markerSlip{
			cause:   "one value cannot hold several versions",
			help:    `write a comparison for each, joined by "and" or "or"`,
			instead: asComparisons(c.Variable, parsed),
		}
	}
	clause := parsed.Clauses()[0]
	slip := markerSlip{cause: "the value is not a plain version", help: "compare with numbers, as in '3.12'"}
	switch {
	case c.Variable == marker.ImplementationVersion && !clause.Wildcard && c.Operator != "~=":
		slip.cause = "it takes implementation_version as text"
		slip.help = "use python_full_version, if the version of the language is meant"
		return slip
	case clause.Wildcard && !c.IsEquality():
		slip.cause = fmt.Sprintf(`".*" cannot be used with %q`, c.Operator)
		slip.help = `remove the ".*"`
	case c.Operator == "~=" && clause.Version.Precision() == 1:
		slip.cause = `"~=" needs a version of at least two numbers`
		slip.help = `use ">=" and "<"`
	case c.Variable == marker.PythonFullVersion && clause.Version.Precision() < 3:
		slip.cause = `it adds ".0" to a python_full_version of fewer than three numbers`
		slip.help = "use python_version, or write three numbers"
		if !clause.Version.IsPrerelease() {
			c.Variable = marker.PythonVersion
		}
	}
	slip.instead = asComparisons(c.Variable, parsed)
	return slip
}

func diagnoseVersionList(c project.Comparison) markerSlip {
	slip := markerSlip{
		cause: fmt.Sprintf("%q takes whole values of %s, with single spaces between them", c.Operator, c.Variable),
		help:  `use "==" for each version, joined by "or"`,
	}
	if c.Reversed {
		slip.cause = "a version cannot be searched for text"
		return slip
	}
	versions := c.Words()
	for i, version := range versions {
		numbers := strings.Count(version, ".") + 1
		isPrefix := numbers == 1 || numbers == 2 && c.Variable != marker.PythonVersion
		if isPrefix && !strings.HasSuffix(version, "*") {
			versions[i] += ".*"
		}
	}
	slip.instead = eachOf(c, versions)
	return slip
}

// asComparisons writes a constraint on a variable as a marker, or returns "" if it allows nothing.
func asComparisons(variable marker.Variable, c constraints.Constraint) string {
	if c.Set().IsEmpty() {
		return ""
	}
	var alternatives []string
	for _, clauses := range c.Alternatives() {
		specifier, err := constraints.Parse(writeClauses(constraints.Join(clauses), pep440Clause), constraints.PEP440)
		if err != nil || len(specifier.Clauses()) == 0 {
			return ""
		}
		var comparisons []string
		for _, clause := range specifier.Clauses() {
			value := strings.TrimPrefix(clause.String(), string(clause.Op))
			comparison := marker.Comparison{Variable: variable, Operator: marker.Operator(clause.Op), Value: value}
			comparisons = append(comparisons, comparison.String())
		}
		alternatives = append(alternatives, strings.Join(comparisons, " and "))
	}
	return strings.Join(alternatives, " or ")
}

// eachOf writes one comparison for each value: any must be equal, or for "!=" and "not in" none.
func eachOf(c project.Comparison, values []string) string {
	each := marker.Comparison{Variable: c.Variable, Operator: "=="}
	joint := " or "
	if c.Operator == "!=" || c.Operator == marker.NotIn {
		each.Operator = "!="
		joint = " and "
	}
	comparisons := make([]string, len(values))
	for i, value := range values {
		each.Value = value
		comparisons[i] = each.String()
	}
	return strings.Join(comparisons, joint)
}

// inPlaceOf prepares a marker to replace one comparison of another. "or" binds less tightly than a neighboring "and".
func inPlaceOf(c project.Comparison, replacement string) string {
	if c.IsAlone || !strings.Contains(replacement, " or ") {
		return replacement
	}
	return "(" + replacement + ")"
}
