package lockgraph

import (
	"slices"
	"strconv"
	"strings"
)

// plainlyAllows is true only if a constraint is bounds on final releases, such as ">=1.2,<2", and a release is
// within them. Most needs are like that, and parsing them all would take as long as reading the lock file.
func plainlyAllows(constraint string, locked release) bool {
	if constraint == "*" {
		return true
	}
	for clause := range strings.SplitSeq(constraint, ",") {
		text, isLower := strings.CutPrefix(clause, ">=")
		text, isUpper := strings.CutPrefix(text, "<")
		bound, isFinal := finalRelease(text)
		if !isFinal || isLower == isUpper || isUpper != (slices.Compare(locked[:], bound[:]) < 0) {
			return false
		}
	}
	return true
}

// release is the numbers of a version, filled up with zeros.
type release [4]uint64

func finalRelease(text string) (r release, isFinal bool) {
	for i := range r {
		digits, rest, hasMore := strings.Cut(text, ".")
		number, err := strconv.ParseUint(digits, 10, 64)
		r[i] = number
		text = rest
		if err != nil || !hasMore {
			return r, err == nil
		}
	}
	return r, false
}
