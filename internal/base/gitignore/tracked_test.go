package gitignore_test

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/gitignore"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

const trackedName = "pyproject.toml"

func TestTrackedAgreesWithGitOnEveryKindOfIndex(t *testing.T) {
	for _, hash := range []string{"sha1", "sha256"} {
		dir := t.TempDir()
		testkit.Run(t, dir, "", "git", "init", "--quiet", "--object-format", hash)
		for i := range 150 { // enough for several words of a bitmap
			testkit.Write(t, filepath.Join(dir, fmt.Sprintf("p%03d", i), trackedName), "")
		}
		for _, name := range []string{trackedName, "not-" + trackedName, strings.Repeat("é", 100) + "/" + trackedName, "ü"} {
			testkit.Write(t, filepath.Join(dir, name), "")
		}
		for _, step := range []string{
			"add .", "update-index --skip-worktree p001/pyproject.toml", "update-index --index-version 4",
			"update-index --split-index", "rm --cached -r p140", "update-index --chmod=+x p002/pyproject.toml",
			"rm --cached -r p06* p07* p08* p09* p10* p11* p12*", "add p140", "update-index --index-version 2",
		} {
			testkit.Run(t, dir, "", "git", append([]string{"-c", "splitIndex.maxPercentChange=100"}, strings.Fields(step)...)...)
			want := strings.Split(testkit.Run(t, dir, "", "git", "ls-files", "-z"), "\x00")
			want = slices.DeleteFunc(want, func(file string) bool { return path.Base(file) != trackedName })
			got := slices.Sorted(slices.Values(gitignore.Tracked(dir, trackedName)))
			if len(want) == 0 || !slices.Equal(got, want) {
				t.Errorf("%s, after git %s: got %d files, want %d", hash, step, len(got), len(want))
			}
		}
	}
}

func TestADamagedIndexInventsNoFile(t *testing.T) {
	dir := t.TempDir()
	testkit.Run(t, dir, "", "git", "init", "--quiet")
	testkit.Write(t, filepath.Join(dir, "a", trackedName), "")
	testkit.Write(t, filepath.Join(dir, "a", "z"), "")
	testkit.Run(t, dir, "", "git", "add", ".")
	testkit.Run(t, dir, "", "git", "update-index", "--index-version", "4")
	path := filepath.Join(dir, ".git", "index")
	whole := testkit.Read(t, path)
	for i := range len(whole) {
		for _, damaged := range []string{whole[:i], whole[:i] + "\xff" + whole[i+1:]} {
			testkit.Write(t, path, damaged)
			if got := gitignore.Tracked(dir, trackedName); len(got) > 1 {
				t.Errorf("damage at byte %d gives %q", i, got)
			}
		}
	}
}
