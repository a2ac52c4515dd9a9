package lsp

import (
	"bytes"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/rules"
)

// buggyFiles panics on the files around one manifest.
type buggyFiles struct{ fsys.Disk }

func (f buggyFiles) Stat(path string) (fs.FileInfo, error) {
	if filepath.Base(path) == "trigger" {
		panic("a bug")
	}
	return f.Disk.Stat(path)
}

func TestABugInOneDocumentIsItsDiagnostic(t *testing.T) {
	var requests, responses bytes.Buffer
	editor := testkit.NewEditor(&requests, &responses)
	editor.Send(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}`)
	uri := editor.Open(filepath.Join(t.TempDir(), "pyproject.toml"), "[tool.poetry.dependencies]\nalpha = { path = 'trigger' }\n")
	editor.Change(uri, "[tool.poetry.dependencies]\nalpha = ['^1', '^2']\n")

	s := newServer("test")
	s.workspace.linter = rules.NewLinter(buggyFiles{})
	s.serve(&requests, &responses)
	for _, want := range []string{`"capabilities"`, `"code":"internal-error"`, `"code":"conflicting-constraints"`} {
		if got := editor.Receive(); !strings.Contains(got, want) {
			t.Fatalf("want %s in %s", want, got)
		}
	}
}
