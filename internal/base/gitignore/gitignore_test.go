package gitignore_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/gitignore"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

var cases = []struct {
	patterns, path string
	ignored        bool
}{
	{"", "a", false},
	{"*.log", "a/b.log", true},
	{"/a", "a/b", true},
	{"/a", "b/a", false},
	{"a/b", "c/a/b", false},
	{"**/b", "c/a/b", true},
	{"build/", "build", false},
	{"build/", "a/build/x", true},
	{"a/**", "a", false},
	{"a/**", "a/b/c", true},
	{"*.log\n!keep.log", "keep.log", false},
	{"!keep.log\n*.log", "keep.log", true},
	{"a/\n!a/keep", "a/keep", true},
	{"#a", "#a", false},
	{`\#a`, "#a", true},
	{"a  ", "a", true},
	{`a\ `, "a ", true},
	{"\ufeffa\r\n", "a", true},
	{"{a,b}", "a", false},
	{"{a,b}", "{a,b}", true},
	{"v[[:digit:]]", "v1", true},
	{"v[[:digit:]]", "vx", false},
}

func TestCovers(t *testing.T) {
	for _, test := range cases {
		patterns := gitignore.Parse(strings.Split(test.patterns, "\n"))
		if got := patterns.Covers(test.path); got != test.ignored {
			t.Errorf("%q covers %q: got %v, want %v", test.patterns, test.path, got, test.ignored)
		}
	}
}

func TestCasesAgreeWithGit(t *testing.T) {
	git := testkit.Need(t, "git")
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	dir := t.TempDir()
	testkit.Run(t, dir, "", git, "init", "--quiet")
	for _, test := range cases {
		testkit.Write(t, filepath.Join(dir, ".gitignore"), test.patterns)
		// Git fails if it ignores none of the paths, so add one that it always ignores.
		testkit.Write(t, filepath.Join(dir, ".git", "info", "exclude"), "sentinel")
		output := testkit.Run(t, dir, "", git, "check-ignore", "sentinel", test.path)
		if ignored := strings.TrimSpace(output) != "sentinel"; ignored != test.ignored {
			t.Errorf("%q covers %q: Git says %v", test.patterns, test.path, ignored)
		}
	}
}

func TestMatchTellsNegationFromNoMatch(t *testing.T) {
	patterns := gitignore.Parse([]string{"!keep"})
	if ignored, matched := patterns.Match("keep", false); ignored || !matched {
		t.Errorf("keep: ignored = %v, matched = %v", ignored, matched)
	}
	if ignored, matched := patterns.Match("other", false); ignored || matched {
		t.Errorf("other: ignored = %v, matched = %v", ignored, matched)
	}
}
