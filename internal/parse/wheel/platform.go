package wheel

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
)

// platformsOf takes a tag such as "win_amd64" or "manylinux_2_28_aarch64".
func platformsOf(tag string) marker.Marker {
	system, _, _ := strings.Cut(tag, "_")
	switch strings.TrimRight(system, "0123456789") {
	case "linux", "manylinux", "musllinux":
		return pep508.OneOf(marker.SysPlatform, "linux", "linux2").And(machinesOf(tag))
	case "macosx":
		return pep508.OneOf(marker.SysPlatform, "darwin").And(machinesOf(tag))
	case "win":
		// Windows reports the real processor even to an emulated Python, so only an ARM wheel rules one out.
		if tag == "win_arm64" {
			return pep508.OneOf(marker.SysPlatform, "win32").And(machinesOf(tag))
		}
		return pep508.OneOf(marker.SysPlatform, "win32")
	case "ios":
		return pep508.OneOf(marker.SysPlatform, "ios")
	case "android":
		return pep508.OneOf(marker.SysPlatform, "android", "linux") // it was "linux" before Python 3.13
	case "pyodide", "pyemscripten", "emscripten":
		return pep508.OneOf(marker.SysPlatform, "emscripten")
	}
	return marker.Always()
}

// processor is an architecture. Its wheels run on its own machines, and on those of its 64-bit successor.
type processor struct {
	// tags end a platform tag, and machines are values of platform_machine.
	tags, machines []string
	successor      string
}

func processors() []processor {
	return []processor{
		{tags: []string{"x86_64"}, machines: []string{"x86_64", "AMD64", "amd64"}},
		{tags: []string{"aarch64", "arm64"}, machines: []string{"aarch64", "arm64", "ARM64"}},
		{tags: []string{"i686", "i386"}, machines: []string{"i686", "i386", "x86"}, successor: "x86_64"},
		{tags: []string{"armv7l", "armv6l"}, machines: []string{"armv6l", "armv7l", "armv8l"}, successor: "aarch64"},
		{tags: []string{"ppc64le"}, machines: []string{"ppc64le"}},
		{tags: []string{"s390x"}, machines: []string{"s390x"}},
		{tags: []string{"riscv64"}, machines: []string{"riscv64"}},
		{tags: []string{"loongarch64"}, machines: []string{"loongarch64"}},
	}
}

// machinesOf rules out the machines that are known to be of another architecture. One of
// macOS's tags for several, such as "universal2", is not listed, and so rules none out.
func machinesOf(tag string) marker.Marker {
	all := processors()
	own := slices.IndexFunc(all, func(p processor) bool {
		return slices.ContainsFunc(p.tags, func(end string) bool { return strings.HasSuffix(tag, "_"+end) })
	})
	if own < 0 {
		return marker.Always()
	}
	var others []string
	for i, other := range all {
		if i != own && other.tags[0] != all[own].successor {
			others = append(others, other.machines...)
		}
	}
	return pep508.OneOf(marker.PlatformMachine, others...).Not()
}
