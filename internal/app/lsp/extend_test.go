package lsp_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestAnExtendedFileIsReadAndWatched(t *testing.T) {
	dir := t.TempDir()
	e := start(t)
	e.Open(filepath.Join(dir, "pyproject.toml"), "dependency-groups.dev = ['alpha >= 1']\ntool.pylint-deps.extend = 'base.toml'\n")
	e.expect("unnormalized-constraint", "cannot extend", `"start":{"line":1,`)
	testkit.Write(t, filepath.Join(dir, "partial"), "ignore = ['unnormalized-constraint']")
	if err := os.Rename(filepath.Join(dir, "partial"), filepath.Join(dir, "base.toml")); err != nil {
		t.Fatal(err)
	}
	e.expect("publishDiagnostics", "!unnormalized-constraint", "!cannot extend")
}
