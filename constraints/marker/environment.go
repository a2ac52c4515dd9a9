package marker

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
)

// Environment gives values to variables. Python is [PythonFullVersion], and
// [Extra] lists the selected extras with commas between them.
type Environment map[Variable]string

// Holds reports whether m holds in env. A variable that env lacks is the empty
// text, or Python 0. A comparison that cannot be decided counts as false.
func (m Marker) Holds(env Environment) bool {
	n := m.node()
	if n.slot == pythonSlot {
		var python constraints.Release
		_, _ = fmt.Sscanf(env[PythonFullVersion], "%d.%d.%d", &python[0], &python[1], &python[2])
		i, found := slices.BinarySearchFunc(n.cuts, python, constraints.Release.Compare)
		if found {
			i++
		}
		n = n.children[i]
	}
	for n.slot < extraSlot {
		n = n.assume(n.slot, env[slots[n.slot]])
	}
	if n.slot == extraSlot {
		n = Marker{n}.WithExtras(strings.Split(env[Extra], ",")...).node()
	}
	for !n.isLeaf() {
		n = n.children[0]
	}
	return n == always
}

// Mentions reports whether a variable makes a difference to m.
func (m Marker) Mentions(v Variable) bool {
	target := slotOf(v)
	if n := m.node(); n.slot >= target {
		return n.slot == target
	}
	seen := map[*node]bool{}
	var reaches func(n *node) bool
	reaches = func(n *node) bool {
		if n.slot >= target || seen[n] {
			return n.slot == target
		}
		seen[n] = true
		return slices.ContainsFunc(n.children, reaches)
	}
	return reaches(m.node())
}

// WithExtras returns what is left of m once exactly these extras are selected.
func (m Marker) WithExtras(extras ...string) Marker {
	if m.node().isLeaf() {
		return m
	}
	done := map[*node]*node{}
	var rewrite func(n *node) *node
	rewrite = func(n *node) *node {
		for n.slot == extraSlot {
			if slices.ContainsFunc(extras, func(extra string) bool { return pkgname.Normalize(extra) == n.literal }) {
				n = n.children[1]
			} else {
				n = n.children[0]
			}
		}
		if n.slot > extraSlot {
			return n
		}
		if done[n] != nil {
			return done[n]
		}
		if n.slot == pythonSlot {
			var edges pythonEdges
			for from, child := range n.pythonRanges() {
				edges.add(from, rewrite(child))
			}
			return edges.node()
		}
		children := make([]*node, len(n.children))
		for i, child := range n.children {
			children[i] = rewrite(child)
		}
		done[n] = n.withChildren(children)
		return done[n]
	}
	return Marker{rewrite(m.node())}
}

// Witness returns an environment in which m holds, whatever the variables that
// it leaves out are. ok is false if none could be found.
func (m Marker) Witness() (env Environment, ok bool) {
	s := search{budget: budget{stepsPerOperation}, env: Environment{}}
	if !s.find(m.node()) {
		return nil, false
	}
	return s.env, true
}

type search struct {
	budget
	env Environment
}

func (s *search) find(n *node) bool {
	switch {
	case n.isLeaf() || !s.spend(1):
		return n == always
	case n.slot == pythonSlot:
		return s.findPython(n)
	case n.slot == opaqueSlot: // a reduced diagram depends on each question that it asks
		return false
	case n.slot == extraSlot:
		return s.findExtras(n, nil)
	}
	try := func(value string) bool {
		if !s.spend(1) || !s.find(n.assume(n.slot, value)) {
			return false
		}
		s.env[slots[n.slot]] = value
		return true
	}
	usual := suggest.MarkerValues(string(slots[n.slot]))
	if slices.ContainsFunc(usual, try) || slices.ContainsFunc(n.values, try) {
		return true
	}
	return s.findText(n.child(question{slot: n.slot}, -1), n.slot, "", try)
}

func (s *search) findPython(n *node) bool {
	for i, r := range n.pythonList() {
		python := r.from
		if i == 0 { // no lower end: the last minor version before the upper end is more telling than 0.0
			switch python = n.cuts[0]; {
			case python[2] > 0:
				python[2] = 0
			case python[1] > 0:
				python[1]--
			case python[0] == 3:
				python = constraints.Release{2, 7}
			default:
				python[0]--
			}
		}
		if s.find(r.child) {
			s.env[PythonFullVersion] = fmt.Sprintf("%d.%d.%d", python[0], python[1], python[2])
			return true
		}
	}
	return false
}

// findText makes up values from the literals that a path asks about.
func (s *search) findText(n *node, variable slot, substrings string, try func(string) bool) bool {
	if n == never || !s.spend(1) {
		return false
	}
	if n.slot != variable {
		return substrings != "" && try(substrings[1:]) || try("other"+substrings) || try("0"+substrings) || try("#"+substrings)
	}
	withLiteral := substrings
	if n.relation == contains {
		withLiteral += "-" + n.literal
	} else if try(n.literal) || try(n.literal+".0.1") {
		return true
	}
	return s.findText(n.children[0], variable, substrings, try) || s.findText(n.children[1], variable, withLiteral, try)
}

func (s *search) findExtras(n *node, extras []string) bool {
	if n.slot == extraSlot {
		return s.spend(1) && (s.findExtras(n.children[0], extras) || s.findExtras(n.children[1], append(extras, n.literal)))
	}
	if n == always {
		s.env[Extra] = strings.Join(extras, ",")
	}
	return n == always
}
