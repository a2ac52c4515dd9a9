package report

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/rules"
)

const (
	twoLines       = "a = 1\nb = 2\n"
	hashesOfTwo    = "[3500b72a4d7dbe57:1 4cd2d5cdff705f66:1 c129715d7a2bc9a3:1]"
	hashOfMarkedA1 = "6b2f97718843b037:1"
)

// The expected values come from running the algorithm of GitHub's upload action in Node.js.
func TestLineHashesAreThoseOfGitHub(t *testing.T) {
	for text, want := range map[string]string{
		"":                    "[c129715d7a2bc9a3:1]",
		twoLines:              hashesOfTwo,
		"\ta=1 \r\n  b = 2\r": hashesOfTwo,
		"é = '😀'":             "[e31a892160695144:1]",
		strings.Repeat("name = 'twenty units..'\n", 7): "[f6c2055878ffd1e4:1 f6c2055878ffd1e4:2 f6c2055878ffd1e4:3 f61eacae38a81ab3:1]",
	} {
		if got := fmt.Sprint(lineHashes(text, 4)); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestSARIFHashesEachLineInItsOwnFile(t *testing.T) {
	dir := t.TempDir()
	fileWith := func(name, source string, line int) File {
		path := filepath.Join(dir, name)
		return File{Path: path, Source: source, Findings: []rules.Finding{{Location: rules.Location{File: path, Line: line}}}}
	}
	testkit.Write(t, filepath.Join(dir, "pyproject.toml"), "\ufeffa = 1\n")
	lock := fileWith("uv.lock", twoLines, 2)
	results := Report{Files: []File{fileWith("pyproject.toml", "a = 1\n", 1), {Path: "clean"}, lock, lock}}.sarifResults()
	for i, want := range []string{hashOfMarkedA1, "4cd2d5cdff705f66:1"} {
		if got := results[i].Fingerprints["primaryLocationLineHash"]; got != want {
			t.Errorf("result %d has the hash %q, want %q", i, got, want)
		}
	}
	if id := results[1].Fingerprints["pylintDeps/v1"]; id == results[2].Fingerprints["pylintDeps/v1"] {
		t.Errorf("a file that is reported twice has the fingerprint %s twice", id)
	}
}
