package marker

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

// Operator is the operator of a comparison: a version operator such as "<=", [In] or [NotIn].
type Operator string

// The operators that are words.
const (
	In    Operator = "in"
	NotIn Operator = "not in"
)

// Comparison is one written comparison of a variable with a quoted value.
type Comparison struct {
	Variable Variable
	Operator Operator
	Value    string
	Reversed bool // the value stands on the left
	// Start, End and ValueStart are offsets in the text that was parsed.
	Start, End, ValueStart int
}

// Forward returns the comparison with the variable on the left, if it can be turned round.
func (c Comparison) Forward() (_ Comparison, ok bool) {
	if !c.Reversed {
		return c, true
	}
	switch c.Operator {
	case In, NotIn, "~=":
		return c, false
	case "<", "<=":
		c.Operator = ">" + c.Operator[1:]
	case ">", ">=":
		c.Operator = "<" + c.Operator[1:]
	}
	c.Reversed = false
	return c, true
}

// String writes the comparison as in a marker.
func (c Comparison) String() string {
	if c.Reversed {
		return fmt.Sprintf("%s %s %s", quote(c.Value), c.Operator, c.Variable)
	}
	return fmt.Sprintf("%s %s %s", c.Variable, c.Operator, quote(c.Value))
}

func quote(value string) string {
	if strings.Contains(value, "'") {
		return `"` + value + `"`
	}
	return "'" + value + "'"
}

func opaque(text string) *node {
	return yesOrNo(question{opaqueSlot, undecided, text}, never, always)
}

func (c Comparison) node(b *budget, text string) (*node, error) {
	c, forward := c.Forward()
	isPython := c.Variable == PythonVersion || c.Variable == PythonFullVersion
	negated := c.Operator == NotIn || c.Operator == "!="
	s := slotOf(c.Variable)
	var n *node
	switch {
	case !forward && (isPython || s == extraSlot || c.Operator == "~="):
		return opaque(text), nil
	case !forward:
		n = yesOrNo(question{s, contains, c.Value}, never, always)
	case isPython:
		return c.pythonNode()
	case c.Operator == In, c.Operator == NotIn:
		n = anyValue(b, s, listed(c.Value))
	case negated, c.Operator == "==", c.Operator == "===":
		n = anyValue(b, s, []string{c.Value})
	case s == extraSlot:
		return opaque(text), nil
	default:
		relations := map[Operator]relation{">=": atLeast, "<": atLeast, ">": above, "<=": above, "~=": compatible}
		n, negated = yesOrNo(question{s, relations[c.Operator], c.Value}, never, always), c.Operator[0] == '<'
	}
	if negated {
		return b.without(always, n), nil
	}
	return n, nil
}

// listed splits the right side of "in", which by custom is a list of values.
func listed(values string) []string {
	return strings.FieldsFunc(values, func(r rune) bool { return r == ' ' || r == ',' || r == '|' })
}

func anyValue(b *budget, s slot, values []string) *node {
	if s != extraSlot {
		return oneOf(s, constraints.Strings(values...))
	}
	n := never
	for _, value := range values {
		n = b.or(n, yesOrNo(question{s, selected, pkgname.Normalize(value)}, never, always))
	}
	return n
}

func (c Comparison) pythonNode() (*node, error) {
	specifier := strings.Replace(string(c.Operator), "===", "==", 1) + c.Value
	if c.Operator == In || c.Operator == NotIn {
		versions := listed(c.Value)
		for i, version := range versions {
			if strings.Count(version, ".") < 2 {
				versions[i] += ".*"
			}
		}
		specifier = strings.Join(versions, "||")
	}
	parsed, err := constraints.Parse(specifier, constraints.Poetry)
	if err != nil {
		return nil, &constraints.SyntaxError{Offset: c.ValueStart, Reason: fmt.Sprintf("%.40q is not a version of Python", c.Value)}
	}
	set := parsed.Set()
	if c.Operator == NotIn {
		set = set.Complement()
	}
	segments := 3
	if c.Variable == PythonVersion {
		segments = 2
	}
	return ForReleases(set.Releases(segments)...).node(), nil
}
