package testkit

import "slices"

// The words that generated uv projects are made of.
var (
	uvLibraries   = []string{"alpha", "beta", "gamma", "delta-kit", "omega"}
	uvMemberNames = []string{"core", "web-app", "worker"}
	uvPathNames   = []string{"plugin", "shared-lib"}
	uvExtraNames  = []string{"fast", "cli", "gpu-old"}
	uvGroupNames  = []string{"dev", "test", "docs"}
	uvIndexNames  = []string{"east", "west"}

	// uvBounds are all versions at which a range of a generated specifier starts or ends.
	uvBounds = []string{"0.5", "1.0", "1.5", "2.0", "2.5", "3.0", "4.0"}
	// A wide specifier allows 1.5 and 2.0. Most low ones exclude most high ones.
	uvWideSpecifiers = []string{"", "", ">=1", ">=1", ">=1.0", ">=1.5", "<3", ">=1,<3", ">1,<=2.5", ">=1,!=2.5", "<4"}
	uvLowSpecifiers  = []string{"<2", "<2", ">=1,<2", "==1.5", "~=1.5", "==1.*", "<=1.5", "<=2"}
	uvHighSpecifiers = []string{">=2", ">=2", ">=2,<3", "==2.0", "~=2.0", "==2.*", ">2", ">1.5"}

	uvTopPythons   = []string{">=3.9", ">=3.10", ">=3.10", ">=3.11", ">=3.9,<3.13", "~=3.10", ">=3.10,<4", "==3.11.*"}
	uvOtherPythons = []string{">=3.8", ">=3.10", ">=3.11", ">=3.12", ">=3.13", ">=3.8,<3.11", ">=3.9,<3.12", "==3.12.*"}

	uvMarkers = []string{
		"sys_platform == 'linux'", "sys_platform == 'win32'", "sys_platform == 'darwin'", "sys_platform != 'win32'",
		"platform_system == 'Linux'", "platform_system == 'Windows'", "platform_system != 'Darwin'",
		"os_name == 'nt'", "os_name == 'posix'", "platform_machine == 'arm64'",
		"python_version < '3.11'", "python_version >= '3.11'", "python_version >= '3.12'", "python_version == '3.10'",
		"python_version < '3.10'", "python_full_version >= '3.11.4'",
		"implementation_name == 'cpython'", "implementation_name == 'pypy'",
		"platform_python_implementation == 'CPython'", "platform_python_implementation != 'PyPy'",
		"sys_platform == 'linux' and python_version >= '3.11'", "sys_platform == 'linux' or sys_platform == 'darwin'",
	}
	// uvOpposedMarkers are pairs that no real machine meets both of. uv does not know that of all.
	uvOpposedMarkers = [][2]string{
		{"sys_platform == 'linux'", "sys_platform != 'linux'"},
		{"sys_platform == 'linux'", "sys_platform == 'win32'"},
		{"sys_platform == 'win32'", "sys_platform != 'win32'"},
		{"platform_system == 'Windows'", "sys_platform == 'darwin'"},
		{"platform_system == 'Linux'", "platform_system == 'Darwin'"},
		{"os_name == 'nt'", "sys_platform == 'linux'"},
		{"os_name == 'posix'", "platform_system == 'Windows'"},
		{"os_name == 'nt'", "os_name != 'nt'"},
		{"python_version < '3.11'", "python_version >= '3.11'"},
		{"python_version <= '3.11'", "python_version > '3.11'"},
		{"python_version == '3.10'", "python_full_version >= '3.12'"},
		{"implementation_name == 'pypy'", "implementation_name == 'cpython'"},
		{"implementation_name == 'pypy'", "platform_python_implementation == 'CPython'"},
	}
	uvEnvironments = [][]string{
		{"sys_platform == 'linux'"},
		{"sys_platform != 'win32'"},
		{"sys_platform == 'linux'", "sys_platform == 'darwin'"},
		{"sys_platform == 'linux'", "sys_platform == 'win32'"},
		{"platform_system == 'Windows'", "sys_platform != 'win32'"},
		{"python_version >= '3.11'"},
		{"implementation_name == 'cpython'"},
	}
)

// UVIndex returns the index for generated uv projects. It has every name, each bound and a version just above it,
// and no dependencies, so that whether a project locks depends on its files alone.
func UVIndex() *Index {
	index := &Index{}
	for _, name := range slices.Concat(uvLibraries, uvMemberNames, uvPathNames, []string{"demo"}) {
		for _, bound := range uvBounds {
			index.Releases = append(index.Releases,
				Release{Name: name, Version: bound, Extras: uvExtraNames},
				Release{Name: name, Version: bound + ".5", Extras: uvExtraNames})
		}
	}
	return index
}

func uvWheelURL(name, version string) string {
	return "https://index.example.com" + filesPath + Release{Name: name, Version: version}.filename()
}
