// Package marker models PEP 508 environment markers as exact sets of environments.
//
// Python is a final release with three numbers, so the pre-releases of an
// interpreter are not told apart from it. Other variables are independent of
// each other unless a marker is intersected with [Plausible], and extra is a
// set, of which each name is in or out.
//
// Tests for substrings and for order, such as platform_release >= '20', are
// related to the values that a marker names but not to each other. So
// [Marker.IsEmpty] can miss that two of them contradict, while a
// [Marker.Witness] is always real. Every value is immutable.
package marker

import (
	"iter"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// Marker is a set of environments. The zero value holds in none.
//
// An operation that runs out of its work budget gives a marker that is
// [Marker.TooComplex], as does any operation on one. Nothing is claimed of such
// a marker: it is not empty, not equal to any other, and has no witness.
type Marker struct{ root *node }

// Always returns the marker that holds in every environment.
func Always() Marker { return Marker{always} }

// ForPythons returns the marker that holds on these versions of Python.
func ForPythons(versions constraints.Set) Marker {
	return ForReleases(versions.Releases(3)...)
}

// ForReleases returns the marker that starts and stops holding at these ascending versions of Python.
func ForReleases(flips ...constraints.Release) Marker {
	var edges pythonEdges
	child := never
	edges.add(constraints.Release{}, child)
	for _, flip := range flips {
		child = leaves[1-child.leaf]
		edges.add(flip, child)
	}
	return Marker{edges.node()}
}

// ForPlatforms returns the marker that holds where sys_platform is one of these.
func ForPlatforms(platforms constraints.StringSet) Marker {
	return Marker{oneOf(slotOf(SysPlatform), platforms)}
}

func (m Marker) node() *node {
	if m.root == nil {
		return never
	}
	return m.root
}

// TooComplex reports whether the work budget ran out while m was computed.
func (m Marker) TooComplex() bool { return m.root == unknown }

// IsEmpty reports whether m provably holds nowhere.
func (m Marker) IsEmpty() bool { return m.node() == never }

// IsAlways reports whether m provably holds everywhere.
func (m Marker) IsAlways() bool { return m.root == always }

// Equal reports whether both markers provably hold in the same environments.
func (m Marker) Equal(other Marker) bool { return !m.TooComplex() && equal(m.node(), other.node()) }

// SubsetOf reports whether other provably holds wherever m does.
func (m Marker) SubsetOf(other Marker) bool { return m.Without(other).IsEmpty() }

// And returns the marker that holds where both do.
func (m Marker) And(other Marker) Marker { return Marker{newBudget().and(m.node(), other.node())} }

// Or returns the marker that holds where either does.
func (m Marker) Or(other Marker) Marker { return Marker{newBudget().or(m.node(), other.node())} }

// Not returns the marker that holds where m does not.
func (m Marker) Not() Marker { return Always().Without(m) }

// Without returns the marker that holds where m does and other does not.
func (m Marker) Without(other Marker) Marker {
	return Marker{newBudget().without(m.node(), other.node())}
}

// AnyOf returns the marker that holds where at least one of the markers does.
func AnyOf(markers ...Marker) Marker {
	switch len(markers) {
	case 0:
		return Marker{}
	case 1:
		return markers[0]
	}
	half := len(markers) / 2
	return AnyOf(markers[:half]...).Or(AnyOf(markers[half:]...))
}

// Pythons returns the ascending versions at which m starts and stops holding
// in some environment. After an odd count it never stops.
func (m Marker) Pythons() []constraints.Release {
	var flips []constraints.Release
	for from, child := range m.node().pythonRanges() {
		if inside := len(flips)%2 == 1; inside != (child != never) {
			flips = append(flips, from)
		}
	}
	return flips
}

// ByPython yields, in ascending order, each range of Python in which m holds
// somewhere, with what m asks of the other variables there.
func (m Marker) ByPython() iter.Seq2[Marker, Marker] {
	return func(yield func(pythons, rest Marker) bool) {
		ranges := m.node().pythonList()
		for i, r := range ranges {
			flips := []constraints.Release{r.from}
			if i+1 < len(ranges) {
				flips = append(flips, ranges[i+1].from)
			}
			if r.child != never && !yield(ForReleases(flips...), Marker{r.child}) {
				return
			}
		}
	}
}

// OnAnyPython returns the marker that holds where m does on at least one Python.
func (m Marker) OnAnyPython() Marker {
	var markers []Marker
	for _, child := range m.node().pythonRanges() {
		markers = append(markers, Marker{child})
	}
	return AnyOf(markers...)
}

// Given returns a marker that agrees with m on the Pythons of supported and
// draws no line outside them, which makes it shorter to read.
func (m Marker) Given(supported Marker) Marker {
	flips := supported.Pythons()
	inside := m.And(ForReleases(flips...))
	if inside.TooComplex() {
		return m
	}
	var edges pythonEdges
	ranges := inside.node().pythonList()
	for i, r := range ranges {
		for len(flips) > 1 && flips[1].Compare(r.from) <= 0 {
			flips = flips[2:]
		}
		if len(flips) == 0 || i+1 < len(ranges) && ranges[i+1].from.Compare(flips[0]) <= 0 {
			continue
		}
		if len(edges.children) == 0 {
			r.from = constraints.Release{}
		}
		edges.add(r.from, r.child)
	}
	if len(edges.children) == 0 {
		return m
	}
	return Marker{edges.node()}
}
