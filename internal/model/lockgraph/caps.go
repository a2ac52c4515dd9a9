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
		if !versions.HasUpperBound() || !versions.Allows(locked.Version) || !includes(c.When) {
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
	members := map[*lockfile.Package]bool{}
	for _, start := range g.Starts() {
		members[start.Locked] = true
	}
	for _, l := range g.linksInto(locked) {
		overrides := g.OverridesOf(l)
		for _, rule := range slices.Concat(overrides, g.rulesFor(l, false)) {
			add(Cap{Rule: rule, Constraint: rule.Constraint, When: rule.When.And(g.appliesOn(l))}, rule.Versions)
		}
		// A start has the constraint of a member too.
		if isRepeat := l.From != nil && members[l.From.Package]; !isRepeat && overrides == nil {
			add(Cap{Link: l, Constraint: l.Constraint, When: g.appliesOn(l)}, l.Versions)
		}
	}
	return caps
}

// HiddenCapsNote tells a user what [Graph.HasHiddenCaps] means.
const HiddenCapsNote = "A package that needs it may cap it, because the lock file does not record those constraints."

// HasHiddenCaps reports whether a package has a dependent whose constraint the lock file does not record.
func (g *Graph) HasHiddenCaps(locked *lockfile.Package) bool {
	for _, l := range g.linksInto(locked) {
		if g.Lock.PinsNeeds && l.Constraint == "" && l.Location == "" && g.OverridesOf(l) == nil {
			return true
		}
	}
	return false
}

func (g *Graph) linksInto(locked *lockfile.Package) []*Link {
	var links []*Link
	for _, n := range g.Nodes(locked) {
		links = append(links, n.Into...)
	}
	return links
}

// OverridesOf returns the rules that take the place of a link's constraint. Those for its dependent alone win.
func (g *Graph) OverridesOf(l *Link) []*Rule {
	var dependent *lockfile.Package
	if l.From != nil {
		dependent = l.From.Package
	} else if l.List.Kind != lockfile.Group {
		dependent = l.Start.Locked
	}
	var general, scoped []*Rule
	for _, rule := range g.rulesFor(l, true) {
		switch {
		case rule.Dependent == "":
			general = append(general, rule)
		case dependent == nil || dependent.Name != rule.Dependent:
		case rule.DependentVersion.IsZero() || rule.DependentVersion.Compare(dependent.Version) == 0:
			scoped = append(scoped, rule)
		}
	}
	if scoped != nil {
		return scoped
	}
	return general
}

// rulesFor returns the overrides or the constraints on a link's package that hold somewhere that the link does.
func (g *Graph) rulesFor(l *Link, overrides bool) []*Rule {
	var rules []*Rule
	for i, rule := range g.Rules {
		if rule.Package == l.Package && rule.Overrides == overrides && !rule.When.And(l.When).IsEmpty() {
			rules = append(rules, &g.Rules[i])
		}
	}
	return rules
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
