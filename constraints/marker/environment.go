package marker

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

// Environment assigns values to variables. The Python version goes in [PythonFullVersion],
// and [Extra] is a comma-separated list of the selected extras.
type Environment map[Variable]string

// Holds reports whether m holds in env. A missing variable counts as "", and a missing
// Python version as 0. A comparison that cannot be evaluated counts as false.
func (m Marker) Holds(env Environment) bool {
	n := m.node()
	if n.slot == pythonSlot {
		var python constraints.Release
		_, _ = fmt.Sscanf(env[PythonFullVersion], "%d.%d.%d", &python[major], &python[minor], &python[patch])
		i, found := slices.BinarySearchFunc(n.bounds, python, constraints.Release.Compare)
		if found {
			i++ // a bound belongs to the range that it starts
		}
		n = n.children[i]
	}
	for n.slot < extraSlot {
		n = n.assume(n.slot, env[slotVariables[n.slot]])
	}
	if n.slot == extraSlot {
		n = Marker{n}.WithExtras(strings.Split(env[Extra], ",")...).node()
	}
	for n.slot == opaqueSlot {
		n = n.children[noEdge]
	}
	return n == always
}

// Mentions reports whether m depends on a variable.
func (m Marker) Mentions(v Variable) bool { return m.node().asksAbout(slotOf(v)) }

// WithExtras returns what remains of m when exactly these extras are selected.
func (m Marker) WithExtras(extras ...string) Marker {
	if !m.node().asksAbout(extraSlot) {
		return m
	}
	memo := map[*node]*node{}
	var rewrite func(n *node) *node
	rewrite = func(n *node) *node {
		for n.slot == extraSlot {
			isThisExtra := func(extra string) bool { return pkgname.Normalize(extra) == n.literal }
			if slices.ContainsFunc(extras, isThisExtra) {
				n = n.children[yesEdge]
			} else {
				n = n.children[noEdge]
			}
		}
		if n.slot > extraSlot {
			return n
		}
		if memo[n] != nil {
			return memo[n]
		}
		if n.slot == pythonSlot {
			var builder pythonBuilder
			for from, child := range n.pythonRanges() {
				builder.add(from, rewrite(child))
			}
			return builder.node()
		}
		children := make([]*node, len(n.children))
		for i, child := range n.children {
			children[i] = rewrite(child)
		}
		memo[n] = n.withChildren(children)
		return memo[n]
	}
	return Marker{rewrite(m.node())}
}
