package pep508

import "github.com/pylint-deps/pylint-deps/constraints/marker"

// OneOf returns the environments in which a variable has one of the values.
// It rules nothing out if a value cannot be written in a marker.
func OneOf(variable marker.Variable, values ...string) marker.Marker {
	var matching marker.Marker
	for _, value := range values {
		parsed, err := marker.Parse(marker.Comparison{Variable: variable, Operator: "==", Value: value}.String())
		if err != nil {
			return marker.Always()
		}
		matching = matching.Or(parsed.Marker)
	}
	return matching
}
