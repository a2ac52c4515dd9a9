// Package pyrange converts between Python version constraints and markers.
package pyrange

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
)

// OfKey returns the marker for the python key of a Poetry dependency. Unlike in
// the project's own Python constraint, an exact "3.9" there means every 3.9.x.
func OfKey(c constraints.Constraint) marker.Marker {
	markers := []marker.Marker{marker.ForPythons(c.Set())}
	for _, clauses := range c.Alternatives() {
		for _, clause := range clauses {
			if isExactMinor(clause) && constraints.Join(clauses).Set().Allows(clause.Version) {
				everyPatch := constraints.Clause{Version: clause.Version.Truncate(2), Wildcard: true}
				markers = append(markers, marker.ForPythons(everyPatch.Set()))
			}
		}
	}
	return marker.AnyOf(markers...)
}

// isExactMinor reports whether a clause pins a version that has no patch number.
func isExactMinor(clause constraints.Clause) bool {
	switch clause.Op {
	case constraints.Bare, constraints.Assign, constraints.Equal, constraints.Diamond:
		return !clause.Wildcard && !clause.Version.IsZero() && clause.Version.Precision() <= 2
	}
	return false
}

// Key formats the Python versions of m as a constraint, for a python key or requires-python.
func Key(m marker.Marker) string {
	flips := m.Pythons()
	var alternatives []string
	for i := 0; i < len(flips); i += 2 {
		var clauses []string
		if flips[i] != (constraints.Release{}) {
			clauses = append(clauses, ">="+flips[i].String())
		}
		if i+1 < len(flips) {
			clauses = append(clauses, "<"+flips[i+1].String())
		}
		if clauses == nil {
			return "*"
		}
		alternatives = append(alternatives, strings.Join(clauses, ","))
	}
	return strings.Join(alternatives, " || ")
}

// Of keeps only the Python versions of m, and drops its conditions on other variables.
func Of(m marker.Marker) marker.Marker { return marker.ForReleases(m.Pythons()...) }

// Real returns the Python versions that exist or are expected: there is no 2.8, and no plan for Python 4.
func Real() marker.Marker {
	return marker.ForReleases(
		constraints.Release{2}, constraints.Release{2, 8},
		constraints.Release{3}, constraints.Release{4},
	)
}

// Newest returns the newest minor version of Python that is known to be released.
func Newest() constraints.Release { return constraints.Release{3, 15} }

// Released returns the versions of [Real] up to the end of [Newest].
func Released() marker.Marker {
	next := Newest()
	next[1]++
	return Real().And(marker.ForReleases(constraints.Release{}, next))
}

// Version converts a release to a version with three segments.
func Version(r constraints.Release) constraints.Version {
	version, _ := constraints.ParseVersion(fmt.Sprintf("%d.%d.%d", r[0], r[1], r[2]), constraints.PEP440)
	return version
}
