package poetry_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/model/modeltest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

func TestEnrichment(t *testing.T) {
	for name, test := range map[string]struct {
		manifest string
		want     []string
	}{
		"the table is the list": {`tool.poetry.dependencies.a = "<2"`, []string{"main a <2"}},
		"the table adds to the list": {
			`project.dependencies = ["a>=1"]
			tool.poetry.dependencies = { a = { version = "<2", platform = "linux" }, b = "*" }`,
			[]string{"main a >=1 sys_platform == 'linux'", "main a <2 sys_platform == 'linux' enriches", "b ignored"},
		},
		"no marker overlaps": {
			`project.dependencies = ["a>=1; os_name == 'nt'"]
			tool.poetry.dependencies.a = { version = "<2", markers = "os_name != 'nt'" }`,
			[]string{"main a >=1 os_name == 'nt'"},
		},
		"an extra is enriched": {
			`project.optional-dependencies.fast = ["a>=1"]
			tool.poetry.dependencies.a = "<2"`,
			[]string{"fast a >=1", "fast a <2 enriches"},
		},
		"a dynamic list takes the missing half": {
			`project = { dynamic = ["dependencies"], optional-dependencies.fast = ["a>=1"] }
			tool.poetry.dependencies = { b = "<2", c = { version = "*", optional = true } }`,
			[]string{"fast a >=1", "main b <2", "c ignored"},
		},
	} {
		p := modeltest.Open(t, test.manifest)
		var got []string
		for _, d := range p.Dependencies {
			line := strings.TrimSpace(fmt.Sprint(d.Group.Name, " ", d.Package, " ", d.Versions, " ", d.When))
			if d.Enriches != nil {
				line += " enriches"
			}
			got = append(got, line)
		}
		for _, e := range p.Ignored {
			got = append(got, e.Package+" ignored")
		}
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestEverythingIsSolvedTogether(t *testing.T) {
	// lib has a cycle back to itself and to the project.
	const lib = `
-- lib/pyproject.toml --
[project]
name = "lib"
version = "3"
dependencies = ["b<2", "lib @ ../lib", "demo @ .."]
optional-dependencies.fast = ["c<2"]`
	for name, test := range map[string]struct {
		tables string
		want   []string
	}{
		"two groups": {
			"group = { old.dependencies.a = '<2', new.dependencies.a = '>=2' }", []string{"old <2; new >=2"},
		},
		"a machine that cannot exist": {
			`dependencies.a = [
				{ version = "<2", platform = "win32" },
				{ version = ">=2", markers = "platform_system == 'Linux'" },
			]`,
			[]string{"main <2; main >=2"},
		},
		"an entry with other extras overlaps two": {
			`dependencies.a = [{ version = "<2", platform = "linux" }, { version = ">=2", platform = "win32" }]
			group.dev.dependencies.a = { version = "*", extras = ["fast"] }`,
			[]string{"main <2; main >=2"}, // for Poetry 2.4 and older
		},
		"behind a path":             {"dependencies = { lib.path = 'lib', b = '>=2' }", []string{"main <2; main >=2"}},
		"an extra that is not used": {"dependencies = { lib.path = 'lib', c = '>=2' }", nil},
		"an extra behind a path": {
			"dependencies = { lib = { path = 'lib', extras = ['fast'] }, c = '>=2' }", []string{"main <2; main >=2"},
		},
		"the version at a path": {
			"dependencies.lib.path = 'lib'\ngroup.dev.dependencies.lib = '<2'", []string{"main ==3; dev <2"},
		},
	} {
		p := modeltest.Open(t, "[tool.poetry]\nname = 'demo'\n"+test.tables+lib)
		if diff := cmp.Diff(test.want, modeltest.Conflicts(p)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestFollowPath(t *testing.T) {
	const files = "\n-- legacy/setup.py --\n-- docs/index.md --\n-- a.whl --\n"
	for location, want := range map[string]project.TargetKind{
		"legacy":        project.Installable,
		"a.whl":         project.Installable,
		"docs":          project.NotAPackage,
		"docs/index.md": project.NotAPackage,
		"missing":       project.Missing,
		"${ROOT}/a":     project.UnknownTarget,
	} {
		p := modeltest.Open(t, fmt.Sprintf("tool.poetry.dependencies.a.path = %q", location)+files)
		if got := p.Target(p.Dependencies[0].Entry).Kind; got != want {
			t.Errorf("%s: got kind %d, want %d", location, got, want)
		}
	}
}

func TestSourcePriorities(t *testing.T) {
	const (
		primary      = `{ name = "one", url = "1" },`
		supplemental = `{ name = "two", url = "2", priority = "supplemental" },`
		explicit     = `{ name = "three", url = "3", priority = "explicit" },`
		pypi         = `{ name = "PyPI" },`
	)
	for _, test := range []struct{ sources, named, want string }{
		{want: "default"},
		{sources: supplemental + explicit, want: "default, then 2"},
		{sources: supplemental + primary, want: "1, then 2"},
		{sources: primary + pypi, want: "1 and default"},
		{sources: primary + explicit, named: "THREE", want: "3"},
		{sources: supplemental, named: "pypi", want: "default"},
		{sources: primary, named: "pypi", want: "error"},
		{named: "missing", want: "error"},
		{sources: `{ name = "pypi", priority = "explicit" }`, want: "error"},
		{sources: `{ name = "no-url" }`, want: "error"},
	} {
		const layout = "[tool.poetry]\nsource = [%s]\ndependencies.a = { version = '1', source = %q }"
		p := modeltest.Open(t, fmt.Sprintf(layout, test.sources, test.named))
		plan, err := p.Manager.Indexes(p, project.IndexQuery{Dependency: p.Dependencies[0], DefaultURL: "default"})
		got := describeRounds(plan.Rounds)
		if err != nil {
			got += "error"
		}
		if got != test.want {
			t.Errorf("source %q among [%s]: got %q, want %q", test.named, test.sources, got, test.want)
		}
	}
}

func describeRounds(rounds [][]project.Index) string {
	var described []string
	for _, round := range rounds {
		var urls []string
		for _, index := range round {
			urls = append(urls, index.URL)
		}
		described = append(described, strings.Join(urls, " and "))
	}
	return strings.Join(described, ", then ")
}
