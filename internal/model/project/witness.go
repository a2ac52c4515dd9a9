package project

import (
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
)

// realistic drops the environments that do not exist. A marker about Python alone needs no check of the machine.
func realistic(m marker.Marker) marker.Marker {
	if m = m.And(pyrange.Real()); m.Equal(pyrange.Of(m)) {
		return m
	}
	return m.And(marker.Plausible())
}

// Witness returns an environment of m that names no more variables than it must, and a real one if there is one.
func Witness(m marker.Marker) (marker.Environment, bool) {
	if env, found := realistic(m).Witness(); found {
		for _, variable := range relatedVariables {
			if !m.Mentions(variable) {
				delete(env, variable)
			}
		}
		return env, true
	}
	return m.Witness()
}

// Impossible reports whether no real machine is in m. That takes two variables
// that contradict, so most markers are spared building the model of machines.
func Impossible(m marker.Marker) bool {
	related := 0
	for _, variable := range relatedVariables {
		if m.Mentions(variable) {
			related++
		}
	}
	return m.IsEmpty() || related > 1 && m.And(marker.Plausible()).IsEmpty()
}

// relatedVariables are those that [marker.Plausible] ties together.
var relatedVariables = [...]marker.Variable{
	marker.PlatformPythonImplementation, marker.ImplementationName, marker.OSName, marker.PlatformSystem, marker.SysPlatform,
}
