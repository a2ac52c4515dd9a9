package standard_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/modeltest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

func TestOnlyWhatIsInstalledTogetherConflicts(t *testing.T) {
	for name, test := range map[string]struct {
		manifest string
		want     []string
	}{
		"two extras": {`project.optional-dependencies = { old = ["a<2"], new = ["a>=2"] }`, nil},
		"an extra and the main list": {
			`project = { dependencies = ["a<2"], optional-dependencies.new = ["a>=2"] }`,
			[]string{"main <2; new >=2"},
		},
		"an included group": {
			`dependency-groups = { old = ["a<2"], new = ["a>=2", { include-group = "old" }] }`,
			[]string{"old <2; new >=2"},
		},
		"the project's own extras": {
			`[project]
			name = "demo"
			optional-dependencies = { old = ["a<2"], new = ["a>=2"], all = ["demo[old,new]"] }`,
			[]string{"old <2; new >=2"},
		},
		"build requirements and the main list": {
			"project.dependencies = ['a<2']\nbuild-system.requires = ['a>=2']", nil,
		},
		"two build requirements": {
			`build-system.requires = ["a<2", "a>=2"]`, []string{"build-system <2; build-system >=2"},
		},
		"a machine that cannot exist": {
			`project.dependencies = ["a<2; sys_platform == 'win32'", "a>=2; platform_system == 'Linux'"]`, nil,
		},
	} {
		if diff := cmp.Diff(test.want, modeltest.Conflicts(modeltest.Open(t, test.manifest))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestPathsAreNotFollowed(t *testing.T) {
	for _, text := range []string{
		`project.dependencies = ["a @ ./missing"]`,
		"tool.poetry = {}\n" + `build-system.requires = ["a @ ./missing"]`,
	} {
		p := modeltest.Open(t, text)
		if target := p.Target(p.Dependencies[0].Entry); target.Kind != project.UnknownTarget {
			t.Errorf("the target is %+v in:\n%s", target, text)
		}
	}
}

func TestPrivateNamesStayOffTheDefaultIndex(t *testing.T) {
	const list = "project.dependencies = ['My_Pkg>=1']\ntool.uv.managed = false\n"
	for name, test := range map[string]struct {
		manifest  string
		chosen    bool
		wantAsked bool
	}{
		"no settings":          {manifest: list, wantAsked: true},
		"a uv source":          {manifest: list + "tool.uv.sources.my-pkg.index = 'corp'", chosen: true},
		"a uv index":           {manifest: list + "tool.uv.index-url = 'https://corp.test'\ntool.pdm = {}"},
		"a PDM source":         {manifest: list + "[[tool.pdm.source]]"},
		"the user names one":   {manifest: list + "[[tool.pdm.source]]", chosen: true, wantAsked: true},
		"a sibling with a URL": {manifest: list + "dependency-groups.dev = ['my-pkg @ https://corp.test/a.zip']"},
	} {
		p := modeltest.Open(t, test.manifest)
		plan, err := manager.Indexes(p, project.IndexQuery{
			Dependency:      p.Dependencies[0],
			Siblings:        p.Dependencies,
			DefaultURL:      "default",
			DefaultIsChosen: test.chosen,
		})
		asked, skipped := plan.Rounds != nil, plan.SkipReason != ""
		if err != nil || asked != test.wantAsked || skipped == test.wantAsked {
			t.Errorf("%s: got %+v, %v", name, plan, err)
		}
	}
}
