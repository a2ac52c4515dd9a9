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
		{"a = { git = 'https://example.com/a', rev = 'v1' }", "a = { git = 'https://example.com/a', tag = 'v1' }", changes.Respelled},
		{"a = { url = 'https://example.com/a.zip#sha256=aa' }", "a = { url = 'https://example.com/a.zip#sha256=bb' }", changes.Moved},
		{"a = { url = 'https://example.com/a.zip#sha256=aa' }", "a = { url = 'https://example.com/a.zip' }", changes.Moved},
		{"a = { url = 'https://example.com/a.zip#sha256=aa' }", "a = { url = 'https://example.com/a.zip#egg=a&sha256=AA' }", changes.Respelled},
		{"a_b = '^1'", "A-B = '>=1,<2'", changes.Respelled},
		{"python = '^3.10'", "python = '^3.11'", changes.Narrowed},
		{"python = '^3.10'", "python = '>=3.10,<4'", changes.Respelled},
		{"", "python = '^3.10'", changes.Added},
		{"python = '^3.10'", "python = '=>3.10'", changes.Invalid},
		{"python = '=>3.10'", "python = '>=3.10'", changes.Repaired},
		{"a = '>=1'", "a = '=>1'", changes.Invalid},
		{"a = '>=1'", "a = '>=2,<1'", changes.Invalid},
		{"a = '>=1'", "a = { verison = '>=1' }", changes.Invalid},
		{"a = '=>1'", "a = '=>2'", changes.Invalid},
		{"", "a = '=>1'", changes.Invalid},
		{"a = ['1', '2']", "a = ['1', '=>2']", changes.Invalid},
		{"a = '=>1'", "a = '>=1'", changes.Repaired},
		{"a = '=>1'", "", changes.Removed},
		{"a = '=>1'\nb = '1'", "a = \"=>1\"\nb = '2'", changes.Moved},
		{"a = '^1'", "a = { version = '^1', allow-prereleases = true }", changes.Widened},
		{"a = '^1'", "a = { version = '^1', allow-prereleases = false }", changes.Narrowed},
		{"a = '^1'", "a = { version = '^1.2', allow-prereleases = true }", changes.Moved},
		{"a = { path = 'a' }", "a = { path = 'a', develop = true }", changes.Moved},
		{"a = { path = 'a.zip', subdirectory = 'x' }", "a = { path = 'a.zip', subdirectory = 'y' }", changes.Moved},
		{"a = { git = 'https://example.com/a' }", "a = { git = 'https://example.com/a', subdirectory = 'y' }", changes.Moved},
		{"a = { url = 'https://example.com/a.zip', subdirectory = 'x' }", "a = { url = 'https://example.com/a.zip', subdirectory = 'y' }", changes.Moved},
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
	changes.Report{Changes: found}.WriteMarkdown(&output, "main")
	got := output.String()
	if strings.Count(got, "\n| --- |") != 2 || strings.Contains(got, "hunter2") || strings.Contains(got, "||") {
		t.Errorf("want two tables, no password and no unescaped bar:\n%s", got)
	}
}

func TestRows(t *testing.T) {
	const (
		project = "[project]\nname = 'demo'\nversion = '1'\n"
		uv      = project + "dependencies = ['a']\n[tool.uv]\n"
		pinned  = header + "a = { version = '1', source = 'Own' }\n"
	)
	source := func(name, host string) string {
		return fmt.Sprintf("[[tool.poetry.source]]\nname = '%s'\nurl = 'https://%s/simple'\n", name, host)
	}
	for name, test := range map[string]struct {
		// The new text is the old one with from replaced by to.
		before, from, to string
		want             []string
	}{
		"a mistyped requirement":   {project + "dependencies = ['a>=1']", ">=", "=>", []string{"a|main|invalid|a>=1|a=>1"}},
		"a list of the wrong type": {project + "dependencies = ['a>=1']", "['a>=1']", "'a>=1'", []string{"a|main|invalid|a>=1|"}},
		"a subdirectory in a URL": {
			project + "dependencies = ['a @ git+https://example.com/a@v1#subdirectory=x']", "=x", "=y",
			[]string{"a|main|moved|from git+https://example.com/a@v1#subdirectory=x|from git+https://example.com/a@v1#subdirectory=y"},
		},
		"a subdirectory of an archive": {
			header + "a = { path = 'a.zip', subdirectory = 'x' }", "'x'", "'y'",
			[]string{"a|main|moved|from the path a.zip in x|from the path a.zip in y"},
		},
		"the URL of a source": {pinned + source("own", "a.example"), "a.example", "b.example", []string{
			"a|main|moved|==1 from the index Own (https://a.example/simple)|==1 from the index Own (https://b.example/simple)",
			"own|tool.poetry.source|moved|https://a.example/simple|https://b.example/simple",
		}},
		"the password of a source": {source("own", "ci:hunter2@a.example"), "hunter2", "hunter3", []string{
			"own|tool.poetry.source|moved|https://ci:***@a.example/simple|https://ci:***@a.example/simple",
		}},
		"the priority of a source": {source("own", "a.example"), "url", "priority = 'explicit'\nurl", []string{
			"own|tool.poetry.source|moved|https://a.example/simple|https://a.example/simple, priority = explicit",
		}},
		"the default priority":    {source("own", "a.example"), "url", "priority = 'primary'\nurl", nil},
		"a default of uv's index": {uv + "index = [{ name = 'own', url = 'https://a' }]", "url", "explicit = false, url", nil},
		"a branch that becomes a tag": {header + "a = { git = 'https://a/b', branch = 'v1' }", "branch", "tag", []string{
			"a|main|moved|from https://a/b at v1 (branch)|from https://a/b at v1 (tag)",
		}},
		"a tag that becomes a branch in uv": {uv + "sources.a = { git = 'https://a/b', tag = 'v1' }", "tag", "branch", []string{
			"a|main|moved|from https://a/b at v1 (tag)|from https://a/b at v1 (branch)",
		}},
		"an optional group":        {"[tool.poetry.group.d]\noptional = false", "false", "true", []string{"d|tool.poetry.group|added||optional"}},
		"the default groups of uv": {uv, "[tool.uv]", "[tool.uv]\ndefault-groups = []", []string{"default-groups|tool.uv|added||[]"}},
		"an included group": {"[dependency-groups]\nt = []\ndev = [{ include-group = 'T' }]", "{ include-group = 'T' }", "", []string{
			"group t|dev|removed|included|",
		}},
		"a group that Poetry includes": {"[tool.poetry.group.dev]\ninclude-groups = []", "[]", "['t']", []string{"group t|dev|added||included"}},
		"the order of sources": {
			source("x", "x") + source("y", "y"), source("x", "x") + source("y", "y"), source("y", "y") + source("x", "x"),
			[]string{"order|tool.poetry.source|moved|x, y|y, x"},
		},
		"an extra of Poetry": {"[tool.poetry.extras]\nx = ['b', 'A']", "'b', ", "", []string{"x|tool.poetry.extras|moved|a, b|a"}},
		"a source of PDM":    {"[[tool.pdm.source]]\nname = 'own'\nurl = 'https://a'", "//a", "//b", []string{"own|tool.pdm.source|moved|https://a|https://b"}},
		"an index of uv":     {uv + "index = [{ name = 'own', url = 'https://a' }]", "//a", "//b", []string{"own|tool.uv.index|moved|https://a|https://b"}},
		"pre-releases in uv": {uv, "[tool.uv]", "[tool.uv]\nprerelease = 'allow'", []string{"prerelease|tool.uv|added||allow"}},
		"environments": {uv + `environments = ["os_name == 'nt'", "os_name == 'posix'"]`, `, "os_name == 'posix'"`, "", []string{
			"environments|tool.uv|narrowed|[os_name == 'nt', os_name == 'posix']|[os_name == 'nt']",
		}},
		"conflicts": {uv + "conflicts = [[{ extra = 'x' }, { extra = 'y' }]]", "extra = 'y'", "group = 'z'", []string{
			"extra x, extra y|tool.uv.conflicts|removed|never together|", "extra x, group z|tool.uv.conflicts|added||never together",
		}},
		"conflicts in another order": {uv + "conflicts = [[{ extra = 'x' }, { extra = 'y' }]]", "'x' }, { extra = 'y'", "'Y' }, { extra = 'x'", nil},
		"an exclusion":               {uv + "exclude-dependencies = ['b']", "'b'", "'B', 'c'", []string{"c|tool.uv.exclude-dependencies|added||excluded"}},
	} {
		var got []string
		for _, c := range changes.Compare("", open(t, test.before), open(t, strings.Replace(test.before, test.from, test.to, 1))) {
			got = append(got, strings.Join([]string{c.Dependency, c.Group, string(c.Kind), c.From, c.To}, "|"))
		}
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}
