package spelling

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// Intended returns the spelling of what a clause of the Poetry dialect looks
// like it means, if Poetry reads it otherwise.
func Intended(c constraints.Clause) (spelling string, misread bool) {
	if c.Version.IsZero() || c.Op == constraints.Arbitrary {
		return "", false
	}
	version, precision := c.Version.String(), c.Version.Precision()
	switch {
	case c.Op == constraints.Diamond:
		return "!=" + strings.TrimPrefix(c.String(), "<>"), true
	case c.Op == constraints.Compatible && (precision == 1 || precision > 3):
		return ">=" + version + ",<" + c.Version.Next(max(precision-1, 1)).String(), true
	case c.Wildcard && c.Op == constraints.LessEqual:
		return "<" + c.Version.Next(precision).String(), true
	case c.Wildcard && c.Op == constraints.Greater:
		return ">=" + c.Version.Next(precision).String(), true
	case !c.Wildcard && !strings.HasSuffix(c.String(), version): // a suffix in capitals
		return string(c.Op) + version, true
	}
	return "", false
}

// Misread reports whether Poetry reads some clause of c unlike its look.
func Misread(c constraints.Constraint) bool {
	return slices.ContainsFunc(c.Clauses(), func(clause constraints.Clause) bool {
		_, misread := Intended(clause)
		return misread
	})
}
