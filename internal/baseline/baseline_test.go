package baseline_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/baseline"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/rules"
)

func finding(line int, rule, dependency, message string) rules.Finding {
	return rules.Finding{
		Location: rules.Location{File: "pyproject.toml", Line: line},
		Rule:     rule, Dependency: dependency, Message: message,
	}
}

func TestErrorsLeavesOutWarningsAndTheStaleLockFile(t *testing.T) {
	path := testkit.Project(t, `[tool.poetry.dependencies]
python = "^3.10"
alpha = ">2,<1"
beta = { version = "^1", python = "<3.8" }
-- poetry.lock --
[metadata]
lock-version = "2.1"
content-hash = "0"
`)
	m := testkit.Parse(t, path, testkit.Read(t, path))
	linter := rules.NewLinter(fsys.Disk{})
	names := func(findings []rules.Finding) map[string]rules.Severity {
		severities := map[string]rules.Severity{}
		for _, f := range findings {
			severities[f.Rule] = f.Severity
		}
		return severities
	}
	all, err := linter.Lint(m, rules.Options{})
	if got := names(all); err != nil || got["stale-lock"] != rules.Error || got["unreachable-dependency"] == 0 {
		t.Fatalf("the project lacks the findings to leave out: %v, %v", got, err)
	}
	want := map[string]rules.Severity{"unsatisfiable-constraint": rules.Error}
	if diff := cmp.Diff(want, names(baseline.Errors(linter, m))); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestAddedErrorsCountsByRuleAndPackage(t *testing.T) {
	before := []rules.Finding{finding(1, "conflict", "Alpha_Kit", "old text"), finding(2, "conflict", "gone", "")}
	after := []rules.Finding{
		finding(5, "conflict", "alpha-kit", "new text"),
		finding(6, "conflict", "alpha-kit", "a second one"),
		finding(7, "conflict", "beta", "another package"),
		finding(8, "invalid", "gone", "another rule"),
	}
	if diff := cmp.Diff(after[1:], baseline.AddedErrors(before, after)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestAddedIgnoresMovedLines(t *testing.T) {
	before := []rules.Finding{finding(1, "overlap", "a", "overlaps line 2")}
	after := []rules.Finding{finding(3, "overlap", "a", "overlaps line 14"), finding(1, "overlap", "a", "other")}
	got := baseline.Added(before, "a = 1\n", after, "new\n\na = 2\n")
	if diff := cmp.Diff(after[1:], got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestOfTwoEqualFindingsTheOneOnTheNewLineIsAdded(t *testing.T) {
	before := []rules.Finding{finding(1, "unpinned", "a", "same")}
	after := []rules.Finding{finding(1, "unpinned", "a", "same"), finding(2, "unpinned", "a", "same")}
	got := baseline.Added(before, "'old'\n", after, "  'new',\n  'old',\n")
	if diff := cmp.Diff(after[:1], got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestFingerprintsAreUniqueAndSurviveMovedLines(t *testing.T) {
	findingsFrom := func(line int) []rules.Finding {
		inOtherFile := finding(line, "rule", "b", "text")
		inOtherFile.File = "sub/pyproject.toml"
		return []rules.Finding{finding(line, "rule", "a", "text"), finding(line+1, "rule", "a", "text"), inOtherFile}
	}
	fingerprints := baseline.Fingerprints(findingsFrom(1))
	if diff := cmp.Diff(fingerprints, baseline.Fingerprints(findingsFrom(20))); diff != "" {
		t.Errorf("moving the lines changes the fingerprints:\n%s", diff)
	}
	fingerprints = append(fingerprints, baseline.Fingerprints([]rules.Finding{finding(1, "rule", "b", "text")})...)
	seen := map[string]bool{}
	for _, fingerprint := range fingerprints {
		if seen[fingerprint] {
			t.Errorf("%s occurs twice in %v", fingerprint, fingerprints)
		}
		seen[fingerprint] = true
	}
}
