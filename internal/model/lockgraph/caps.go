package lockgraph

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
)

// Cap is a constraint with an upper bound, which keeps a package from being upgraded beyond it.
type Cap struct {
	// Either a Link or a Rule has the constraint.
	Link       *Link
	Rule       *Rule
	Constraint string
	When       marker.Marker

	// newer is what the constraint allows above the locked version.
	newer constraints.Set
}

// capKey is equal for the caps of one dependent, which has a node for each set of its extras.
type capKey struct {
	dependent  *lockfile.Package
	project    string
	list       lockfile.List
	rule       *Rule
	constraint string
}

func (c Cap) key() capKey {
	key := capKey{rule: c.Rule, constraint: c.Constraint}
	switch {
	case c.Link == nil:
	case c.Link.From != nil:
		key.dependent = c.Link.From.Package
	default:
		key.project = c.Link.Start.Project()
		key.list = c.Link.List
	}
	return key
}

// Caps returns every cap on a package that applies in some environment of interest. Those
// of all projects count, because they share the lock file. See [Tightest].
func (g *Graph) Caps(locked *lockfile.Package, includes func(marker.Marker) bool) []Cap {
	if locked.Version.IsZero() {
		return nil
	}
	var caps []Cap
	positions := map[capKey]int{}
	above := constraints.Clause{Op: constraints.GreaterEqual, Version: locked.Version}.Set()
	add := func(c Cap, versions constraints.Set) {
		if !versions.HasUpperBound() || !includes(c.When) {
			return
		}
		if at, isKnown := positions[c.key()]; isKnown {
			caps[at].When = caps[at].When.Or(c.When)
			return
		}
		c.newer = versions.Intersect(above)
		positions[c.key()] = len(caps)
		caps = append(caps, c)
	}
	var installed marker.Marker
	for _, n := range g.Nodes(locked) {
		installed = installed.Or(n.When)
	}
	isOverridden := false
	for i, rule := range g.Rules {
		if rule.Package != locked.Name {
			continue
		}
		add(Cap{Rule: &g.Rules[i], Constraint: rule.Constraint, When: rule.When.And(installed)}, rule.Versions)
		isOverridden = isOverridden || rule.Overrides
	}
	if isOverridden {
		return caps
	}
	members := map[*lockfile.Package]bool{}
	for _, start := range g.Starts() {
		members[start.Locked] = true
	}
	for _, n := range g.Nodes(locked) {
		for _, l := range n.Into {
			if isRepeat := l.From != nil && members[l.From.Package]; isRepeat { // a start has the same constraint
				continue
			}
			add(Cap{Link: l, Constraint: l.Constraint, When: g.appliesOn(l)}, l.Versions)
		}
	}
	return caps
}

// appliesOn returns where a link is part of some chain.
func (g *Graph) appliesOn(l *Link) marker.Marker {
	if l.From == nil {
		return l.When.And(g.Scope)
	}
	return l.When.And(l.From.When)
}

// Tightest leaves out each cap that a lower one makes pointless wherever it applies.
func Tightest(caps []Cap) []Cap {
	// Very many dependents can have the same cap, so caps are compared by their different bounds.
	where := map[constraints.Set]marker.Marker{}
	var bounds []constraints.Set
	for _, c := range caps {
		if _, isKnown := where[c.newer]; !isKnown {
			bounds = append(bounds, c.newer)
		}
		where[c.newer] = where[c.newer].Or(c.When)
	}
	const maxCompared = 200
	compared := bounds[:min(len(bounds), maxCompared)]
	lower := map[constraints.Set]marker.Marker{}
	for _, bound := range bounds {
		for _, other := range compared {
			if other != bound && other.SubsetOf(bound) {
				lower[bound] = lower[bound].Or(where[other])
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(caps), func(c Cap) bool { return c.When.SubsetOf(lower[c.newer]) })
}
