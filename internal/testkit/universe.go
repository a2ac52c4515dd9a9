package testkit

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

// Universe is a few packages with their releases, and what a project for Python 3.9 to 3.11 requires of them.
type Universe struct {
	Releases     []Release
	Requirements []string
}

// UniversePackages are the packages of every [Universe]. Each has some of the versions 1.0, 2.0 and 3.0.
var UniversePackages = []string{"a", "b", "c", "d"}

// DrawUniverse draws one so small that conflicts are common, with markers, extras, Python ranges and cycles.
func DrawUniverse(t *rapid.T) Universe {
	requirement := func(not string, conditions ...string) string {
		name := rapid.SampledFrom(UniversePackages).Filter(func(name string) bool { return name != not }).Draw(t, "name")
		text := name + Pick(t, "", "", "", "", "[x]") + Pick(t, "", ">=1", ">=1", ">=2", "<3", "<2", ">=1,<2", ">=2,<3", ">=3")
		where := Pick(t, "", "", "", "", "python_version < '3.10'", "python_version >= '3.10'", "python_version >= '3.11'",
			"sys_platform == 'win32'", "sys_platform != 'win32'")
		if where != "" {
			conditions = append(conditions, where)
		}
		if conditions != nil {
			text += "; " + strings.Join(conditions, " and ")
		}
		return text
	}
	var u Universe
	for _, name := range UniversePackages {
		for _, version := range []string{"1.0", "2.0", "3.0"} {
			r := Release{Name: name, Version: version, Extras: []string{"x"}}
			r.RequiresPython = Pick(t, "", "", "", ">=3.8", ">=3.8", ">=3.10", ">=3.11", ">=3.8,<3.11")
			for range rapid.IntRange(0, 2).Draw(t, "requirements") {
				r.RequiresDist = append(r.RequiresDist, requirement(name))
			}
			if Pick(t, false, true) {
				r.RequiresDist = append(r.RequiresDist, requirement(name, "extra == 'x'"))
			}
			if isReleased := rapid.IntRange(0, 9).Draw(t, "gap") < 9; isReleased || version == "1.0" {
				u.Releases = append(u.Releases, r)
			}
		}
	}
	for range rapid.IntRange(1, 4).Draw(t, "entries") {
		u.Requirements = append(u.Requirements, requirement(""))
	}
	return u
}

// Manifest returns the project's pyproject.toml, which any package manager can read.
func (u Universe) Manifest() string {
	text := "[project]\nname = \"demo\"\nversion = \"1\"\nrequires-python = \">=3.9,<3.12\"\ndependencies = [\n"
	for _, requirement := range u.Requirements {
		text = fmt.Sprintf("%s  %q,\n", text, requirement)
	}
	return text + "]\n"
}

// String lists the releases as the Spec of an [Index] does.
func (u Universe) String() string {
	var lines []string
	for _, r := range u.Releases {
		line := fmt.Sprintf("%s %s python=%s extras=x", r.Name, r.Version, r.RequiresPython)
		if r.RequiresDist != nil {
			line += " needs " + strings.Join(r.RequiresDist, " & ")
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}
