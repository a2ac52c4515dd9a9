// Package marker models PEP 508 environment markers as exact sets of environments.
//
// The Python version is a final release with three numbers, so a pre-release of
// an interpreter is treated like its final release. The other variables are
// independent of each other unless a marker is intersected with [Plausible].
// The extra variable is a set: each extra is either selected or not.
//
// Substring and ordering tests, such as platform_release >= '20', are evaluated
// against the values that a marker names, but not against each other. So
// [Marker.IsEmpty] can miss that two of them contradict each other, while a
// [Marker.Witness] always satisfies its marker. Every value is immutable.
package marker

import (
	"iter"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// Marker is a set of environments. The zero value is the empty set.
//
// An operation that exceeds its work budget returns a marker that is
// [Marker.TooComplex], and so does any operation on such a marker. Nothing is known
// about it: it is not empty, not equal to any marker, and has no witness.
type Marker struct{ root *node }

// Always returns the marker that holds in every environment.
func Always() Marker { return Marker{always} }

// ForPythons returns the marker that holds on these versions of Python.
func ForPythons(versions constraints.Set) Marker {
	return ForReleases(versions.Releases(3)...)
}

// ForReleases returns the marker that alternately starts and stops holding at these
// ascending Python versions. It is the inverse of [Marker.Pythons].
func ForReleases(flips ...constraints.Release) Marker {
	var builder pythonBuilder
	builder.add(constraints.Release{}, never)
	for i, flip := range flips {
		if i%2 == 0 {
			builder.add(flip, always)
		} else {
			builder.add(flip, never)
		}
	}
	return Marker{builder.node()}
}

// ForPlatforms returns the marker that holds where sys_platform is one of these.
func ForPlatforms(platforms constraints.StringSet) Marker {
	return Marker{oneOf(slotOf(SysPlatform), platforms)}
}

// Unknown returns a marker for a comparison that cannot be evaluated. It is
// neither empty nor always true, has no witness, and is written as text.
func Unknown(text string) Marker {
	return Marker{whenTrue(question{slot: opaqueSlot, relation: opaque, literal: text})}
}

// node returns the root of the diagram, also for the zero Marker.
func (m Marker) node() *node {
	if m.root == nil {
		return never
	}
	return m.root
}

// TooComplex reports whether the work budget ran out while m was computed.
func (m Marker) TooComplex() bool { return m.root == tooComplex }

// IsEmpty reports whether m provably holds nowhere.
func (m Marker) IsEmpty() bool { return m.node() == never }

// IsAlways reports whether m provably holds everywhere.
func (m Marker) IsAlways() bool { return m.root == always }

// Equal reports whether both markers provably hold in the same environments.
func (m Marker) Equal(other Marker) bool { return !m.TooComplex() && equal(m.node(), other.node()) }

// SubsetOf reports whether other provably holds wherever m does.
func (m Marker) SubsetOf(other Marker) bool { return m.Without(other).IsEmpty() }

// And returns the marker that holds where both do.
func (m Marker) And(other Marker) Marker {
	switch always { // most entries have no marker
	case m.root:
		return Marker{other.node()}
	case other.root:
		return Marker{m.node()}
	}
	return Marker{newBudget().and(m.node(), other.node())}
}

// Or returns the marker that holds where either does.
func (m Marker) Or(other Marker) Marker { return Marker{newBudget().or(m.node(), other.node())} }

// Not returns the marker that holds where m does not.
func (m Marker) Not() Marker { return Always().Without(m) }

// Without returns the marker that holds where m does and other does not.
func (m Marker) Without(other Marker) Marker {
	if m.Equal(other) { // as are the Python ranges of most packages in one repository
		return Marker{never}
	}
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
	half := len(markers) / 2 // adding one marker at a time would take quadratic time
	return AnyOf(markers[:half]...).Or(AnyOf(markers[half:]...))
}

// Pythons returns the ascending Python versions at which m alternately starts and stops
// holding in some environment. If their number is odd, the last range has no upper bound.
func (m Marker) Pythons() []constraints.Release {
	var flips []constraints.Release
	for from, child := range m.node().pythonRanges() {
		heldBefore := len(flips)%2 == 1
		holds := child != never
		if holds != heldBefore {
			flips = append(flips, from)
		}
	}
	return flips
}

// ByPython yields, in ascending order, each range of Python versions in which m can
// hold, together with the conditions that m puts on the other variables in that range.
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

// Given simplifies m for display. The result agrees with m on the Python versions of
// supported, and omits the bounds that only separate those from unsupported versions.
func (m Marker) Given(supported Marker) Marker {
	flips := supported.Pythons()
	restricted := m.And(ForReleases(flips...))
	if restricted.TooComplex() {
		return m
	}
	// Skipping an unsupported range extends the range before it.
	var builder pythonBuilder
	ranges := restricted.node().pythonList()
	for i, r := range ranges {
		for len(flips) > 1 && flips[1].Compare(r.from) <= 0 {
			flips = flips[2:] // this supported range ends before r starts
		}
		if len(flips) == 0 {
			break
		}
		endsBeforeSupported := i+1 < len(ranges) && ranges[i+1].from.Compare(flips[0]) <= 0
		if endsBeforeSupported {
			continue
		}
		if len(builder.children) == 0 {
			r.from = constraints.Release{}
		}
		builder.add(r.from, r.child)
	}
	if len(builder.children) == 0 {
		return m
	}
	return Marker{builder.node()}
}
