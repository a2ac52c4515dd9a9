package manifest_test

import (
	"bufio"
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/app/report"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// withRestriction returns a manifest whose only dependency has this restriction.
func withRestriction(t *testing.T, key, value string) *manifest.Manifest {
	text := fmt.Sprintf("tool.poetry.dependencies.alpha = { version = '*', %s = %q }", key, value)
	return testkit.Parse(t, "generated.toml", text)
}

func TestPythonKeysAgreeWithPoetry(t *testing.T) {
	environments := testkit.ReadProbes(t).Environments
	for _, row := range testkit.Rows(t, "python-keys.jsonl", 70) {
		m := withRestriction(t, "python", row.Python)
		if got := testkit.Truth(m.Lists[0].Entries[0].When, environments); got != row.Holds {
			t.Errorf("%s\n got %s\nwant %s", row.Python, got, row.Holds)
		}
	}
}

func TestInvalidMarkersAreThoseThatPoetryRejects(t *testing.T) {
	for _, row := range testkit.Rows(t, "markers.jsonl", 1000) {
		m := withRestriction(t, "markers", row.Marker)
		findings, err := rules.NewLinter(nil).Lint(m, rules.Options{Select: []string{"invalid-marker"}})
		if err != nil || (len(findings) > 0) != row.PoetryRejects {
			t.Errorf("%s: %v, %v", row.Marker, findings, err)
		}
	}
}

func TestEverySpellingGivesTheSameEntry(t *testing.T) {
	for _, text := range []string{
		"[tool.poetry.dependencies]\nA_b = { version = '^1', platform = 'linux' }",
		"[tool.poetry.dependencies]\n'A_b'.version = '^1'\nA_b . platform = \"lin\\u0075x\"",
		"[tool.poetry.dependencies.A_b]\r\nversion = '''^1'''\r\nplatform = 'linux'\r\n",
		"[[tool.poetry.dependencies.\"A_b\"]]\n\tversion = '^1'\n\tplatform = 'linux'",
		"tool = { poetry.dependencies = { A_b = [{ platform = 'linux', version = '^1' }] } }",
		"[project]\ndependencies = [\"A_b >=1,<2 ; sys_platform == \\\"linux\\\"\"]",
	} {
		m := testkit.Parse(t, "generated.toml", text)
		e := m.Lists[0].Entries[0]
		got := fmt.Sprint(e.Package, " ", e.Version.Parsed.Set(), " ", e.When, " ", len(m.Problems))
		if want := "a-b >=1,<2 sys_platform == 'linux' 0"; got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
		if token := text[e.Version.Span.Start:e.Version.Span.End]; !strings.Contains(token, e.Version.Value) {
			t.Errorf("%s\nthe span of %q covers %q", text, e.Version.Value, token)
		}
	}
}

func TestParseRejectsOtherToolsAndOversizedFiles(t *testing.T) {
	for _, test := range []struct{ path, text, wantError string }{
		{"Cargo.toml", "[dependencies]", "bare version"},
		{"pixi.toml", "[dependencies]", "bare version"},
		{"large.toml", strings.Repeat("\n", manifest.MaxSize+1), "limit of 8 MiB"},
		{"deep.toml", "a = " + strings.Repeat("[", 65) + strings.Repeat("]", 65), "limit of 64"},
	} {
		_, err := manifest.Parse(test.path, []byte(test.text))
		if err == nil || !strings.Contains(err.Error(), test.wantError) {
			t.Errorf("%s: got %v, want %q", test.path, err, test.wantError)
		}
	}
}

func FuzzLoader(f *testing.F) {
	for _, path := range testkit.Fixtures(f) {
		f.Add(testkit.Read(f, path))
	}
	var everything rules.Options
	for _, rule := range rules.All() {
		everything.Select = append(everything.Select, rule.Name)
	}
	linter := rules.NewLinter(fsys.Nowhere{})
	f.Fuzz(func(t *testing.T, text string) {
		m, err := manifest.Parse("generated.toml", []byte(text))
		if err != nil {
			return
		}
		findings, err := linter.Lint(m, everything)
		if err != nil {
			t.Fatal(err)
		}
		for _, finding := range findings {
			span := finding.Span
			inFile := 0 <= span.Start && span.Start <= span.End && span.End <= len(m.Source)
			if !inFile || finding.Message == "" {
				t.Fatalf("a finding has no valid position or no message: %+v", finding)
			}
		}
		checkPrintable(t, report.Report{Files: []report.File{{Path: m.Path, Source: m.Source, Findings: findings}}})
	})
}

// checkPrintable fails if a report for the terminal contains a control character.
func checkPrintable(t *testing.T, r report.Report) {
	isControl := func(r rune) bool { return r != '\n' && unicode.IsControl(r) }
	for _, format := range []report.Format{report.Text, report.Concise, report.JSON} {
		var output strings.Builder
		w := bufio.NewWriter(&output)
		if err := errors.Join(r.Write(w, format), w.Flush()); err != nil {
			t.Fatalf("%s: %v", format, err)
		}
		if strings.ContainsFunc(output.String(), isControl) {
			t.Fatalf("%s has a control character: %q", format, output.String())
		}
	}
}

func Example() {
	m, err := manifest.Parse("pyproject.toml", []byte(`
[project]
dependencies = ["Alpha_Kit>=1.2; sys_platform == 'win32'", "beta^1"]`))
	if err != nil {
		panic(err)
	}
	e := m.Lists[0].Entries[0]
	fmt.Println(e.Package, e.Version.Parsed, e.When.Holds(marker.Environment{marker.SysPlatform: "linux"}))
	fmt.Println(m.Problems[0].Message)
	// Output:
	// alpha-kit >=1.2 false
	// "beta^1" is not a valid requirement: "^" works only in Poetry's own tables
}
