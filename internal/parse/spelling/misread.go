package spelling

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// Intended detects a clause that Poetry interprets differently from how it reads, such as
// "<>1", which Poetry treats as "==1". It returns a constraint for what the author probably meant.
func Intended(c constraints.Clause) (spelling string, misread bool) {
	if c.Version.IsZero() || c.Op == constraints.Arbitrary {
		return "", false
	}
	version := c.Version.String()
	precision := c.Version.Precision()
	switch {
	case c.Op == constraints.Diamond:
		return "!=" + strings.TrimPrefix(c.String(), "<>"), true
	case c.Wildcard && c.Op == constraints.LessEqual:
		return "<" + c.Version.Next(precision).String(), true
	case c.Wildcard && c.Op == constraints.Greater:
		return ">=" + c.Version.Next(precision).String(), true
	case !c.Wildcard && !strings.HasSuffix(c.String(), version): // an uppercase suffix, which String does not normalize
		return string(c.Op) + version, true
	}
	return "", false
}

// Misread reports whether [Intended] flags any clause of c.
func Misread(c constraints.Constraint) bool {
	return slices.ContainsFunc(c.Clauses(), func(clause constraints.Clause) bool {
		_, misread := Intended(clause)
		return misread
	})
}
