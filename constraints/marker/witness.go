package marker

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
)

// Witness returns an environment in which m holds, regardless of the
// variables that it omits. ok is false if none was found.
func (m Marker) Witness() (env Environment, ok bool) {
	if m.IsEmpty() {
		return nil, false
	}
	s := witnessSearch{budget: budget{steps: stepsPerOperation}, env: Environment{}}
	if !s.find(m.node()) {
		return nil, false
	}
	return s.env, true
}

// witnessSearch is a depth-first search for a path to always. A variable
// is set only after the rest of the path has succeeded, so nothing needs undoing.
type witnessSearch struct {
	budget
	env Environment
}

func (s *witnessSearch) find(n *node) bool {
	if n.isLeaf() {
		return n == always
	}
	if !s.spend(1) {
		return false
	}
	switch n.slot {
	case pythonSlot:
		return s.findPython(n)
	case extraSlot:
		return s.findExtras(n, nil)
	case opaqueSlot:
		return false // the diagram is reduced, so the result depends on an answer that is unknown
	}
	return s.findString(n)
}

func (s *witnessSearch) findPython(n *node) bool {
	for i, r := range n.pythonList() {
		python := r.from
		if i == 0 {
			python = pythonBefore(n.bounds[0])
		}
		if s.find(r.child) {
			s.env[PythonFullVersion] = fullVersion(python)
			return true
		}
	}
	return false
}

// pythonBefore returns a version just below limit, which is a more useful example than 0.0.
func pythonBefore(limit constraints.Release) constraints.Release {
	python := limit
	switch {
	case limit[patch] > 0:
		python[patch] = 0
	case limit[minor] > 0:
		python[minor]--
	case limit[major] == 3:
		python = constraints.Release{major: 2, minor: 7}
	default:
		python[major]--
	}
	return python
}

// findString tries the most realistic values first: the well-known
// ones, then those that the marker lists, and then invented ones.
func (s *witnessSearch) findString(n *node) bool {
	variable := slotVariables[n.slot]
	try := func(value string) bool {
		if !s.spend(1) || !s.find(n.assume(n.slot, value)) {
			return false
		}
		s.env[variable] = value
		return true
	}
	wellKnown := suggest.MarkerValues(string(variable))
	if slices.ContainsFunc(wellKnown, try) || slices.ContainsFunc(n.values, try) {
		return true
	}
	return s.inventValue(n.defaultChild(n.slot), n.slot, "", try)
}

// inventValue builds candidates from the literals of the yes-or-no questions about a variable.
// substrings holds the literals that the value must contain so far, each after a "-".
func (s *witnessSearch) inventValue(n *node, variable slot, substrings string, try func(string) bool) bool {
	if n == never || !s.spend(1) {
		return false
	}
	if n.slot != variable {
		if substrings != "" && try(substrings[1:]) {
			return true
		}
		// These prefixes sort high, low and very low, to get past ordering tests.
		return try("other"+substrings) || try("0"+substrings) || try("#"+substrings)
	}
	substringsIfYes := substrings
	if n.relation == contains {
		substringsIfYes += "-" + n.literal
	} else if bound := strings.TrimSuffix(n.literal, ".*"); try(bound) || try(bound+".0.1") { // on it, and just above
		return true
	}
	return s.inventValue(n.children[noEdge], variable, substrings, try) ||
		s.inventValue(n.children[yesEdge], variable, substringsIfYes, try)
}

// findExtras prefers to leave each extra unselected. extras are those selected so far.
func (s *witnessSearch) findExtras(n *node, extras []string) bool {
	if n == always {
		s.env[Extra] = strings.Join(extras, ",")
		return true
	}
	if n.slot != extraSlot || !s.spend(1) {
		return false
	}
	return s.findExtras(n.children[noEdge], extras) || s.findExtras(n.children[yesEdge], append(extras, n.literal))
}
