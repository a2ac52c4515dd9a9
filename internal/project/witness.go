package project

import (
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/pythons"
)

// realistic drops the environments that do not exist. A marker about Python alone needs no check of the machine.
func realistic(m marker.Marker) marker.Marker {
	if m = m.And(pythons.Real()); m.Equal(pythons.Of(m)) {
		return m
	}
	return m.And(marker.Plausible())
}

// Witness returns an environment of m that names no more variables than it must, and a real one if there is one.
func Witness(m marker.Marker) (marker.Environment, bool) {
	if env, found := realistic(m).Witness(); found {
		for _, variable := range [...]marker.Variable{
			marker.PlatformPythonImplementation, marker.ImplementationName, marker.OSName, marker.PlatformSystem, marker.SysPlatform,
		} {
			if !m.Mentions(variable) {
				delete(env, variable)
			}
		}
		return env, true
	}
	return m.Witness()
}
