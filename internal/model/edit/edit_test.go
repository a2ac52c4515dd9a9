package edit_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/model/modeltest"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

const (
	table = "[tool.poetry.dependencies]\npython = \"^3.9\"\n"
	list  = "[project]\nrequires-python = \">=3.9\"\ndependencies = "
)

// verb edits the first entry of a manifest.
type verb func(ed edit.Editor, e *manifest.Entry) []edit.Edit

type editCase struct {
	verb verb
	// want is "" if the verb must make no edit.
	before, want string
}

func check(t *testing.T, cases map[string]editCase) {
	t.Helper()
	for name, test := range cases {
		p := modeltest.Open(t, test.before)
		got := ""
		if edits := test.verb(edit.For(p), p.Lists[0].Entries[0]); edits != nil {
			got = strings.TrimSuffix(tomltree.Apply(p.Source, edits), "\n")
		}
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func parseMarker(t *testing.T, text string) marker.Marker {
	t.Helper()
	parsed, err := marker.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return parsed.Marker
}

func TestConstraints(t *testing.T) {
	set := func(ed edit.Editor, e *manifest.Entry) []edit.Edit {
		return []edit.Edit{ed.SetConstraint(e.Version, ">=2")}
	}
	respell := func(ed edit.Editor, e *manifest.Entry) []edit.Edit {
		return []edit.Edit{ed.RespellConstraint(e, e.Version, ">=1,<2")}
	}
	replaceLast := func(ed edit.Editor, e *manifest.Entry) []edit.Edit {
		return ed.ReplaceClause(e.Version, e.Version.Parsed.Clauses()[1], "<3")
	}
	check(t, map[string]editCase{
		"set in a table": {set, table + `a = '^1' # why`, table + `a = '>=2' # why`},
		"set in a string": {
			set, list + `["a[x] (>=1) ; os_name=='nt'"]`, list + `["a[x] (>=2) ; os_name=='nt'"]`,
		},
		"spaces on both sides":  {respell, list + `["a >= 1, < 2"]`, list + `["a>=1,<2"]`},
		"a space before only":   {respell, list + `["a >=1, <2"]`, list + `["a >=1,<2"]`},
		"one clause is changed": {replaceLast, table + `a = ">= 1 , < 2"`, table + `a = ">= 1 , <3"`},
	})
}

func TestRestrict(t *testing.T) {
	to := func(text string) verb {
		return func(ed edit.Editor, e *manifest.Entry) []edit.Edit {
			change, _ := ed.Restrict(e, parseMarker(t, text))
			return change.Edits
		}
	}
	old, windows := to("python_version < '3.11'"), to("os_name == 'nt'")
	check(t, map[string]editCase{
		"the python key": {old, table + `a = "^1"`, table + `a = { version = "^1", python = "<3.11" }`},
		"the markers key": {
			windows, table + `a = "^1"`, table + `a = { version = "^1", markers = "os_name == 'nt'" }`,
		},
		"a new marker":   {windows, list + `["a"]`, list + `["a; os_name == 'nt'"]`},
		"another marker": {windows, list + `['a ; os_name == "x"']`, list + `['a ; os_name == "nt"']`},
		"after a URL": {
			windows, list + `["a @ https://h.test/a"]`, list + `["a @ https://h.test/a ; os_name == 'nt'"]`,
		},
		"nowhere":                   {to("python_version < '3.8'"), table + `a = "^1"`, ""},
		"another key is in the way": {windows, table + `a = { version = "^1", python = "<3.11" }`, ""},
	})
}

func TestRemoveAndRename(t *testing.T) {
	rename := func(ed edit.Editor, e *manifest.Entry) []edit.Edit {
		if remedy := ed.Rename(tomltree.Of(e), "b"); remedy != nil {
			return remedy.Edits
		}
		return nil
	}
	check(t, map[string]editCase{
		"remove one of two":    {edit.Editor.RemoveEntry, table + `a = ["^1", "^2"]`, table + `a = ["^2"]`},
		"remove the only one":  {edit.Editor.RemoveEntry, table + "a = [\"^1\"]\nb = \"*\"", table + `b = "*"`},
		"remove a string":      {edit.Editor.RemoveEntry, list + `["a", "b"]`, list + `["b"]`},
		"rename":               {rename, table + `a = "^1"`, table + `b = "^1"`},
		"rename to a used key": {rename, table + "a = \"^1\"\nb = \"*\"", ""},
	})
}

func TestSplitByPython(t *testing.T) {
	split := func(ed edit.Editor, e *manifest.Entry) []edit.Edit {
		return ed.SplitByPython(e, []edit.Part{
			{Pythons: parseMarker(t, "python_version < '3.11'"), Constraint: ">=1"},
			{Pythons: parseMarker(t, "python_version >= '3.11'"), Constraint: ">=2"},
		})
	}
	const array = `a = [
    { version = ">=1", optional = true, python = "<3.11" },
    { version = ">=2", optional = true, python = ">=3.11" },
]`
	check(t, map[string]editCase{
		"an inline table": {split, table + `a = { version = "1", optional = true }`, table + array},
		"dotted keys":     {split, table + "a.version = \"1\"\na.optional = true", table + array},
		"a requirement string": {
			split,
			list + `["a[x]>=0; os_name == 'nt'"]`,
			list + `["a[x]>=1; os_name == 'nt' and python_version < '3.11'", ` +
				`"a[x]>=2; os_name == 'nt' and python_version >= '3.11'"]`,
		},
		"a section": {
			split,
			"[tool.poetry.dependencies.a]\nversion = \"1\" # why",
			`[[tool.poetry.dependencies.a]]
version = ">=1" # why
python = "<3.11"

[[tool.poetry.dependencies.a]]
version = ">=2"
python = ">=3.11"`,
		},
	})
}
