package lockgraph

import (
	"slices"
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
	const maxDigits = 18 // so that no number overflows
	segment, digits := 0, 0
	for _, c := range []byte(text) {
		switch {
		case '0' <= c && c <= '9' && digits < maxDigits:
			r[segment] = 10*r[segment] + uint64(c-'0')
			digits++
		case c == '.' && digits > 0 && segment < len(r)-1:
			segment++
			digits = 0
		default:
			return r, false
		}
	}
	return r, digits > 0
}
