package discover_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestIgnoresWhatGitIgnores(t *testing.T) {
	dir := t.TempDir()
	testkit.Run(t, dir, "", "git", "init", "--quiet")
	for _, folder := range []string{
		"build", "src/build", "src/keep", "src/a/b/gen", "docs", "docs/x", "x.egg-info", "a b", "#odd",
		"{a,b}", "a", "v1", "va", "vendor", "vendor/ours", "vendor/theirs", "src/local", "local", "private",
	} {
		testkit.Write(t, filepath.Join(dir, folder, "pyproject.toml"), "")
	}
	testkit.Write(t, filepath.Join(dir, "src", ".gitignore"), "!build\r\n/local\r\n")
	testkit.Write(t, filepath.Join(dir, ".git", "info", "exclude"), "private\n")
	for _, patterns := range []string{
		"build", "/build/", "build/\n!src/build/pyproject.toml", "**/gen", "src/**/gen/", "docs/*", "docs/*/",
		"*.egg-info/  ", `a\ b`, "# a\n\\#odd", "{a,b}", "v[0-9]", "v[[:digit:]]", "v[!0-9]",
		"vendor/**\n!vendor/ours/\n!vendor/ours/*", "*\n!*/\n!src/**", "*.toml\n!/a/*.toml", "pyproject.toml/", "s?c",
	} {
		testkit.Write(t, filepath.Join(dir, ".gitignore"), patterns)
		for _, start := range []string{".", "src"} {
			listed := testkit.Run(t, dir, "",
				"git", "-c", "core.excludesFile=", "ls-files", "-z", "--others", "--exclude-standard", start)
			want := slices.DeleteFunc(strings.Split(listed, "\x00"), func(path string) bool {
				return filepath.Base(path) != "pyproject.toml"
			})
			var got []string
			for _, found := range discover.Manifests([]string{filepath.Join(dir, start)}, fsys.NewCache(fsys.Disk{})) {
				relative, _ := fsys.Within(dir, found.Path)
				got = append(got, relative)
			}
			namedButIgnored := start == "src" && patterns == "s?c" // a directory that is passed explicitly is searched
			if !namedButIgnored && !slices.Equal(got, want) {
				t.Errorf("%q from %s:\n got %q\nwant %q", patterns, start, got, want)
			}
		}
	}
}
