package marker

import (
	"slices"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// Variable is the name of a marker variable.
type Variable string

// The variables of PEP 508.
const (
	PythonVersion                Variable = "python_version"
	PythonFullVersion            Variable = "python_full_version"
	SysPlatform                  Variable = "sys_platform"
	PlatformSystem               Variable = "platform_system"
	OSName                       Variable = "os_name"
	PlatformMachine              Variable = "platform_machine"
	ImplementationName           Variable = "implementation_name"
	PlatformPythonImplementation Variable = "platform_python_implementation"
	PlatformRelease              Variable = "platform_release"
	PlatformVersion              Variable = "platform_version"
	ImplementationVersion        Variable = "implementation_version"
	Extra                        Variable = "extra"
)

// slot is the position of a variable in the order of the diagram.
type slot uint8

// slotVariables lists the variable of each slot. Python must be first and Extra last.
var slotVariables = [...]Variable{
	PythonFullVersion, SysPlatform, PlatformSystem, OSName, PlatformMachine, ImplementationName,
	PlatformPythonImplementation, PlatformRelease, PlatformVersion, ImplementationVersion, Extra,
}

const (
	pythonSlot = slot(0)
	extraSlot  = slot(len(slotVariables) - 1)
	opaqueSlot = extraSlot + 1 // comparisons that are kept as text, because they cannot be evaluated
	leafSlot   = extraSlot + 2
)

// slotOf returns the slot of a variable. PythonVersion is not listed, and shares pythonSlot.
func slotOf(v Variable) slot { return slot(max(slices.Index(slotVariables[:], v), 0)) }

// lookUpVariable resolves a variable name, including the legacy names from PEP 345.
func lookUpVariable(name string) (Variable, bool) {
	switch name {
	case "os.name", "sys.platform", "platform.version", "platform.machine", "platform.python_implementation":
		name = strings.Replace(name, ".", "_", 1)
	case "python_implementation":
		return PlatformPythonImplementation, true
	}
	v := Variable(name)
	return v, v == PythonVersion || slices.Contains(slotVariables[:], v)
}

// Variables returns the variables of PEP 508.
func Variables() []Variable { return append([]Variable{PythonVersion}, slotVariables[:]...) }

func variableNames() []string {
	var names []string
	for _, v := range Variables() {
		names = append(names, string(v))
	}
	return names
}

// Plausible returns the environments whose variables are consistent, as on real
// machines: where sys_platform is win32, platform_system is Windows, and so on.
func Plausible() Marker { return plausible() }

var plausible = sync.OnceValue(func() Marker {
	is := func(v Variable, values ...string) Marker {
		return Marker{oneOf(slotOf(v), constraints.Strings(values...))}
	}
	implies := func(a, b Marker) Marker { return a.Not().Or(b) }
	same := func(a, b Marker) Marker { return implies(a, b).And(implies(b, a)) }
	linux, posix := is(PlatformSystem, "Linux"), is(OSName, "posix")
	return same(is(SysPlatform, "win32"), is(PlatformSystem, "Windows")).
		And(same(is(SysPlatform, "win32"), is(OSName, "nt"))).
		And(same(is(SysPlatform, "darwin"), is(PlatformSystem, "Darwin"))).
		And(same(is(SysPlatform, "linux"), linux)).
		And(same(is(SysPlatform, "emscripten"), is(PlatformSystem, "Emscripten"))).
		And(implies(is(SysPlatform, "linux", "darwin", "cygwin", "emscripten"), posix)).
		And(same(is(ImplementationName, "cpython"), is(PlatformPythonImplementation, "CPython"))).
		And(same(is(ImplementationName, "pypy"), is(PlatformPythonImplementation, "PyPy")))
})
