package marker

import (
	"cmp"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// relation is the kind of test that a question applies to its variable.
// All but multiway are yes-or-no questions.
type relation uint8

// multiway must be first: a variable's listed values are tested before any other question about it.
const (
	multiway   relation = iota // one edge for each Python range or string value
	contains                   // literal in variable
	within                     // variable in literal
	matches                    // variable == literal, for a wildcard or a version with a suffix
	atLeast                    // variable >= literal
	above                      // variable > literal
	compatible                 // variable ~= literal
	selected                   // the extra named by literal is selected
	opaque                     // literal is a whole comparison that cannot be evaluated
)

// question is the test that one node of the diagram applies.
type question struct {
	slot     slot
	relation relation
	literal  string
}

// compare defines the order of the diagram.
func (q question) compare(other question) int {
	if q.slot != other.slot {
		return cmp.Compare(q.slot, other.slot)
	}
	return cmp.Or(cmp.Compare(q.relation, other.relation), strings.Compare(q.literal, other.literal))
}

// answer evaluates a yes-or-no question for a value. As PEP 508 specifies,
// it compares versions if both sides are versions, and strings otherwise.
func (q question) answer(value string) bool {
	switch q.relation {
	case contains:
		return strings.Contains(value, q.literal)
	case within:
		return strings.Contains(q.literal, value)
	}
	version, versionErr := constraints.ParseVersion(value, constraints.PEP440)
	specifier, specifierErr := constraints.Parse(string(q.operator(true))+q.literal, constraints.PEP440)
	switch {
	case versionErr == nil && specifierErr == nil:
		return specifier.Set().Allows(version)
	case q.relation == atLeast:
		return value >= q.literal
	case q.relation == above:
		return value > q.literal
	}
	return false
}

var relationOperators = [...]struct{ yes, no Operator }{
	contains:   {yes: In, no: NotIn},
	within:     {yes: In, no: NotIn},
	matches:    {yes: "==", no: "!="},
	atLeast:    {yes: ">=", no: "<"},
	above:      {yes: ">", no: "<="},
	compatible: {yes: "~="}, // PEP 508 cannot negate it
	selected:   {yes: "==", no: "!="},
}

// operator returns the operator that expresses one answer to q.
func (q question) operator(answer bool) Operator {
	if answer {
		return relationOperators[q.relation].yes
	}
	return relationOperators[q.relation].no
}
