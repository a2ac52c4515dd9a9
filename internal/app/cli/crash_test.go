package cli

import (
	"bufio"
	"encoding/json"
	"flag"
	"path/filepath"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/report"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/rules"
)

func newTestSession() (s *session, stderr *strings.Builder) {
	stderr = &strings.Builder{}
	return &session{stderr: stderr, out: bufio.NewWriter(&strings.Builder{})}, stderr
}

func TestABugInOneFileDoesNotEndTheRun(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, dir := range []string{"a", "b", "c"} {
		testkit.Write(t, filepath.Join(dir, "pyproject.toml"), "[project]\nname = '"+dir+"'\n")
	}
	s, stderr := newTestSession()
	in, err := s.findInputs(cli.NewContext(s.app(), &flag.FlagSet{}, nil), nil)
	if err != nil {
		t.Fatal(err)
	}
	names := forEach(s, in, func(file input) (*string, error) {
		if file.manifest.Name.Value == "b" {
			panic("https://ci:hunter2@example.com")
		}
		return &file.manifest.Name.Value, nil
	})
	if len(names) != 2 || *names[0] != "a" || *names[1] != "c" || s.code != exitFailure {
		t.Errorf("got %d results and the exit code %d, want those for a and c, and 2", len(names), s.code)
	}
	said := stderr.String()
	if !strings.Contains(said, "internal error on "+filepath.Join("b", "pyproject.toml")) || strings.Contains(said, "hunter2") {
		t.Errorf("want the file's name and no password: %s", said)
	}
}

func TestAFindingThatCannotBeWrittenLeavesTheReportValid(t *testing.T) {
	withSeverity := func(path string, severity rules.Severity) report.File {
		return report.File{Path: path, Findings: []rules.Finding{{Rule: "invalid-toml", Severity: severity}}}
	}
	s, stderr := newTestSession()
	r := report.Report{Files: []report.File{withSeverity("a.toml", 99), withSeverity("b.toml", rules.Error)}}
	var issues []json.RawMessage
	if err := json.Unmarshal(s.render(r, report.GitLab), &issues); err != nil || len(issues) != 1 {
		t.Errorf("got %d issues and %v, want one", len(issues), err)
	}
	if !strings.Contains(stderr.String(), "internal error on a.toml") || s.code != exitFailure {
		t.Errorf("got the exit code %d and: %s", s.code, stderr)
	}
}
