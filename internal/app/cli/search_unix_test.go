//go:build unix

package cli

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// dropRoot makes permissions apply until the test ends. It affects the whole process.
func dropRoot(t *testing.T) {
	const root, nobody = 0, 65534
	if os.Geteuid() != root {
		return
	}
	if err := syscall.Seteuid(nobody); err != nil {
		t.Skip("cannot give up the rights of root:", err)
	}
	t.Cleanup(func() {
		if err := syscall.Seteuid(root); err != nil {
			t.Fatal(err)
		}
	})
}

func TestAnUnreadableFolderIsAWarningUnlessItIsNamed(t *testing.T) {
	dropRoot(t)
	dir := t.TempDir()
	testkit.Write(t, filepath.Join(dir, "pyproject.toml"), "tool.pylint-deps.exclude = ['excluded']\n")
	locked := filepath.Join(dir, "locked")
	if err := errors.Join(os.Mkdir(locked, 0), os.Mkdir(filepath.Join(dir, "excluded"), 0)); err != nil {
		t.Fatal(err)
	}
	problem := "cannot search " + locked + ": permission denied\n"
	for _, c := range []struct {
		paths []string
		code  int
		said  string
	}{
		{[]string{dir}, exitClean, "pylint-deps: warning: " + problem},
		{[]string{locked}, exitFailure, "pylint-deps: " + problem},
		{[]string{dir, locked}, exitFailure, "pylint-deps: " + problem},
	} {
		var stdout, stderr strings.Builder
		code := Run(append([]string{"lint"}, c.paths...), nil, &stdout, &stderr)
		if code != c.code || stderr.String() != c.said {
			t.Errorf("%v: got the exit code %d and %q, want %d and %q", c.paths, code, &stderr, c.code, c.said)
		}
	}
}
