package impact_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/model/impact"
	"github.com/pylint-deps/pylint-deps/internal/model/modeltest"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

func TestAnEntryThatLeavesAnOverlapOfSourcesMayChangeTheOrigin(t *testing.T) {
	const text = `[tool.poetry.dependencies]
a = [{ version = "2" }, { version = "<3", source = "corp" }, { version = ">1", source = "corp", python = ">=3" }]
`
	before, after := modeltest.Open(t, text), modeltest.Open(t, strings.Replace(text, `">=3"`, `"<3"`, 1))
	for allowed, want := range map[trait.Changes]bool{trait.Versions: true, trait.Placement: false} {
		if got := impact.Harmed(before, after, []impact.Fix{{Package: "a", MayChange: allowed}})["a"]; got != want {
			t.Errorf("with the changes %b allowed, harmed is %v", allowed, got)
		}
	}
}

func TestHarmed(t *testing.T) {
	const text = `[tool.poetry]
name = "demo"
extras.fast = ["c"]

[tool.poetry.dependencies]
python = "^3.10"
a = { version = "^1", python = "<3.12", extras = ["x"] }
b = [{ path = "b", platform = "linux" }, { version = "^2", platform = "darwin" }]
c = { version = "^3", optional = true }
d = "=>4"
`
	for name, test := range map[string]struct {
		old, new string
		named    string
		allowed  trait.Changes
		want     []string
	}{
		"another spelling":            {`"^1"`, `">=1,<2"`, "a", 0, nil},
		"other versions":              {`"^1"`, `"^1.5"`, "a", trait.Gain, []string{"a"}},
		"other versions, as named":    {`"^1"`, `"^1.5"`, "a", trait.Versions, nil},
		"versions of another package": {`"^1"`, `"^1.5"`, "c", trait.Placement, []string{"a"}},
		"more Pythons":                {"<3.12", "<3.13", "a", trait.Loss, []string{"a"}},
		"fewer Pythons":               {"<3.12", "<3.11", "a", trait.Gain, []string{"a"}},
		"fewer Pythons, as named":     {"<3.12", "<3.11", "a", trait.Loss, nil},
		"no supported Python":         {"<3.12", "<3.10", "a", trait.Placement, []string{"a"}},
		"dropped with its Pythons":    {"^3.10", "^3.12", "", trait.Placement, []string{"a"}},
		"an extra is not asked for":   {`["x"]`, `[]`, "a", trait.Activation, []string{"a"}},
		"a path becomes the index":    {`path = "b"`, `version = "*"`, "b", trait.Placement, []string{"b"}},
		"the index fills a gap":       {`"darwin"`, `"!=linux"`, "b", trait.Placement, []string{"b"}},
		"another path":                {`path = "b"`, `path = "other"`, "b", trait.Versions, []string{"b"}},
		"dropped from the wheel":      {`["c"]`, `[]`, "c", trait.Placement, []string{"c"}},
		"required of every user":      {`["c"]`, `["c", "a"]`, "typo", trait.Gain, []string{"a"}},
		"an invalid entry is read":    {"=>4", ">=4", "d", trait.Versions, nil},
	} {
		before := modeltest.Open(t, text)
		after := modeltest.Open(t, strings.Replace(text, test.old, test.new, 1))
		harmed := impact.Harmed(before, after, []impact.Fix{{Package: test.named, MayChange: test.allowed}})
		if diff := cmp.Diff(test.want, slices.Sorted(maps.Keys(harmed))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}
