package rules_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/rules"
)

func rulesFound(t *testing.T, text string, options rules.Options) []string {
	t.Helper()
	_, findings := lintText(t, "generated.toml", text, options)
	var names []string
	for _, f := range findings {
		names = append(names, f.Rule)
	}
	return names
}

func TestTypoInAnExtraIsReportedOnce(t *testing.T) {
	const text = `[tool.poetry]
dependencies.python = "^3.10"
dependencies.alpha = { version = "^1", optional = true }
extras.fast = ["alhpa"]`
	for want, options := range map[string]rules.Options{
		"invalid-extra":     {},
		"optional-mismatch": {Ignore: []string{"invalid-extra"}},
	} {
		if diff := cmp.Diff([]string{want}, rulesFound(t, text, options)); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}
}

func TestBlankSpecifierIsNotRespelled(t *testing.T) {
	found := rulesFound(t, `project.dependencies = ["alpha\n"]`, rules.Options{})
	if slices.Contains(found, "unnormalized-constraint") {
		t.Errorf("found %v", found)
	}
}
