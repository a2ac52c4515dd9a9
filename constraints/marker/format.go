package marker

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// String formats m as a PEP 508 marker, which is "" if m always holds. Anything that a marker
// of reasonable length cannot express is put in angle brackets, so that it fails to parse.
func (m Marker) String() string {
	terms, ok := m.terms()
	switch {
	case !ok:
		return "<too complex to write>"
	case len(terms) == 0:
		return "python_version < '0'"
	}
	alternatives := make([]string, len(terms))
	for i, t := range terms {
		alternatives[i] = t.format()
	}
	return strings.Join(alternatives, " or ")
}

func (t term) format() string {
	var parts []string
	for _, c := range t {
		part := c.format()
		values, negated := c.values.Values()
		containsOr := len(values) > 1 && !negated
		if containsOr && len(t) > 1 {
			part = "(" + part + ")"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " and ")
}

func (c condition) format() string {
	switch {
	case c.slot == pythonSlot:
		return c.formatPythons()
	case c.relation == multiway:
		return c.formatValues()
	case c.relation == opaque && c.holds:
		return c.literal
	case c.relation == opaque:
		return "<not " + c.literal + ">"
	}
	comparison := Comparison{Variable: slotVariables[c.slot], Value: c.literal, Reversed: c.relation == contains}
	if c.relation == compatible && !c.holds {
		comparison.Operator = "~="
		return "<not " + comparison.String() + ">"
	}
	comparison.Operator = c.operator(c.holds)
	return comparison.String()
}

func (c condition) formatValues() string {
	values, negated := c.values.Values()
	comparison := Comparison{Variable: slotVariables[c.slot], Operator: "=="}
	separator := " or "
	if negated {
		comparison.Operator = "!="
		separator = " and "
	}
	parts := make([]string, len(values))
	for i, value := range values {
		comparison.Value = value
		parts[i] = comparison.String()
	}
	return strings.Join(parts, separator)
}

func (c condition) formatPythons() string {
	nextMinor := constraints.Release{major: c.from[major], minor: c.from[minor] + 1}
	if c.from[patch] == 0 && c.to == nextMinor {
		return fmt.Sprintf("python_version == '%s'", c.from)
	}
	switch {
	case isUnbounded(c.from):
		return formatPythonBound("<", c.to)
	case isUnbounded(c.to):
		return formatPythonBound(">=", c.from)
	}
	return formatPythonBound(">=", c.from) + " and " + formatPythonBound("<", c.to)
}

// formatPythonBound uses python_full_version only if the bound needs three segments.
func formatPythonBound(op Operator, bound constraints.Release) string {
	variable := PythonVersion
	if bound[patch] != 0 {
		variable = PythonFullVersion
	}
	return string(variable) + " " + string(op) + " '" + bound.String() + "'"
}
