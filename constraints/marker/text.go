package marker

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// String writes m as a PEP 508 marker, which is "" if m always holds. What no
// marker of sensible length can say is put in angle brackets, which do not parse.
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
		var parts []string
		for _, c := range t {
			part := c.text()
			if values, negated := c.values.Values(); len(values) > 1 && !negated && len(t) > 1 {
				part = "(" + part + ")"
			}
			parts = append(parts, part)
		}
		alternatives[i] = strings.Join(parts, " and ")
	}
	return strings.Join(alternatives, " or ")
}

func (c condition) text() string {
	if c.slot == pythonSlot {
		return c.pythonText()
	}
	if c.relation == undecided || c.relation == compatible && !c.holds {
		text := c.literal
		if c.relation == compatible {
			text = Comparison{Variable: slots[c.slot], Operator: "~=", Value: c.literal}.String()
		}
		if c.holds {
			return text
		}
		return "<not " + text + ">"
	}
	comparison := Comparison{Variable: slots[c.slot], Value: c.literal, Reversed: c.relation == contains}
	if c.relation != branches {
		comparison.Operator = Operator(c.operator(c.holds))
		return comparison.String()
	}
	values, negated := c.values.Values()
	glue := " or "
	if comparison.Operator = "=="; negated {
		comparison.Operator, glue = "!=", " and "
	}
	parts := make([]string, len(values))
	for i, value := range values {
		comparison.Value = value
		parts[i] = comparison.String()
	}
	return strings.Join(parts, glue)
}

func (c condition) pythonText() string {
	var open constraints.Release
	if c.from[2] == 0 && c.to == (constraints.Release{c.from[0], c.from[1] + 1}) {
		return fmt.Sprintf("python_version == '%s'", c.from)
	}
	var parts []string
	for i, end := range [...]constraints.Release{c.from, c.to} {
		variable := PythonVersion
		if end[2] != 0 {
			variable = PythonFullVersion
		}
		if end != open {
			parts = append(parts, fmt.Sprintf("%s %s '%s'", variable, [...]string{">=", "<"}[i], end))
		}
	}
	return strings.Join(parts, " and ")
}

// Describe says in plain words where m holds, such as "Python 3.10 on win32".
func (m Marker) Describe() string {
	const most = 3
	terms, ok := m.terms()
	switch {
	case !ok:
		return "some environments"
	case len(terms) == 0:
		return "no environment"
	case len(terms[0]) == 0:
		return "every environment"
	}
	var phrases []string
	for _, t := range terms[:min(len(terms), most)] {
		phrases = append(phrases, t.describe())
	}
	if len(terms) > most {
		phrases = append(phrases, "elsewhere")
	}
	if slices.ContainsFunc(phrases, func(p string) bool { return strings.Contains(p, " on ") || strings.Contains(p, " with ") }) {
		return strings.Join(phrases, ", or ")
	}
	return strings.Join(phrases, " or ")
}

func (t term) describe() string {
	var text, previous string
	for _, c := range t {
		joint, phrase := c.describe()
		switch {
		case text == "" && joint == "with":
			text = "installs with " + phrase
		case text == "":
			text = phrase
		case joint == previous:
			text += " and " + phrase
		default:
			text += " " + joint + " " + phrase
		}
		previous = joint
	}
	return text
}

// describe returns a phrase, and the word that joins it to the one before.
func (c condition) describe() (joint, phrase string) {
	switch {
	case c.slot == pythonSlot:
		return "", "Python " + describePythons(c.from, c.to)
	case c.relation == selected && c.holds:
		return "with", "the extra " + c.literal
	case c.relation == selected:
		return "with", "no extra " + c.literal
	case c.relation != branches:
		return "with", c.text()
	}
	values, negated := c.values.Values()
	noun, joint := string(slots[c.slot]), "with"
	switch slots[c.slot] {
	case SysPlatform, PlatformSystem, OSName:
		noun, joint = "platform", "on"
	case PlatformMachine:
		noun, joint = "processor", "on"
	case ImplementationName, PlatformPythonImplementation:
		noun, joint = "interpreter", "under"
	}
	switch {
	case negated:
		return joint, "any " + noun + " but " + strings.Join(values, " and ")
	case joint == "with":
		return joint, noun + " " + strings.Join(values, " or ")
	}
	return joint, strings.Join(values, " or ")
}

func describePythons(from, to constraints.Release) string {
	var open constraints.Release
	python4 := constraints.Release{4}
	switch {
	case to == open, to == python4 && from[0] == 3:
		return from.String() + " and later"
	case from == open:
		return "before " + to.String()
	case to[2] > 0:
		first, last := fmt.Sprintf("%d.%d.%d", from[0], from[1], from[2]), fmt.Sprintf("%d.%d.%d", to[0], to[1], to[2]-1)
		if first == last {
			return first
		}
		return first + " to " + last
	case to[1] == 0 && from == constraints.Release{2, 7} && to[0] == 3:
		return "2.7"
	case to[1] == 0:
		return fmt.Sprintf("%s to %d.x", from, to[0]-1)
	}
	last := constraints.Release{to[0], to[1] - 1}
	switch {
	case from == last:
		return from.String()
	case from[2] > 0:
		return fmt.Sprintf("%s to %s.x", from, last)
	}
	return from.String() + " to " + last.String()
}
