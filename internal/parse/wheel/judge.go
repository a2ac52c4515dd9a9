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
	coverages    map[string]*Coverage
	// key is a buffer for those of coverages.
	key []byte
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
		coverages:    map[string]*Coverage{},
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

// Coverage is where the wheels of one release can be installed.
type Coverage struct {
	// Pythons are the versions that some wheel is for, and OnMachine those for each of [Judge.Machines].
	Pythons   marker.Marker
	OnMachine [CommonMachines]marker.Marker

	wheels []Tags
}

// CoverageOf returns the same pointer for releases with the same tags.
func (j *Judge) CoverageOf(wheels []Tags) *Coverage {
	j.key = j.key[:0]
	for _, t := range wheels {
		for _, tag := range [...]string{t.Python, t.ABI, t.Platform} {
			j.key = append(j.key, tag...)
			j.key = append(j.key, '-')
		}
	}
	if known := j.coverages[string(j.key)]; known != nil {
		return known
	}
	c := &Coverage{wheels: wheels}
	for _, t := range wheels {
		interpreters := j.interpretersOf(t)
		c.Pythons = c.Pythons.Or(interpreters)
		for i, m := range j.Machines {
			if j.platformsOf(t).Holds(m.environment) {
				c.OnMachine[i] = c.OnMachine[i].Or(interpreters)
			}
		}
	}
	c.Pythons = pyrange.Of(c.Pythons)
	for i, m := range j.Machines {
		c.OnMachine[i] = pyrange.Of(c.OnMachine[i].And(m.marker))
	}
	j.coverages[string(j.key)] = c
	return c
}

// AnyFits reports whether some wheel can be installed on a real machine, common or not, within some environments.
func (j *Judge) AnyFits(c *Coverage, within marker.Marker) bool {
	return slices.ContainsFunc(c.wheels, func(t Tags) bool {
		fits := within.And(j.interpretersOf(t)).And(j.platformsOf(t))
		return !fits.IsEmpty() && !fits.And(marker.Plausible()).IsEmpty()
	})
}
