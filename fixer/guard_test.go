package fixer_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/rules"
)

// replacing returns a finding whose fix replaces the first occurrence of old in text.
func replacing(text, old, replacement string, safe bool) rules.Finding {
	start := strings.Index(text, old)
	edit := rules.Edit{Start: start, End: start + len(old), Text: replacement}
	return rules.Finding{Rule: "unnormalized-constraint", Fix: &rules.Fix{Safe: safe, Edits: []rules.Edit{edit}}}
}

func TestFixOneRejectsASafeFixThatChangesTheMeaning(t *testing.T) {
	const text = "[tool.poetry.dependencies]\nalpha = '^1.2'\n"

	equivalent := replacing(text, "^1.2", ">=1.2,<2", true)
	result, err := fixer.FixOne(generatedPath, []byte(text), equivalent, fsys.Nowhere{})
	if err != nil || result.Changes == nil {
		t.Errorf("an equivalent constraint: got %v, %v, want a change", result.Changes, err)
	}

	wider := replacing(text, "^1.2", ">=1.2", true)
	result, err = fixer.FixOne(generatedPath, []byte(text), wider, fsys.Nowhere{})
	if err == nil || !strings.Contains(err.Error(), "tool.poetry.dependencies.alpha") || result.Changes != nil {
		t.Errorf("a wider constraint: got %v, %v, want an error that names the key", result.Changes, err)
	}
}

// Poetry and PEP 440 disagree about a pre-release in capitals, so only Poetry's dialect shows this change.
func TestTheProofUsesTheDialectsOfThePackageManager(t *testing.T) {
	const project = "[project]\ndependencies = ['alpha>=1.0RC1']\n"
	const build = "[build-system]\nrequires = ['alpha>=1.0RC1']\n"
	for text, wantError := range map[string]bool{
		project:                     false,
		project + "[tool.poetry]\n": true,
		build + "[tool.poetry]\n":   false,
	} {
		_, err := fixer.FixOne(generatedPath, []byte(text), replacing(text, "RC1", "rc1", true), fsys.Nowhere{})
		if (err != nil) != wantError {
			t.Errorf("got %v, want an error: %v\n%s", err, wantError, text)
		}
	}
}

func TestAnUnsafeFixThatWouldAddAConflictIsSkipped(t *testing.T) {
	const main = "[tool.poetry.dependencies]\nalpha = '=>2'\n"
	const group = "[tool.poetry.group.test.dependencies]\nalpha = '^1'\n"
	options := fixer.Options{Unsafe: true, Files: fsys.Nowhere{}}
	if fixed, _ := fix(t, generatedPath, main, options); !strings.Contains(fixed, "'>=2'") {
		t.Fatalf("the typo is not fixed even without a conflict:\n%s", fixed)
	}
	fixed, _ := fix(t, generatedPath, main+group, options)
	checkNoNewErrors(t, main+group, fixed)
}

func TestFixOneSkipsAnUnsafeFixThatDropsAPackage(t *testing.T) {
	const text = "[tool.poetry.dependencies]\nalpha = '^1.2'\nbeta = '^2'\n"
	result, err := fixer.FixOne(generatedPath, []byte(text), replacing(text, "beta = '^2'", "", false), fsys.Nowhere{})
	if err != nil || result.Changes != nil {
		t.Errorf("got %v, %v, want no change", result.Changes, err)
	}
}

func TestLintPromisesAFixExactlyIfFixMakesOne(t *testing.T) {
	for _, path := range testkit.Fixtures(t) {
		text := testkit.Read(t, path)
		findings, _ := rules.NewLinter(nil).Lint(testkit.Parse(t, path, text), rules.Options{})
		isPromised := false
		for _, f := range findings {
			if f.Fix == nil {
				continue
			}
			isPromised = true
			if result, err := fixer.FixOne(path, []byte(text), f, nil); err != nil || result.Changes == nil {
				t.Errorf("%s:%d: the fix of %s is not made: %v", path, f.Line, f.Rule, err)
			}
		}
		result, err := fixer.Fix(path, []byte(text), fixer.Options{})
		if isMade := result.Changes != nil || result.UnsafeLeft > 0; err != nil || isMade != isPromised {
			t.Errorf("%s: a fix is promised: %v, but made: %v (%v)", path, isPromised, isMade, err)
		}
	}
}

func TestUnsafeFixesCorrectValuesThenRemoveThenRearrange(t *testing.T) {
	// The findings are in the opposite order in the file, so that their position cannot explain the result.
	const text = `[tool.poetry.dependencies]
python = "^3.10"
alpha = [{ version = "^1", python = "<3.12" }, { version = "^2", python = ">=3.11" }]
beta = { version = "^1", python = "<3.8" }
gamma = "^1.2"
Gamma = "^1"
delta = "=>1"
`
	_, result := fix(t, generatedPath, text, fixer.Options{Unsafe: true, Files: fsys.Nowhere{}})
	var order []string
	for _, f := range result.Fixed {
		order = append(order, f.Rule)
	}
	want := []string{"invalid-constraint", "unreachable-dependency", "duplicate-dependency", "conflicting-constraints"}
	if diff := cmp.Diff(want, order); diff != "" {
		t.Errorf("order of fixes (-want +got):\n%s", diff)
	}
}
