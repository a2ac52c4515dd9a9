package project_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// originOf takes a requirement string, or the inline table of a Poetry entry.
func originOf(t *testing.T, entry string) project.Origin {
	t.Helper()
	text := fmt.Sprintf("project.dependencies = [%q]", entry)
	if strings.HasPrefix(entry, "{") {
		text = "tool.poetry.dependencies.a = " + entry
	}
	m := testkit.Parse(t, "pyproject.toml", text)
	if m.Problems != nil {
		t.Fatal(m.Problems)
	}
	return project.OriginOf(m.Lists[0].Entries[0])
}

func TestOriginSame(t *testing.T) {
	const repo = "a @ git+https://host.test/a.git"
	for _, test := range []struct {
		name, a, b string
		want       bool
	}{
		{"no origin", "a", `{ version = "1" }`, true},
		{"source in another case", `{ source = "Corp" }`, `{ source = "corp" }`, true},
		{"two sources", `{ source = "corp" }`, `{ source = "lab" }`, false},
		{"source and none", `{ source = "corp" }`, "a", false},
		{"string and table", repo + "@v1", `{ git = "ssh://git@host.test/a", tag = "v1" }`, true},
		{"short form", "a @ git+https://host.test/b/a.git", `{ git = "git@host.test:b/a" }`, true},
		{"HEAD", repo + "@HEAD", repo, true},
		{"two tags", repo + "@v1", repo + "@v2", false},
		{"tag and default branch", repo + "@v1", repo, false},
		{"shortened commit", repo + "@1a2b3c4", repo + "@1a2b3c4d5e6f7a8b9c0d1a2b3c4d5e6f7a8b9c0d", true},
		{"commits that diverge late", repo + "@1a2b3c4", repo + "@1a2b3c5", false},
		{"tags that are dates", repo + "@20240101", repo + "@20240131", false},
		{"short numeric tags", repo + "@1", repo + "@12", false},
		{"branch that extends another", repo + "@release", repo + "@release-2", false},
		{"subdirectory", repo + "#subdirectory=x", `{ git = "https://host.test/a", subdirectory = "x" }`, true},
		{"two subdirectories", repo + "#subdirectory=x", repo + "#subdirectory=y", false},
		{"archive with a hash", "a @ https://host.test/a.zip#sha256=00", `{ url = "https://host.test/a.zip" }`, true},
		{"file URL", "a @ file:///srv/my%20a", `{ path = "/srv/./my a/" }`, true},
		{"two paths", `{ path = "a" }`, `{ path = "b" }`, false},
		{"path and URL", `{ path = "host.test/a" }`, "a @ https://host.test/a", false},
	} {
		a, b := originOf(t, test.a), originOf(t, test.b)
		if a.Same(b) != test.want || b.Same(a) != test.want {
			t.Errorf("%s: Same is %v and %v, want %v", test.name, a.Same(b), b.Same(a), test.want)
		}
	}
}

func TestOriginString(t *testing.T) {
	for want, origin := range map[string]project.Origin{
		"":                          originOf(t, "a>=1"),
		"the source corp":           originOf(t, `{ source = "corp" }`),
		"the path file:///a":        originOf(t, "a @ file:///a"),
		"git+https://h.test/a@v1":   originOf(t, "a @ git+https://h.test/a@v1"),
		"https://h.test/a at main":  originOf(t, `{ git = "https://h.test/a", branch = "main" }`),
		"https://h.test/b at 1a2b3": {Kind: project.Git, Location: "https://h.test/b", Reference: "1a2b3"},
	} {
		if got := origin.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
