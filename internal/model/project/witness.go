package project

import (
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
)

// relatedVariables are those that [marker.Plausible] ties together.
var relatedVariables = [...]marker.Variable{
	marker.PlatformPythonImplementation,
	marker.ImplementationName,
	marker.OSName,
	marker.PlatformSystem,
	marker.SysPlatform,
}

// realistic drops the environments that do not exist.
func realistic(m marker.Marker) marker.Marker {
	m = m.And(pyrange.Real())
	if onlyAboutPython := m.Equal(pyrange.Of(m)); onlyAboutPython {
		return m
	}
	return m.And(marker.Plausible())
}

// Witness returns an example environment in which m holds. It prefers
// a real one, and leaves out the platform variables that m does not mention.
func Witness(m marker.Marker) (marker.Environment, bool) {
	env, found := realistic(m).Witness()
	if !found {
		return m.Witness()
	}
	for _, variable := range relatedVariables {
		if !m.Mentions(variable) {
			delete(env, variable)
		}
	}
	return env, true
}

// Impossible reports whether m holds on no real machine.
func Impossible(m marker.Marker) bool {
	if m.IsEmpty() {
		return true
	}
	// It takes two variables to contradict each other, so most markers skip the expensive check.
	related := 0
	for _, variable := range relatedVariables {
		if m.Mentions(variable) {
			related++
		}
	}
	return related > 1 && m.And(marker.Plausible()).IsEmpty()
}
