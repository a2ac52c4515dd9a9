package wheel

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
)

// Machine is a common kind of computer, with CPython.
type Machine struct {
	Name        string
	environment marker.Environment
	marker      marker.Marker
}

// Marker holds on the machine, with any version of Python.
func (m Machine) Marker() marker.Marker { return m.marker }

func newMachine(name, platform, system, osName, processor string) Machine {
	m := Machine{Name: name, environment: marker.Environment{
		marker.SysPlatform:                  platform,
		marker.PlatformSystem:               system,
		marker.OSName:                       osName,
		marker.PlatformMachine:              processor,
		marker.ImplementationName:           "cpython",
		marker.PlatformPythonImplementation: "CPython",
	}}
	var comparisons []string
	for variable, value := range m.environment {
		comparisons = append(comparisons, marker.Comparison{Variable: variable, Operator: "==", Value: value}.String())
	}
	parsed, _ := marker.Parse(strings.Join(comparisons, " and "))
	m.marker = parsed.Marker
	return m
}

// CommonMachines is how many there are.
const CommonMachines = 3

// Judge says where the wheels of releases can be installed. It remembers the tags, because few are different.
type Judge struct {
	Machines [CommonMachines]Machine

	interpreters map[Tags]marker.Marker
	platforms    map[string]marker.Marker
}

// NewJudge returns a judge for the common machines.
func NewJudge() *Judge {
	return &Judge{
		Machines: [...]Machine{
			newMachine("Linux x86_64", "linux", "Linux", "posix", "x86_64"),
			newMachine("macOS arm64", "darwin", "Darwin", "posix", "arm64"),
			newMachine("Windows x86_64", "win32", "Windows", "nt", "AMD64"),
		},
		interpreters: map[Tags]marker.Marker{},
		platforms:    map[string]marker.Marker{},
	}
}

func (j *Judge) interpretersOf(t Tags) marker.Marker {
	t.Platform = ""
	if _, isKnown := j.interpreters[t]; !isKnown {
		j.interpreters[t] = t.Interpreters()
	}
	return j.interpreters[t]
}

func (j *Judge) platformsOf(t Tags) marker.Marker {
	if _, isKnown := j.platforms[t.Platform]; !isKnown {
		j.platforms[t.Platform] = t.Platforms()
	}
	return j.platforms[t.Platform]
}

// Pythons returns the versions of Python that some wheel is for.
func (j *Judge) Pythons(wheels []Tags) marker.Marker {
	var all marker.Marker
	for _, t := range wheels {
		all = all.Or(j.interpretersOf(t))
	}
	return pyrange.Of(all)
}

// PythonsOn returns the versions of Python with which a machine can install some wheel.
func (j *Judge) PythonsOn(m Machine, wheels []Tags) marker.Marker {
	var all marker.Marker
	for _, t := range wheels {
		if j.platformsOf(t).Holds(m.environment) {
			all = all.Or(j.interpretersOf(t))
		}
	}
	return pyrange.Of(all.And(m.marker))
}

// AnyFits reports whether some wheel can be installed on a real machine, common or not, within some environments.
func (j *Judge) AnyFits(wheels []Tags, within marker.Marker) bool {
	return slices.ContainsFunc(wheels, func(t Tags) bool {
		fits := within.And(j.interpretersOf(t)).And(j.platformsOf(t))
		return !fits.IsEmpty() && !fits.And(marker.Plausible()).IsEmpty()
	})
}
