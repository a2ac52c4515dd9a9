package project_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/modeltest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

func TestGroupOf(t *testing.T) {
	const unknownTable manifest.Table = 200
	for _, test := range []struct {
		table manifest.Table
		key   string
		want  project.Group
	}{
		{manifest.ProjectDependencies, "dependencies", project.MainGroup()},
		{manifest.PoetryGroup, "Main", project.MainGroup()},
		{manifest.DependencyGroup, "main", project.Group{Kind: project.Development, Name: "main"}},
		{manifest.PoetryDevDependencies, "dev-dependencies", project.Group{Kind: project.Development, Name: "dev"}},
		{manifest.OptionalDependencies, "Very_Fast", project.Group{Kind: project.Extra, Name: "very-fast"}},
		{unknownTable, "overrides", project.Group{Kind: project.Other, Name: "overrides"}},
	} {
		list := &manifest.List{Table: test.table, Key: manifest.Text{Value: test.key}}
		if diff := cmp.Diff(test.want, project.GroupOf(list)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", test.key, diff)
		}
	}
}

func TestPythonRanges(t *testing.T) {
	p := modeltest.Open(t, `
project.requires-python = ">=3.9"
tool.poetry.dependencies.python = ">=3.10,<3.12"`)
	got := []string{p.Pythons.Describe(), p.Published.Describe()}
	want := []string{"Python 3.10 to 3.11", "Python 3.9 and later"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("locked and published Pythons (-want +got):\n%s", diff)
	}
}

func TestBuildRequirementsFollowTheStandards(t *testing.T) {
	p := modeltest.Open(t, `
project.dependencies = ["a>1.2RC1"]
build-system.requires = ["a>1.2RC1"]
tool.poetry = {}`)
	version, _ := constraints.ParseVersion("1.2rc1", constraints.PEP440)
	got := map[project.GroupKind]bool{}
	for _, d := range p.Dependencies {
		got[d.Group.Kind] = d.Versions.Allows(version)
	}
	want := map[project.GroupKind]bool{project.Main: true, project.Build: false}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("whether 1.2rc1 is allowed (-want +got):\n%s", diff)
	}
}

func TestConflictsAreSmallest(t *testing.T) {
	for name, test := range map[string]struct {
		list string
		want []string
	}{
		"a bystander is left out":   {`"a<2", "a>=1", "a>=3"`, []string{"main <2; main >=3"}},
		"three that agree in pairs": {`"a>=1", "a<=1", "a!=1"`, []string{"main >=1; main <=1; main !=1"}},
		"disjoint markers":          {`"a<2; os_name == 'nt'", "a>=2; os_name != 'nt'"`, nil},
		"two forms of one commit":   {`"a @ git+https://h.test/a@1a2b3c", "a @ git+https://h.test/a@1a2b3c4d"`, nil},
		"two commits": {
			`"a @ git+https://h.test/a@1a2b3c4", "a @ git+https://h.test/a@1a2b3c5"`, []string{"main *; main *"},
		},
		"an invalid entry is silent": {`"a>=2,<1", "a>=1"`, nil},
	} {
		p := modeltest.Open(t, "project.dependencies = ["+test.list+"]")
		if diff := cmp.Diff(test.want, modeltest.Conflicts(p)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestGroupByLeavesItsInputAlone(t *testing.T) {
	words := []string{"ant", "bee", "asp", "cow"}
	got := project.GroupBy(words, func(word string) string { return word[:1] }, 2)
	if diff := cmp.Diff([][]string{{"ant", "asp"}}, got); diff != "" || words[1] != "bee" {
		t.Errorf("the input is now %v (-want +got):\n%s", words, diff)
	}
}
