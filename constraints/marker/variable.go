package marker

import (
	"cmp"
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

// slot is a variable's place in the order of the diagram.
type slot uint8

var slots = [...]Variable{
	PythonFullVersion, SysPlatform, PlatformSystem, OSName, PlatformMachine, ImplementationName,
	PlatformPythonImplementation, PlatformRelease, PlatformVersion, ImplementationVersion, Extra,
}

const (
	pythonSlot = slot(0)
	extraSlot  = slot(len(slots) - 1)
	opaqueSlot = extraSlot + 1 // comparisons that the algebra cannot decide
	leafSlot   = extraSlot + 2
)

func slotOf(v Variable) slot { return slot(max(slices.Index(slots[:], v), 0)) }

// lookUp resolves a name, including the old spellings of PEP 345.
func lookUp(name string) (Variable, bool) {
	switch name {
	case "os.name", "sys.platform", "platform.version", "platform.machine", "platform.python_implementation":
		name = strings.Replace(name, ".", "_", 1)
	case "python_implementation":
		return PlatformPythonImplementation, true
	}
	v := Variable(name)
	return v, v == PythonVersion || slices.Contains(slots[:], v)
}

// Variables returns the variables of PEP 508.
func Variables() []Variable { return append([]Variable{PythonVersion}, slots[:]...) }

func variableNames() []string {
	var names []string
	for _, v := range Variables() {
		names = append(names, string(v))
	}
	return names
}

// relation is how a question treats its variable.
type relation uint8

const (
	branches relation = iota // one edge for each range or value; all others are yes or no
	contains
	atLeast
	above
	compatible
	selected // the extra is among those asked for
	undecided
)

// question is what one node of the diagram asks.
type question struct {
	slot     slot
	relation relation
	literal  string
}

func (q question) compare(other question) int {
	if q.slot != other.slot {
		return cmp.Compare(q.slot, other.slot)
	}
	return cmp.Or(cmp.Compare(q.relation, other.relation), strings.Compare(q.literal, other.literal))
}

// answer decides a yes-or-no question for a value. Like PEP 508, it compares
// versions where both sides are versions, and text otherwise.
func (q question) answer(value string) bool {
	if q.relation == contains {
		return strings.Contains(value, q.literal)
	}
	version, badVersion := constraints.ParseVersion(value, constraints.PEP440)
	specifier, badSpecifier := constraints.Parse(q.operator(true)+q.literal, constraints.PEP440)
	if badVersion == nil && badSpecifier == nil {
		return specifier.Set().Allows(version)
	}
	return q.relation == atLeast && value >= q.literal || q.relation == above && value > q.literal
}

func (q question) operator(holds bool) string {
	spellings := [...][2]string{
		contains: {"not in", "in"}, atLeast: {"<", ">="}, above: {"<=", ">"}, compatible: {"", "~="}, selected: {"!=", "=="},
	}
	if holds {
		return spellings[q.relation][1]
	}
	return spellings[q.relation][0]
}

// Plausible returns the environments whose variables agree as they do on real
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
