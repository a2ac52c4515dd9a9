package marker

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
)

// node returns the diagram of c under PEP 508, or nil if installers disagree on it or cannot evaluate it.
func (c Comparison) node(b *budget) (*node, error) {
	if c.Variable == "" {
		return nil, nil
	}
	// On the left, a value is a version and no specifier, so a wildcard or a pre-release does not turn around.
	forward, turned := c.Forward()
	if c.Reversed && turned && c.Variable.isVersion() && !isRelease(c.Value) {
		_, err := forward.node(b)
		return nil, err
	}
	c = forward
	if slotOf(c.Variable) == pythonSlot {
		return c.pythonNode()
	}
	// "<" is "not >=" and "<=" is "not >", so that opposite comparisons ask the same question and exclude each other.
	opposite, isNegation := c.Operator.negates()
	if !isNegation {
		return c.positiveNode(), nil
	}
	c.Operator = opposite
	if n := c.positiveNode(); n != nil {
		return b.without(always, n), nil
	}
	return nil, nil
}

func (op Operator) isMembership() bool { return op == In || op == NotIn }

// negates returns the operator that op is taken to be the negation of.
func (op Operator) negates() (_ Operator, ok bool) {
	switch op {
	case NotIn:
		return In, true
	case "!=":
		return "==", true
	case "<":
		return ">=", true
	case "<=":
		return ">", true
	}
	return "", false
}

// isVersion reports whether installers compare the values of v as versions.
func (v Variable) isVersion() bool {
	return slotOf(v) == pythonSlot || v == PlatformRelease || v == ImplementationVersion
}

// isRelease reports whether text is only numbers with dots between them.
func isRelease(text string) bool {
	for number := range strings.SplitSeq(text, ".") {
		if number == "" || strings.Trim(number, "0123456789") != "" {
			return false
		}
	}
	return true
}

// specifier parses the operator and the value as one clause of PEP 440.
func (c Comparison) specifier() (_ constraints.Constraint, ok bool) {
	parsed, err := constraints.Parse(string(c.Operator)+" "+c.Value, constraints.PEP440)
	return parsed, err == nil && !strings.Contains(c.Value, ",")
}

// positiveNode is node for a variable other than Python's version, and an operator that negates no other.
func (c Comparison) positiveNode() *node {
	s := slotOf(c.Variable)
	ask := func(r relation) *node { return whenTrue(question{slot: s, relation: r, literal: c.Value}) }
	isEquality := c.Operator == "==" || c.Operator == "==="
	switch {
	case s == extraSlot && isEquality && c.Value != "":
		return whenTrue(question{slot: s, relation: selected, literal: pkgname.Normalize(c.Value)})
	case s == extraSlot, c.Reversed && c.Operator != In:
		return nil
	case c.Reversed:
		return ask(contains)
	case c.Operator == In:
		if known := suggest.MarkerValues(string(c.Variable)); known != nil {
			return oneOf(s, valuesWithin(c.Value, known))
		}
		return ask(within)
	}
	comparesVersions := c.Variable.isVersion() && c.Operator != "==="
	if comparesVersions {
		_, comparesVersions = c.specifier()
	}
	switch {
	case !comparesVersions && isEquality:
		return oneOf(s, constraints.Strings(c.Value))
	case !comparesVersions:
		return nil
	case isEquality && isRelease(c.Value):
		return oneOf(s, spellingsOf(c.Value))
	case isEquality:
		return ask(matches)
	case c.Operator == ">=":
		return ask(atLeast)
	case c.Operator == ">":
		return ask(above)
	}
	return ask(compatible)
}

// splitList splits the right side of "in", which by convention is a list of values.
func splitList(values string) []string {
	return strings.FieldsFunc(values, func(r rune) bool { return r == ' ' || r == ',' || r == '|' })
}

// valuesWithin returns the real values that are substrings of a list: its words, and known ones as "linux" in "linux2".
func valuesWithin(list string, known []string) constraints.StringSet {
	isOutside := func(value string) bool { return !strings.Contains(list, value) }
	return constraints.Strings(append(splitList(list), slices.DeleteFunc(known, isOutside)...)...)
}

// spellingsOf returns a release as it is written, and the equal ones of up to three numbers.
func spellingsOf(release string) constraints.StringSet {
	spellings := []string{release}
	for strings.HasSuffix(release, ".0") {
		release = strings.TrimSuffix(release, ".0")
	}
	for ; strings.Count(release, ".") < 3; release += ".0" {
		spellings = append(spellings, release)
	}
	return constraints.Strings(spellings...)
}

// pythonNode is node for Python's version.
func (c Comparison) pythonNode() (*node, error) {
	segments := 3
	if c.Variable == PythonVersion {
		segments = 2
	}
	if c.Reversed {
		return nil, nil
	}
	versions, known := c.pythons(segments)
	if known {
		return ForReleases(versions.Releases(segments)...).node(), nil
	}
	// Poetry makes sense of the most values, such as ">= '3.9,<4'". What it cannot parse is no version for any tool.
	lenient := strings.Replace(string(c.Operator), "===", "==", 1) + c.Value
	if c.Operator.isMembership() {
		lenient = strings.Join(splitList(c.Value), "||")
	}
	if _, err := constraints.Parse(lenient, constraints.Poetry); err != nil {
		reason := fmt.Sprintf("%.40q is not a Python version", c.Value)
		return nil, &constraints.SyntaxError{Offset: c.ValueStart, Reason: reason}
	}
	return nil, nil
}

// pythons returns the versions that a forward comparison allows, for a variable with so many numbers.
func (c Comparison) pythons(segments int) (versions constraints.Set, known bool) {
	isWhole := func(value string) bool { return isRelease(value) && strings.Count(value, ".") == segments-1 }
	if !c.Operator.isMembership() {
		parsed, ok := c.specifier()
		return parsed.Set(), ok && (c.Operator != "===" || isWhole(c.Value))
	}
	var clauses []string
	for _, word := range splitList(c.Value) {
		if !isWhole(word) {
			return versions, false
		}
		clauses = append(clauses, word)
		// "3.10.12" contains "3.10.1". That "3.10" contains "3.1" is ignored, because nothing installs on that.
		if shorter := word[:len(word)-1]; segments == 3 && isWhole(shorter) {
			clauses = append(clauses, shorter)
		}
	}
	parsed, err := constraints.Parse(strings.Join(clauses, "|"), constraints.Poetry)
	if c.Operator == NotIn {
		return parsed.Set().Complement(), err == nil
	}
	return parsed.Set(), err == nil
}
