package marker

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// Describe says in plain English where m holds, such as "Python 3.10 on win32".
func (m Marker) Describe() string {
	const maxPhrases = 3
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
	for _, t := range terms[:min(len(terms), maxPhrases)] {
		phrases = append(phrases, t.describe())
	}
	if len(terms) > maxPhrases {
		phrases = append(phrases, "elsewhere")
	}
	// Without a comma, "A on B or C" would be ambiguous.
	isCompound := func(p string) bool { return strings.Contains(p, " on ") || strings.Contains(p, " with ") }
	if slices.ContainsFunc(phrases, isCompound) {
		return strings.Join(phrases, ", or ")
	}
	return strings.Join(phrases, " or ")
}

func (t term) describe() string {
	var text, previousPreposition string
	for _, c := range t {
		preposition, phrase := c.describe()
		switch {
		case text == "" && preposition == "with":
			text = "installs with " + phrase
		case text == "":
			text = phrase
		case preposition == previousPreposition:
			text += " and " + phrase
		default:
			text += " " + preposition + " " + phrase
		}
		previousPreposition = preposition
	}
	return text
}

// describe returns a phrase, and the preposition that joins it to the previous phrase.
func (c condition) describe() (preposition, phrase string) {
	switch {
	case c.slot == pythonSlot:
		return "", "Python " + describePythons(c.from, c.to)
	case c.relation == selected && c.holds:
		return "with", "the extra " + c.literal
	case c.relation == selected:
		return "with", "no extra " + c.literal
	case c.relation != multiway:
		return "with", c.format()
	}
	values, negated := c.values.Values()
	preposition, noun := describeVariable(slotVariables[c.slot])
	switch {
	case negated:
		return preposition, "any " + noun + " except " + strings.Join(values, " or ")
	case preposition == "with":
		return preposition, noun + " " + strings.Join(values, " or ")
	}
	return preposition, strings.Join(values, " or ")
}

func describeVariable(v Variable) (preposition, noun string) {
	switch v {
	case SysPlatform, PlatformSystem, OSName:
		return "on", "platform"
	case PlatformMachine:
		return "on", "processor"
	case ImplementationName, PlatformPythonImplementation:
		return "under", "interpreter"
	}
	return "with", string(v)
}

// describePythons names the last version that is included, although to is exclusive.
// It treats "<4" as no limit and 2.7 as the last Python 2, as users do.
func describePythons(from, to constraints.Release) string {
	python27 := constraints.Release{major: 2, minor: 7}
	python4 := constraints.Release{major: 4}
	switch {
	case isUnbounded(to), to == python4 && from[major] == 3:
		return from.String() + " and later"
	case isUnbounded(from):
		return "before " + to.String()
	case to[patch] > 0:
		last := to
		last[patch]--
		if from == last {
			return fullVersion(from)
		}
		return fullVersion(from) + " to " + fullVersion(last)
	case from == python27 && to == constraints.Release{major: 3}:
		return "2.7"
	case to[minor] == 0:
		return fmt.Sprintf("%s to %d.x", from, to[major]-1)
	}
	last := to
	last[minor]--
	switch {
	case from == last:
		return from.String()
	case from[patch] > 0:
		return fmt.Sprintf("%s to %s.x", from, last)
	}
	return from.String() + " to " + last.String()
}

// fullVersion formats a release with three segments, even if the patch is zero.
func fullVersion(r constraints.Release) string {
	return fmt.Sprintf("%d.%d.%d", r[major], r[minor], r[patch])
}
