package gitrev_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/gitrev"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// openChangedRepository commits three files, then edits, renames and deletes one each, and opens the commit.
func openChangedRepository(t *testing.T) (dir string, revision *gitrev.Revision) {
	t.Helper()
	binary := testkit.Need(t, "git")
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	git := func(arguments ...string) { testkit.Run(t, dir, "", binary, arguments...) }
	for _, name := range []string{"edited", "renamed", "deleted"} {
		testkit.Write(t, filepath.Join(dir, name, "file"), name)
	}
	git("init", "--quiet")
	git("add", ".")
	git("-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "--quiet", "--message=Add files")
	testkit.Write(t, filepath.Join(dir, "edited", "file"), "new content")
	git("mv", "renamed", "moved")
	git("rm", "-r", "deleted")

	revision, err = gitrev.Open(dir, "HEAD")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(revision.Close)
	return dir, revision
}

// The cases share one Git process, so they also check that a failed read does not disturb the next.
func TestReadFile(t *testing.T) {
	dir, revision := openChangedRepository(t)
	outside := filepath.Join(t.TempDir(), "file")
	testkit.Write(t, outside, "outside")
	for _, test := range []struct {
		path    string
		limit   int
		want    string
		wantErr error
	}{
		{path: filepath.Join(dir, "edited", "file"), limit: 5, wantErr: fsys.TooLargeError{Limit: 5}},
		{path: filepath.Join(dir, "edited"), limit: 100, wantErr: fsys.ErrNotRegular},
		{path: filepath.Join(dir, "moved", "file"), limit: 100, wantErr: fs.ErrNotExist},
		{path: filepath.Join(dir, "two\nlines"), limit: 100, wantErr: fs.ErrNotExist},
		{path: filepath.Join(dir, "edited", "file"), limit: 6, want: "edited"},
		{path: filepath.Join(dir, "deleted", "file"), limit: 100, want: "deleted"},
		{path: outside, limit: 100, want: "outside"},
	} {
		got, err := revision.ReadFile(test.path, test.limit)
		if string(got) != test.want || !errors.Is(err, test.wantErr) {
			t.Errorf("%q: got %q, %v; want %q, %v", test.path, got, err, test.want, test.wantErr)
		}
	}
	if info, err := revision.Stat(filepath.Join(dir, "deleted")); err != nil || !info.IsDir() {
		t.Errorf("Stat of a deleted directory: got %v, %v", info, err)
	}
}

func TestRenamesAndDeletions(t *testing.T) {
	dir, revision := openChangedRepository(t)
	for current, former := range map[string]string{"moved": "renamed", "edited": "edited", "new": "new"} {
		got := revision.FormerPath(filepath.Join(dir, current, "file"))
		if want := filepath.Join(dir, former, "file"); got != want {
			t.Errorf("FormerPath of %s = %q, want %q", current, got, want)
		}
	}
	deleted, err := revision.Deleted(dir, "file")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{filepath.Join(dir, "deleted", "file")}, deleted); diff != "" {
		t.Errorf("Deleted (-want +got):\n%s", diff)
	}
}

func TestOpenNamesAnUnknownRevision(t *testing.T) {
	dir, _ := openChangedRepository(t)
	if _, err := gitrev.Open(dir, "no-such-branch"); err == nil || !strings.Contains(err.Error(), "no-such-branch") {
		t.Errorf("got %v, want an error that names the revision", err)
	}
}
