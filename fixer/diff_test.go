package fixer_test

import (
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestGitAndPatchApplyTheDiff(t *testing.T) {
	text := rapid.Custom(func(t *rapid.T) string {
		lines := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "b", "c", "d", "", "-- é"}), 1, 25).Draw(t, "lines")
		end := testkit.Pick(t, "\n", "\r\n")
		return "start" + end + strings.Join(lines, end) + testkit.Pick(t, end, "")
	})
	for _, program := range [][]string{{"git", "apply"}, {"patch", "-p1"}} {
		dir := t.TempDir()
		var changes []fixer.Change
		var diff strings.Builder
		for seed := range 120 {
			name := []string{"plain", "with space", "é", `"quoted"`}[seed%4] + strings.Repeat("x", seed/4)
			change := fixer.Change{
				Path:   filepath.Join(name, "pyproject.toml"),
				Before: text.Example(seed),
				After:  text.Example(seed + 1000),
			}
			testkit.Write(t, filepath.Join(dir, change.Path), change.Before)
			part, err := change.Diff()
			if err != nil {
				t.Fatal(err)
			}
			diff.WriteString(part)
			changes = append(changes, change)
		}
		testkit.Run(t, dir, diff.String(), program[0], program[1])
		for _, change := range changes {
			if got := testkit.Read(t, filepath.Join(dir, change.Path)); got != change.After {
				t.Errorf("%s made %q of %q, want %q", program[0], got, change.Before, change.After)
			}
		}
	}
}

func TestDiffIsWithheldOnlyIfItWouldShowASecret(t *testing.T) {
	const url = "url = 'https://ci:hunter2@example.com'\n"
	for gap, withheld := range map[int]bool{2: true, 3: false} {
		rest := strings.Repeat("\n", gap) + url
		diff, err := fixer.Change{Path: "f", Before: "a\n" + rest, After: "b\n" + rest}.Diff()
		if (err != nil) != withheld || strings.Contains(diff, "hunter2") {
			t.Errorf("with %d lines between: %q, %v", gap, diff, err)
		}
	}
}
