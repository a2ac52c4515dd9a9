package changes_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/internal/app/changes"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestMain(m *testing.M) {
	testkit.Seed(300)
	m.Run()
}

func open(t testkit.T, text string) *project.Project {
	p, err := manager.NewLoader(fsys.Nowhere{}).Open(testkit.Parse(t, "generated.toml", text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

const header = "[tool.poetry.dependencies]\n"

func compare(t testkit.T, before, after string) []changes.Change {
	return changes.Compare("pyproject.toml", open(t, header+before), open(t, header+after))
}

func kindsOf(found []changes.Change) []changes.Kind {
	var kinds []changes.Kind
	for _, c := range found {
		kinds = append(kinds, c.Kind)
	}
	return kinds
}

func TestKinds(t *testing.T) {
	for _, test := range []struct {
		before, after string
		want          changes.Kind
	}{
		{"", "a = '1'", changes.Added},
		{"a = '1'", "", changes.Removed},
		{"a = '^1.2'", "a = '^1'", changes.Widened},
		{"a = '^1'", "a = '^1.2'", changes.Narrowed},
		{"a = '^1'", "a = '^2'", changes.Moved},
		{"a = '^1'", "a = { version = '^1', extras = ['x'] }", changes.Moved},
		{"a = { git = 'https://example.com/a' }", "a = { git = 'https://example.com/b' }", changes.Moved},
		{"a = { git = 'https://example.com/a' }", "a = { git = 'https://example.com/a.git' }", changes.Respelled},
		{"a = { git = 'https://example.com/a' }", "a = { git = 'http://example.com/a' }", changes.Moved},
		{"a_b = '^1'", "A-B = '>=1,<2'", changes.Respelled},
		{"python = '^3.10'", "python = '^3.11'", changes.Narrowed},
		{"python = '^3.10'", "python = '>=3.10,<4'", changes.Respelled},
		{"", "python = '^3.10'", changes.Added},
	} {
		if diff := cmp.Diff([]changes.Kind{test.want}, kindsOf(compare(t, test.before, test.after))); diff != "" {
			t.Errorf("from %q to %q (-want +got):\n%s", test.before, test.after, diff)
		}
	}
}

func TestTOMLSyntaxIsNotAChange(t *testing.T) {
	if got := compare(t, "a = '^1'", `a = { version = "^1" } # why`); got != nil {
		t.Errorf("got %+v", got)
	}
}

func TestChangesAreSplitByEnvironmentAndSortedByName(t *testing.T) {
	got := compare(t,
		"python = '^3.10'\nZeta = '^1'",
		"python = '^3.10'\nzeta = [{ version = '^2', python = '>=3.12' }, { version = '^1', python = '3.11' }]\n"+
			"[tool.poetry.group.test.dependencies]\nalpha = '*'")
	want := []changes.Change{
		{Dependency: "alpha", Group: "test", Kind: changes.Added, To: "*"},
		{Dependency: "zeta", Group: "main", Kind: changes.Removed, From: ">=1,<2", When: "python_version < '3.11'"},
		{
			Dependency: "zeta", Group: "main", Kind: changes.Moved,
			From: ">=1,<2", To: ">=2,<3", When: "python_version >= '3.12'",
		},
	}
	if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(changes.Change{}, "File", "Where")); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestARealChangeIsNeverCalledARespelling(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		first := testkit.Constraint(t)
		second := testkit.Pick(t, first+" || "+first, first+" || "+testkit.Constraint(t), testkit.Constraint(t))
		before := open(t, fmt.Sprintf("%sa = %q", header, first))
		after := open(t, fmt.Sprintf("%sa = %q", header, second))
		difference := testkit.SameMeaning(before.Manifest, after.Manifest)
		found := changes.Compare("pyproject.toml", before, after)
		claimsSame := len(found) == 0 || found[0].Kind == changes.Respelled
		if claimsSame && difference != nil {
			t.Fatalf("from %q to %q: got %+v, but %v", first, second, found, difference)
		}
	})
}

func TestMarkdownHasATableForEachFileAndNoSecret(t *testing.T) {
	found := compare(t, "", "a = '1 || 3'\nb = { git = 'https://ci:hunter2@example.com/b' }\nc = '1'")
	found[2].File = "sub/pyproject.toml"
	var output strings.Builder
	changes.WriteMarkdown(&output, "main", found)
	got := output.String()
	if strings.Count(got, "\n| --- |") != 2 || strings.Contains(got, "hunter2") || strings.Contains(got, "||") {
		t.Errorf("want two tables, no password and no unescaped bar:\n%s", got)
	}
}
