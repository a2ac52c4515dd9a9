package constraints

import (
	"slices"
	"strings"
)

// StringSet is a finite set of strings, or the complement of one. The zero value is empty.
type StringSet struct {
	values  []string // sorted, without duplicates
	negated bool     // the set contains every string except the values
}

// Strings returns the set of exactly these values.
func Strings(values ...string) StringSet {
	return StringSet{values: slices.Compact(slices.Sorted(slices.Values(values)))}
}

// ParseStrings parses a constraint such as "linux|darwin" or "!=win32,!=darwin",
// as used by Poetry's platform key. Any error is a [*SyntaxError].
func ParseStrings(text string) (StringSet, error) {
	if err := checkLength(text); err != nil {
		return StringSet{}, err
	}
	all := StringSet{negated: true}
	if text == "*" {
		return all, nil
	}
	s := scanner{text: text}
	var union StringSet
	alternative := all
	for {
		s.skipSpace()
		negated := s.accept("!=")
		if !negated {
			s.acceptAny("===", "==", "=")
		}
		s.skipSpace()
		value := s.while(func(c byte) bool { return !isSpace(c) && c != ',' && c != '|' })
		if value == "" {
			return StringSet{}, errorAt(s.pos, "a name is missing")
		}
		alternative = alternative.Intersect(StringSet{values: []string{value}, negated: negated})
		s.skipSpace()
		switch {
		case s.done():
			return union.Union(alternative), nil
		case s.acceptAny("||", "|"):
			union = union.Union(alternative)
			alternative = all
		case !s.accept(","):
			return StringSet{}, errorAt(s.pos, `separate names with "|" (or) or "," (and)`)
		}
	}
}

// Values returns the sorted strings that s lists. If negated is true, s contains every string except those.
func (s StringSet) Values() (values []string, negated bool) { return s.values, s.negated }

// Allows reports whether s contains value.
func (s StringSet) Allows(value string) bool {
	_, found := slices.BinarySearch(s.values, value)
	return found != s.negated
}

// IsEmpty reports whether s contains no string.
func (s StringSet) IsEmpty() bool { return len(s.values) == 0 && !s.negated }

// Complement returns the strings that are not in s.
func (s StringSet) Complement() StringSet { return StringSet{values: s.values, negated: !s.negated} }

// Intersect returns the strings that are in both sets.
func (s StringSet) Intersect(other StringSet) StringSet {
	result := StringSet{negated: s.negated && other.negated}
	// Merge the two sorted lists, so that the result is sorted too.
	a, b := s.values, other.values
	for len(a) > 0 || len(b) > 0 {
		listedInA := len(b) == 0 || len(a) > 0 && a[0] <= b[0]
		listedInB := len(a) == 0 || len(b) > 0 && b[0] <= a[0]
		var value string
		if listedInA {
			value = a[0]
			a = a[1:]
		}
		if listedInB {
			value = b[0]
			b = b[1:]
		}
		inBoth := listedInA != s.negated && listedInB != other.negated
		if inBoth != result.negated {
			result.values = append(result.values, value)
		}
	}
	return result
}

// Union returns the strings that are in either set.
func (s StringSet) Union(other StringSet) StringSet {
	return s.Complement().Intersect(other.Complement()).Complement()
}

// String formats the set in the syntax of [ParseStrings]. The empty set is "".
func (s StringSet) String() string {
	switch {
	case !s.negated:
		return strings.Join(s.values, "|")
	case len(s.values) == 0:
		return "*"
	}
	return "!=" + strings.Join(s.values, ",!=")
}
