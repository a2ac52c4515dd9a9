package testkit

// The words that generated Poetry projects are made of.
var (
	poetryLibraries   = []string{"alpha", "beta", "gamma", "delta-kit", "omega"}
	poetryPathNames   = []string{"core", "plugin", "shared-lib"}
	poetryExtraNames  = []string{"cli", "web-ui", "cpu", "gpu"}
	poetryGroupNames  = []string{"dev", "test", "docs"}
	poetrySourceNames = []string{"corp", "east", "west", "PyPI"}

	// A wide range allows 1.5 and 2.0. Most low ones exclude most high ones.
	poetryWideRanges = []poetryRange{
		{"*", ""},
		{">=1", ">=1"},
		{">=1.2", ">=1.2"},
		{"<3", "<3"},
		{">=1,<3", ">=1,<3"},
		{">=1.5, <4", ">=1.5, <4"},
		{">=1,!=2.5", ">=1,!=2.5"},
		{"^1.2 || ^2", " (>=1.2,<3)"},
		{">= 1.0", " >= 1.0"},
	}
	poetryLowRanges = []poetryRange{
		{"^1", ">=1,<2"},
		{"^1.2", ">=1.2,<2"},
		{"~1.5", "~=1.5.0"},
		{"1.5", "==1.5"},
		{"1.*", "==1.*"},
		{"<2", "<2"},
		{"<=2", "<=2"},
		{"~=1.2", "~=1.2"},
	}
	poetryHighRanges = []poetryRange{
		{"^2", ">=2,<3"},
		{">=2", ">=2"},
		{">=2", ">=2"},
		{"2.0", "==2.0"},
		{"~2.0", "~=2.0.0"},
		{">1.5", ">1.5"},
		{"^2.2", "~=2.2"},
		{">=2.0.0rc1", ">=2.0.0rc1"},
		{"2.0+cpu", "==2.0+cpu"},
	}
	// poetryUntidyRanges are spelt badly, say something twice, or allow nothing.
	poetryUntidyRanges = []poetryRange{
		{">=1,>=1.2", ">=1,>=1.2"},
		{"^1.2,<3", "~=1.2,<3"},
		{">=1 <3", ">=1 , <3"},
		{"^1 || ^1.5", ">=1,<3,!=4"},
		{"==v1.5", "==v1.5"},
		{">=1.*", ">=1.*"},
		{"=>1.2", "=>1.2"},
		{"^1.2", "^1.2"},
		{"=1.5", "=1.5"},
		{">=2,<1", ">=2,<1"},
		{"latest", " 1.5"},
		{"~=1", "~=1"},
		{"1.x", "==1.x"},
	}

	poetryTopPythons = []poetryRange{
		{"^3.9", ">=3.9,<4"},
		{"^3.10", ">=3.10,<4.0"},
		{"^3.10", "~=3.10"},
		{">=3.10", ">=3.10"},
		{">=3.9", ">=3.9"},
		{">=3.11", ">=3.11"},
		{">=3.9,<3.13", ">=3.9,<3.13"},
		{">=3.10,<3.13", ">=3.10,<3.13"},
		{"~3.11", "==3.11.*"},
	}
	poetryPathPythons = []poetryRange{
		{">=3.8", ">=3.8"},
		{">=3.8", ">=3.8"},
		{">=3.9", ">=3.9"},
		{">=3.9", ">=3.9"},
		{">=3.9", ">=3.9"},
		{},
		{"^3.9", ">=3.9,<4"},
		{">=3.11", ">=3.11"},
	}
	poetryOddPythons = []poetryRange{
		{"3.11", "==3.11"}, {">=3.9,<=3.12", ">=3.9,<=3.12"}, {">3.9", ">3.9"}, {"^3.10", "^3.10"}, {},
	}

	onLinux     = poetryCondition{"sys_platform == 'linux'", `platform = "linux"`}
	onWindows   = poetryCondition{"sys_platform == 'win32'", `platform = "win32"`}
	onMac       = poetryCondition{"sys_platform == 'darwin'", `platform = "darwin"`}
	offWindows  = poetryCondition{marker: "sys_platform != 'win32'"}
	before311   = poetryCondition{"python_version < '3.11'", `python = "<3.11"`}
	from311     = poetryCondition{"python_version >= '3.11'", `python = ">=3.11"`}
	from312     = poetryCondition{"python_version >= '3.12'", `python = "^3.12"`}
	linuxFrom11 = poetryCondition{"sys_platform == 'linux' and python_version >= '3.11'", `platform = "linux", python = ">=3.11"`}

	poetryConditions = []poetryCondition{
		onLinux, onWindows, onMac, offWindows, before311, from311, from312, linuxFrom11,
		{marker: "python_version < '3.12'"},
		{marker: "platform_machine == 'arm64'"},
		{marker: "platform_system == 'Windows'"},
		{marker: "implementation_name == 'cpython'"},
		{marker: "sys_platform == 'linux' or sys_platform == 'darwin'"},
		{marker: "sys_platform == 'win32' or python_version < '3.11'"},
		{"python_version == '3.10'", `python = "~3.10"`},
		{"python_full_version >= '3.11.4'", `python = ">=3.11.4"`},
		{"python_version >= '3.10' and os_name == 'posix'", `python = ">=3.10", markers = "os_name == 'posix'"`},
	}
	// poetryOpposedConditions are pairs that no real machine meets both of. Some leave a gap.
	poetryOpposedConditions = [][2]poetryCondition{
		{before311, from311},
		{before311, from311},
		{before311, from312},
		{before311, linuxFrom11},
		{onWindows, offWindows},
		{onLinux, onMac},
		{onLinux, {marker: "sys_platform != 'linux'"}},
		{{marker: "platform_system == 'Windows'"}, onLinux},
		{{marker: "platform_machine == 'arm64'"}, {marker: "platform_machine != 'arm64'"}},
		{{"python_version <= '3.10'", `python = "<=3.10"`}, {"python_version > '3.10'", `python = ">3.10"`}},
	}
	// poetryOddConditions hardly hold where they were meant to.
	poetryOddConditions = []poetryCondition{
		{"sys_platform == 'windows'", `platform = "windows"`},
		{"sys_platform == 'macos'", `platform = "macos"`},
		{marker: "platform_system == 'linux'"},
		{"python_version < '3.8'", `python = "<3.8"`},
		{"python_version >= '3.7'", `python = ">=3.7"`},
		{"python_full_version == '3.11'", `python = "3.11"`},
		{"python_full_version <= '3.11'", `python = "<=3.11"`},
		{"python_full_version > '3.10'", `python = ">3.10"`},
		{
			"python_version < '3.10' and python_version >= '3.12'",
			`python = "<3.10", markers = "python_version >= '3.12'"`,
		},
		{marker: "sys_platform == 'linux' and sys_platform == 'darwin'"},
		{marker: "sys_platform = 'linux'"},
		{marker: "python_version >= 3.11"},
		{marker: "'linux' in sys_platform"},
		{marker: "extra == 'gpu'"},
		{marker: "extra != 'gpu'"},
	}
)
