package suggest

// MarkerValues returns the known values of a marker variable, most common first.
func MarkerValues(variable string) []string {
	switch variable {
	case "sys_platform":
		return []string{
			"linux", "win32", "darwin", "cygwin", "msys", "emscripten", "wasi", "android", "ios",
			"aix", "linux2", "sunos5", "zos", "os400", "tvos", "watchos", "visionos", "cli", "java", "vxworks",
		}
	case "platform_system":
		return []string{
			"Linux", "Windows", "Darwin", "FreeBSD", "OpenBSD", "NetBSD", "DragonFly", "SunOS", "AIX",
			"Emscripten", "wasi", "Android", "iOS", "iPadOS", "Java", "OS400", "OS/390",
		}
	case "os_name":
		return []string{"posix", "nt", "java"}
	case "platform_machine":
		return []string{
			"x86_64", "aarch64", "arm64", "AMD64", "ARM64", "amd64", "i686", "i386", "x86",
			"armv7l", "armv6l", "ppc64le", "ppc64", "s390x", "riscv64", "wasm32",
		}
	case "implementation_name":
		return []string{"cpython", "pypy", "graalpy", "ironpython", "jython", "micropython", "pyston"}
	case "platform_python_implementation":
		return []string{"CPython", "PyPy", "GraalVM", "IronPython", "Jython"}
	}
	return nil
}
