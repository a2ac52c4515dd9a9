package show_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/app/show"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func tabulate(t *testing.T, dependencies string, env ...string) show.Table {
	t.Helper()
	m := testkit.Parse(t, "generated.toml", "[tool.poetry.dependencies]\npython = '^3.10'\n"+dependencies)
	p, err := manager.NewLoader(fsys.Nowhere{}).Open(m)
	if err != nil {
		t.Fatal(err)
	}
	filter, err := show.NewFilter(env)
	if err != nil {
		t.Fatal(err)
	}
	return show.New(p, filter)
}

func checkRegions(t *testing.T, table show.Table, want ...show.Region) {
	t.Helper()
	var got []show.Region
	for _, d := range table.Dependencies {
		got = append(got, d.Regions...)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

const overlapping = "a = [{ version = '>=2', python = '>=3.11' }, { version = '<3', python = '<3.12' }]\n"

func TestOverlappingEntriesAreIntersectedOldestPythonFirst(t *testing.T) {
	checkRegions(t, tabulate(t, overlapping),
		show.Region{When: "python_version < '3.11'", Constraint: "<3"},
		show.Region{When: "python_version == '3.11'", Constraint: ">=2,<3"},
		show.Region{When: "python_version >= '3.12'", Constraint: ">=2"},
	)
}

func TestWhatNeedsAnExtraIsOptional(t *testing.T) {
	const dependencies = `listed = '1'
marked = { version = '2', markers = 'extra == "x"' }
negated = { version = '3', markers = 'extra != "x"' }
[tool.poetry.group.dev.dependencies]
listed = '*'
[tool.poetry.extras]
x = ['Listed']`
	checkRegions(t, tabulate(t, dependencies),
		show.Region{Constraint: "==1", Optional: true},
		show.Region{When: "extra == 'x'", Constraint: "==2", Optional: true},
		show.Region{When: "extra != 'x'", Constraint: "==3"},
		show.Region{Constraint: "*"},
	)
}

func TestFilterDropsOtherEnvironments(t *testing.T) {
	const others = "b = { version = '1', platform = 'win32' }\nc = { version = '1', markers = 'extra == \"x\"' }\n"
	table := tabulate(t, overlapping+others, "python_version=3.12", "sys_platform=linux", "extra=y")
	checkRegions(t, table, show.Region{When: "python_version >= '3.12'", Constraint: ">=2"})
	if len(table.Dependencies) != 1 {
		t.Errorf("got %+v, want only a", table.Dependencies)
	}
}

func TestInvalidFiltersAreRejected(t *testing.T) {
	for _, setting := range []string{"linux", "platform=linux", "python_version=3.12.1"} {
		if _, err := show.NewFilter([]string{setting}); err == nil || !strings.Contains(err.Error(), setting) {
			t.Errorf("%s: got %v, want an error that quotes it", setting, err)
		}
	}
}

func TestAConflictBetweenGroupsIsMarkedOnlyWhereItOccurs(t *testing.T) {
	table := tabulate(t, `a = [{ version = '1', python = '<3.12' }, { version = '2', python = '>=3.12' }]
[tool.poetry.group.test.dependencies]
a = '2'`)
	checkRegions(t, table,
		show.Region{When: "python_version < '3.12'", Constraint: "==1", Conflict: true},
		show.Region{When: "python_version >= '3.12'", Constraint: "==2"},
		show.Region{Constraint: "==2", Conflict: true},
	)
}

func TestOriginsConflictAndHideTheirSecrets(t *testing.T) {
	table := tabulate(t, "a = [{ git = 'https://ci:hunter2@example.com/a' }, { git = 'https://example.com/b' }]")
	var text strings.Builder
	table.WriteText(&text, false)
	region := table.Dependencies[0].Regions[0]
	if !region.Conflict || !strings.Contains(region.Origin, "example.com/a") {
		t.Errorf("got %+v, want a conflict with the first origin", region)
	}
	if strings.Contains(region.Origin+text.String(), "hunter2") {
		t.Errorf("the password is shown: %+v\n%s", region, &text)
	}
}

func TestTextShowsGapsAndCountsInvalidEntries(t *testing.T) {
	table := tabulate(t, "a = { version = '1', python = '>=3.11' }\nb = 'one'\nc = '>2,<1'")
	var text strings.Builder
	table.WriteText(&text, false)
	var got []string
	for line := range strings.Lines(text.String()) {
		got = append(got, strings.Join(strings.Fields(line), " "))
	}
	want := []string{"a 3.10 all not installed", "3.11 and later all ==1"}
	if diff := cmp.Diff(want, got[1:]); diff != "" {
		t.Errorf("rows below the heading (-want +got):\n%s", diff)
	}
	if table.Skipped != 2 {
		t.Errorf("%d entries are skipped, want 2", table.Skipped)
	}
}

func TestOptionalEntriesAreMarked(t *testing.T) {
	table := tabulate(t, "a = [{ version = '1', python = '<3.12', optional = true }, { version = '2', python = '>=3.12' }]")
	checkRegions(t, table,
		show.Region{When: "python_version < '3.12'", Constraint: "==1", Optional: true},
		show.Region{When: "python_version >= '3.12'", Constraint: "==2"},
	)
	inExtra := tabulate(t, "[project]\ndependencies = ['a']\noptional-dependencies.x = ['b']")
	checkRegions(t, inExtra, show.Region{Constraint: "*"}, show.Region{Constraint: "*", Optional: true})
}
