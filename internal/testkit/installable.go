package testkit

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
)

// Installable judges a resolver by brute force. It reports whether, on each Python and platform of
// the universe, some choice of releases meets the requirements. Of Requires-Python, only the lower bound counts.
func (u Universe) Installable(requirements []string) bool {
	for _, python := range []string{"3.9.0", "3.10.0", "3.11.0"} {
		for _, platform := range []string{"linux", "win32"} {
			env := marker.Environment{marker.PythonFullVersion: python, marker.SysPlatform: platform}
			if !u.hasChoice(requirements, env, map[string]Release{}) {
				return false
			}
		}
	}
	return true
}

// hasChoice tries every release for each package that has none yet.
func (u Universe) hasChoice(requirements []string, env marker.Environment, chosen map[string]Release) bool {
	if len(chosen) == len(UniversePackages) {
		return meets(requirements, "", env, chosen, map[[2]string]bool{})
	}
	name := UniversePackages[len(chosen)]
	defer delete(chosen, name)
	return slices.ContainsFunc(u.Releases, func(r Release) bool {
		if r.Name != name {
			return false
		}
		chosen[name] = r
		return u.hasChoice(requirements, env, chosen)
	})
}

// meets follows the requirements that apply with an extra. followed has the packages and extras that are done.
func meets(requirements []string, extra string, env marker.Environment, chosen map[string]Release, followed map[[2]string]bool) bool {
	for _, text := range requirements {
		r, _ := pep508.Split(text)
		env[marker.Extra] = extra
		if where, _ := marker.Parse(r.Marker.Text); r.HasMarker && !where.Holds(env) {
			continue
		}
		release := chosen[r.Name.Text]
		if !allows(r.Specifier.Text, release.Version) || !supportsFrom(release.RequiresPython, env[marker.PythonFullVersion]) {
			return false
		}
		for _, wanted := range append([]pep508.Part{{}}, r.Extras...) {
			key := [2]string{release.Name, wanted.Text}
			if followed[key] {
				continue
			}
			followed[key] = true
			if !meets(release.RequiresDist, wanted.Text, env, chosen, followed) {
				return false
			}
		}
	}
	return true
}

func supportsFrom(requiresPython, python string) bool {
	lowerBound, _, _ := strings.Cut(requiresPython, ",")
	return allows(lowerBound, python)
}

func allows(specifier, versionText string) bool {
	constraint, _ := constraints.Parse(specifier, constraints.PEP440)
	version, _ := constraints.ParseVersion(versionText, constraints.PEP440)
	return constraint.Set().Allows(version)
}
