package marker

import (
	"fmt"
	"strings"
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
