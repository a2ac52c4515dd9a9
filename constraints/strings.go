package constraints

import (
	"slices"
	"strings"
)

// StringSet is a finite set of strings, or all strings but a finite set. The zero value is empty.
type StringSet struct {
	values  []string // sorted, without repeats
	negated bool
}

// Strings returns the set of exactly these values.
func Strings(values ...string) StringSet {
	return StringSet{values: slices.Compact(slices.Sorted(slices.Values(values)))}
}

// ParseStrings reads a constraint such as "linux|darwin" or "!=win32,!=darwin",
// as in Poetry's platform key. An error is a [*SyntaxError].
func ParseStrings(text string) (StringSet, error) {
	if err := checkLength(text); err != nil {
		return StringSet{}, err
	}
	var union StringSet
	all := union.Complement()
	if text == "*" {
		return all, nil
	}
	s, current := scanner{text: text}, all
	for {
		s.skipSpace()
		negated := s.accept("!=")
		_ = negated || s.accept("===") || s.accept("==") || s.accept("=")
		s.skipSpace()
		value := s.while(func(c byte) bool { return !isSpace(c) && c != ',' && c != '|' })
		if value == "" {
			return StringSet{}, errorAt(s.pos, "a name is missing")
		}
		current = current.Intersect(StringSet{[]string{value}, negated})
		switch s.skipSpace(); {
		case s.done():
			return union.Union(current), nil
		case s.accept("||"), s.accept("|"):
			union, current = union.Union(current), all
		case !s.accept(","):
			return StringSet{}, errorAt(s.pos, `names are joined by "|" for or and "," for and`)
		}
	}
}

// Values returns the sorted strings that s names, and whether it holds all others instead of them.
func (s StringSet) Values() (values []string, negated bool) { return s.values, s.negated }

// Allows reports whether s holds value.
func (s StringSet) Allows(value string) bool {
	_, found := slices.BinarySearch(s.values, value)
	return found != s.negated
}

// IsEmpty reports whether s holds no string.
func (s StringSet) IsEmpty() bool { return len(s.values) == 0 && !s.negated }

// Complement returns the strings that s does not hold.
func (s StringSet) Complement() StringSet { return StringSet{s.values, !s.negated} }

// Intersect returns the strings that both sets hold.
func (s StringSet) Intersect(other StringSet) StringSet {
	result := StringSet{negated: s.negated && other.negated}
	for a, b := s.values, other.values; len(a)+len(b) > 0; {
		inA := len(b) == 0 || len(a) > 0 && a[0] <= b[0]
		inB := len(a) == 0 || len(b) > 0 && b[0] <= a[0]
		var value string
		if inA {
			value, a = a[0], a[1:]
		}
		if inB {
			value, b = b[0], b[1:]
		}
		if (inA != s.negated && inB != other.negated) != result.negated {
			result.values = append(result.values, value)
		}
	}
	return result
}

// Union returns the strings that either set holds.
func (s StringSet) Union(other StringSet) StringSet {
	return s.Complement().Intersect(other.Complement()).Complement()
}

// String writes the set as [ParseStrings] reads it. The empty set is "".
func (s StringSet) String() string {
	switch {
	case !s.negated:
		return strings.Join(s.values, "|")
	case len(s.values) == 0:
		return "*"
	}
	return "!=" + strings.Join(s.values, ",!=")
}
