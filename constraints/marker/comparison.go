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

// Comparison is one comparison of a variable with a quoted value, as it was written.
type Comparison struct {
	Variable Variable
	Operator Operator
	Value    string
	Reversed bool // the value is on the left
	// Start, End and ValueStart are byte offsets in the parsed text.
	Start, End, ValueStart int
}

// Forward returns the equivalent comparison with the variable on the left. ok is false if there is none.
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

// String formats the comparison in marker syntax.
func (c Comparison) String() string {
	if c.Reversed {
		return fmt.Sprintf("%s %s %s", quote(c.Value), c.Operator, c.Variable)
	}
	return fmt.Sprintf("%s %s %s", c.Variable, c.Operator, quote(c.Value))
}

// quote picks the quote character that value lacks, because markers have no escapes.
func quote(value string) string {
	if strings.Contains(value, "'") {
		return `"` + value + `"`
	}
	return "'" + value + "'"
}

// opaqueNode treats a comparison that cannot be evaluated as an independent yes-or-no question.
func opaqueNode(text string) *node {
	return whenTrue(question{slot: opaqueSlot, relation: opaque, literal: text})
}

// node returns the diagram of c. text is the comparison as it was written.
func (c Comparison) node(b *budget, text string) (*node, error) {
	c, forward := c.Forward()
	s := slotOf(c.Variable)
	negated := c.Operator == NotIn || c.Operator == "!="
	var n *node
	switch {
	case !forward:
		isSubstringTest := c.Operator != "~=" && s != pythonSlot && s != extraSlot
		if !isSubstringTest {
			return opaqueNode(text), nil
		}
		n = whenTrue(question{slot: s, relation: contains, literal: c.Value})
	case s == pythonSlot:
		return c.pythonNode()
	case c.Operator == In, c.Operator == NotIn:
		n = anyValue(b, s, splitList(c.Value))
	case c.Operator == "==", c.Operator == "===", c.Operator == "!=":
		n = anyValue(b, s, []string{c.Value})
	case s == extraSlot: // extras have no order
		return opaqueNode(text), nil
	default:
		var r relation
		r, negated = orderRelation(c.Operator)
		n = whenTrue(question{slot: s, relation: r, literal: c.Value})
	}
	if negated {
		return b.without(always, n), nil
	}
	return n, nil
}

// orderRelation translates <, <=, >, >= and ~=. It treats "<" as "not >=" and "<=" as
// "not >", so that opposite comparisons ask the same question and exclude each other.
func orderRelation(op Operator) (r relation, negated bool) {
	switch op {
	case ">=", "<":
		return atLeast, op == "<"
	case ">", "<=":
		return above, op == "<="
	}
	return compatible, false
}

// splitList splits the right side of "in", which by convention is a list of values.
func splitList(values string) []string {
	return strings.FieldsFunc(values, func(r rune) bool { return r == ' ' || r == ',' || r == '|' })
}

// anyValue returns the diagram that holds where a variable has one of the values.
// Several extras can be selected at once, so each extra is a separate question.
func anyValue(b *budget, s slot, values []string) *node {
	if s != extraSlot {
		return oneOf(s, constraints.Strings(values...))
	}
	n := never
	for _, value := range values {
		n = b.or(n, whenTrue(question{slot: s, relation: selected, literal: pkgname.Normalize(value)}))
	}
	return n
}

// pythonNode returns the diagram of a forward comparison of a Python version.
// It parses the comparison in the Poetry dialect, which has "||" for the values after "in".
func (c Comparison) pythonNode() (*node, error) {
	specifier := strings.Replace(string(c.Operator), "===", "==", 1) + c.Value
	if c.Operator == In || c.Operator == NotIn {
		versions := splitList(c.Value)
		for i, version := range versions {
			if strings.Count(version, ".") < 2 {
				versions[i] += ".*"
			}
		}
		specifier = strings.Join(versions, "||")
	}
	parsed, err := constraints.Parse(specifier, constraints.Poetry)
	if err != nil {
		reason := fmt.Sprintf("%.40q is not a Python version", c.Value)
		return nil, &constraints.SyntaxError{Offset: c.ValueStart, Reason: reason}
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
