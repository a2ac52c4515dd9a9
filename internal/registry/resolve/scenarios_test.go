package resolve_test

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"

	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

const (
	aboutOrder   = "it tests the order in which uv works"
	aboutInstall = "it tests which files one machine can install, which locking does not depend on"
)

// leftOut are the scenarios whose result does not follow from the requirements alone.
var leftOut = map[string]string{
	"fork/preferences-dependent-forking-conflicting":   aboutOrder,
	"wheels/no-sdist-no-wheels-with-matching-abi":      aboutInstall,
	"wheels/no-sdist-no-wheels-with-matching-platform": aboutInstall,
	"wheels/no-sdist-no-wheels-with-matching-python":   aboutInstall,
	"wheels/no-wheels-no-build":                        aboutInstall,
	"wheels/only-wheels-no-binary":                     aboutInstall,
}

// scenario is one of uv's resolver scenarios.
type scenario struct {
	Root struct {
		Requires       []string
		RequiresPython string `toml:"requires_python"`
	}
	Packages map[string]struct {
		Versions map[string]struct {
			Requires       []string
			RequiresPython string `toml:"requires_python"`
			Extras         map[string][]string
			Yanked         bool
		}
	}
	Options struct {
		Universal bool
		Python    string
	} `toml:"resolver_options"`
	Environment struct{ Python string }
	Expected    struct{ Satisfiable bool }
}

// defaultPython is what the scenarios assume wherever they name no Python.
const defaultPython = "3.12"

func (s scenario) manifest() string {
	pythons := cmp.Or(s.Root.RequiresPython, ">="+defaultPython)
	if !s.Options.Universal {
		pythons = "==" + cmp.Or(s.Options.Python, s.Environment.Python, defaultPython) + ".*"
	}
	var requirements []string
	for _, requirement := range s.Root.Requires {
		requirements = append(requirements, fmt.Sprintf("%q", requirement))
	}
	return fmt.Sprintf("[project]\nrequires-python = %q\ndependencies = [%s]\n", pythons, strings.Join(requirements, ", "))
}

func (s scenario) releases() []testkit.Release {
	var releases []testkit.Release
	for name, p := range s.Packages {
		for version, v := range p.Versions {
			r := testkit.Release{Name: name, Version: version, Yanked: v.Yanked, RequiresDist: v.Requires}
			r.RequiresPython = cmp.Or(v.RequiresPython, ">="+defaultPython)
			for _, extra := range slices.Sorted(maps.Keys(v.Extras)) {
				for _, requirement := range v.Extras[extra] {
					head, where, _ := strings.Cut(requirement, ";")
					where = cmp.Or(where, "python_version > '0'")
					r.RequiresDist = append(r.RequiresDist, fmt.Sprintf("%s; (%s) and extra == '%s'", head, where, extra))
				}
			}
			releases = append(releases, r)
		}
	}
	return releases
}

func TestAgreesWithTheScenariosOfUV(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testkit.Shared(t, "uv-scenarios"), "*", "*.toml"))
	if len(paths) == 0 {
		t.Fatal("there are no scenarios")
	}
	for _, path := range paths {
		name := filepath.Base(filepath.Dir(path)) + "/" + strings.TrimSuffix(filepath.Base(path), ".toml")
		t.Run(name, func(t *testing.T) {
			if reason := leftOut[name]; reason != "" {
				t.Skip(reason)
			}
			var s scenario
			if _, err := toml.DecodeFile(path, &s); err != nil {
				t.Fatal(err)
			}
			withProblem(t, s.manifest(), &testkit.Index{Releases: s.releases()}, func(problem *resolve.Problem) {
				if _, err := problem.Solve(t.Context(), resolve.Query{}); (err == nil) != s.Expected.Satisfiable {
					t.Errorf("got %v; satisfiable for uv: %v", err, s.Expected.Satisfiable)
				}
			})
		})
	}
}
