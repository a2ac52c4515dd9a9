// Package pyrange converts between Poetry's python keys and sets of environments.
package pyrange

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
)

// OfKey returns where an entry's python key holds. Unlike in the project's own
// range, a lone "3.9" there means every 3.9.x.
func OfKey(c constraints.Constraint) marker.Marker {
	when := []marker.Marker{marker.ForPythons(c.Set())}
	for _, clauses := range c.Alternatives() {
		for _, clause := range clauses {
			if clause.Wildcard || clause.Version.IsZero() || clause.Version.Precision() > 2 {
				continue
			}
			switch clause.Op {
			case constraints.Bare, constraints.Assign, constraints.Equal, constraints.Diamond:
				if constraints.Join(clauses).Set().Allows(clause.Version) {
					minor := constraints.Clause{Version: clause.Version.Truncate(2), Wildcard: true}
					when = append(when, marker.ForPythons(minor.Set()))
				}
			}
		}
	}
	return marker.AnyOf(when...)
}

// Key writes the Pythons of m as a python key or a requires-python.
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

// Of returns the marker that holds on each Python on which m holds somewhere.
func Of(m marker.Marker) marker.Marker { return marker.ForReleases(m.Pythons()...) }

// Real returns the Pythons that exist or are to come: there is no 2.8, and no plan for a 4.
func Real() marker.Marker {
	return marker.ForReleases(constraints.Release{2}, constraints.Release{2, 8}, constraints.Release{3}, constraints.Release{4})
}

// Version returns a release as a version of three segments.
func Version(r constraints.Release) constraints.Version {
	version, _ := constraints.ParseVersion(fmt.Sprintf("%d.%d.%d", r[0], r[1], r[2]), constraints.PEP440)
	return version
}
