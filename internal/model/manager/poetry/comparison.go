package poetry

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// ReadComparison follows Poetry, which joins the operator and the value, and parses that as one of its constraints.
func (Manager) ReadComparison(c project.Comparison) project.Reading {
	switch {
	case c.Variable == "", c.Operator == marker.NotIn && !strings.Contains(c.Written, "not in"):
		return c.Unknown(project.Rejected)
	case strings.Contains(c.Written, `\"`): // it takes that for an escape
		return c.Unknown(project.Rejected)
	case project.IsReversed(c.Comparison):
		when, _ := c.Standard() // the meaning is clear, and older releases accept it
		return project.Reading{When: when, Flaw: project.Rejected}
	case c.Reversed:
		return readSubstring(c)
	case c.IsAboutPython():
		return readPython(c)
	case c.Variable == marker.PlatformRelease:
		return readRelease(c)
	case c.Variable == marker.Extra:
		return readExtra(c)
	}
	return readName(c)
}

// readSubstring reads "in" with the value on the left.
func readSubstring(c project.Comparison) project.Reading {
	switch {
	case c.Value == "", c.Variable == marker.Extra:
		return c.Unknown(project.Rejected)
	case c.IsAboutPython() && readPython(c).Flaw == project.Rejected: // it reads the value as if it were on the right
		return c.Unknown(project.Rejected)
	case strings.ContainsAny(c.Value, ",|"), strings.TrimSpace(c.Value) != c.Value:
		return c.Unknown(project.Misread)
	case c.IsAboutPython():
		return c.Unknown(0)
	}
	when, _ := c.Standard()
	return project.Reading{When: when}
}

// readPython reads a comparison of Python's version.
func readPython(c project.Comparison) project.Reading {
	parsed, err := constraints.Parse(versionConstraint(c), constraints.Poetry)
	if err != nil || failsToConvert(c) && c.IsAlone {
		return c.Unknown(project.Rejected)
	}
	numbers := 3
	if c.Variable == marker.PythonVersion {
		numbers = 2
	}
	when := marker.ForReleases(parsed.Set().Releases(numbers)...)
	standard, isStandard := c.Standard()
	switch {
	case strings.Contains(c.Value, "+"): // a local version
		return c.Unknown(project.Misread)
	case isStandard && !c.IsMembership() && !when.Equal(standard): // because of the zeros that it adds
		return c.Unknown(project.Misread)
	case !isStandard && (when.IsEmpty() || when.IsAlways() || !survivesMerging(c, parsed)):
		return c.Unknown(project.Misread)
	}
	return project.Reading{When: when}
}

// survivesMerging takes a comparison that only Poetry understands. It reports whether that keeps its
// meaning when Poetry merges it with others, for which it takes the value to be one version.
func survivesMerging(c project.Comparison, parsed constraints.Constraint) bool {
	if c.IsMembership() {
		return c.Variable == marker.PythonVersion && strings.Trim(c.Value, "0123456789., |") == ""
	}
	isLoose := func(clause constraints.Clause) bool {
		isBare := clause.Op == constraints.Bare && c.Operator != "=="
		return isBare || clause.Wildcard && !clause.Version.IsZero() && clause.Version.Precision() > 2
	}
	return !failsToConvert(c) && !slices.ContainsFunc(parsed.Clauses(), isLoose)
}

// readRelease reads a comparison of platform_release.
func readRelease(c project.Comparison) project.Reading {
	parsed, err := constraints.Parse(versionConstraint(c), constraints.Poetry)
	switch {
	case err != nil && (c.Operator == "===" || c.Operator == "~=" || !systemRelease().MatchString(c.Value)):
		return c.Unknown(project.Rejected)
	case c.IsMembership() && strings.ContainsAny(c.Value, "<>="): // a list has no operators
		return c.Unknown(project.Misread)
	case err != nil, c.IsMembership(), len(parsed.Clauses()) > 1:
		return c.Unknown(0)
	}
	when, _ := c.Standard()
	return project.Reading{When: when}
}

// systemRelease matches what Poetry accepts for platform_release besides versions, such as "5.4.0-generic".
var systemRelease = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*\d[\w.+, |<>=!-]*$`) })

// versionConstraint returns the text that Poetry parses for a comparison of versions.
func versionConstraint(c project.Comparison) string {
	if !c.IsMembership() {
		text := string(c.Operator) + c.Value
		if c.Variable == marker.PythonFullVersion {
			text += strings.Repeat(".0", max(2-strings.Count(c.Value, "."), 0))
		}
		return text
	}
	op, separator := "", " || "
	if c.Operator == marker.NotIn {
		op, separator = "!=", ","
	}
	versions := c.Words()
	if hasEmptyItem(c) {
		versions = append(versions, "")
	}
	for i, version := range versions {
		versions[i] = op + version
		if strings.Count(version, ".") < 2 {
			versions[i] += ".*"
		}
	}
	return strings.Join(versions, separator)
}

// hasEmptyItem reports whether the list after "in" is empty or has a separator at an end.
func hasEmptyItem(c project.Comparison) bool {
	list := strings.TrimLeft(c.Value, " ")
	return list == "" || strings.Trim(list, " ,|") != list
}

// failsToConvert reports whether Poetry cannot turn a comparison into a Python
// range. It rounds the value of "<=" and ">" up, which takes a single version.
func failsToConvert(c project.Comparison) bool {
	if c.Operator != "<=" && c.Operator != ">" {
		return false
	}
	_, err := constraints.ParseVersion(strings.TrimSpace(c.Value), constraints.PEP440)
	return err != nil
}

// readExtra accepts only equality with one name.
func readExtra(c project.Comparison) project.Reading {
	isOneName := pkgname.Valid(c.Value)
	isEquality := c.IsEquality() || c.Operator == "==="
	switch {
	case isOneName && (isEquality || c.IsMembership()):
		when, _ := c.EqualsAny([]string{c.Value})
		return project.Reading{When: when}
	case c.Value == "" && c.Operator != marker.NotIn:
		return c.Unknown(project.Misread)
	case c.Value == "", !c.IsMembership() && (!isEquality || strings.Contains(c.Value, " ")):
		return c.Unknown(project.Rejected)
	}
	return c.Unknown(project.Misread)
}

// readName reads a comparison of a variable whose values Poetry takes as text.
func readName(c project.Comparison) project.Reading {
	names := c.Words()
	switch {
	case c.Operator == marker.NotIn && hasEmptyItem(c): // it is never true
		return c.Unknown(project.Misread)
	case c.IsMembership():
		return oneOf(c, names)
	case strings.HasSuffix(c.Value, "|"), strings.HasSuffix(c.Value, ","):
		return c.Unknown(project.Rejected)
	case !c.IsEquality() && c.Operator != "===": // the operator becomes part of the name, so it is never true
		return c.Unknown(project.Misread)
	case c.Value == "":
		return c.Unknown(project.Misread)
	case !strings.ContainsAny(c.Value, ",|"):
		return oneOf(c, []string{strings.TrimSpace(c.Value)})
	}
	// The operator applies to the first name only, so "!= 'a|b'" and "== 'a,b'" are not what they seem.
	allowed, err := constraints.ParseStrings(string(c.Operator) + c.Value)
	listed, _ := allowed.Values()
	if err != nil || len(listed) != len(names) {
		return c.Unknown(project.Misread)
	}
	reading := oneOf(c, listed)
	reading.Flaw = project.Unportable
	return reading
}

func oneOf(c project.Comparison, names []string) project.Reading {
	if c.Variable == marker.ImplementationVersion { // as text, "3.10" is not "3.10.0"
		return c.Unknown(0)
	}
	when, _ := c.EqualsAny(names)
	return project.Reading{When: when}
}
