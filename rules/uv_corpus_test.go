package rules_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/rules"
)

// The verdicts are model-labelled. "unsure" means that the files do not prove the lock file stale.
func TestStaleLockAgreesWithTheUVCorpus(t *testing.T) {
	dir := testkit.Shared(t, "uv-corpus")
	_, rows, _ := strings.Cut(testkit.Read(t, filepath.Join(dir, "verdicts.tsv")), "\n")
	judged := 0
	for line := range strings.Lines(rows) {
		cells := strings.Split(line, "\t")
		name, verdict, why := cells[0], cells[1], cells[2]
		path := filepath.Join(dir, filepath.Dir(name), "pyproject.toml")
		_, findings := lintText(t, path, testkit.Read(t, path), rules.Options{})
		judged++
		if hasRule(findings, "stale-lock") != (verdict == "stale") {
			t.Errorf("%s is %s: %s", name, verdict, why)
		}
		isLeftOver := func(f rules.Finding) bool { return f.Severity == rules.Warning && f.Help == "delete it" }
		if strings.HasPrefix(why, "left over") && !slices.ContainsFunc(findings, isLeftOver) {
			t.Errorf("%s is not reported as left over", name)
		}
		for _, f := range findings {
			if f.Severity == rules.Error && f.Rule != "stale-lock" {
				t.Errorf("%s is locked, yet has the error %s", name, f.Message)
			}
		}
	}
	if judged != 49 {
		t.Errorf("judged %d locks, want 49", judged)
	}
}
