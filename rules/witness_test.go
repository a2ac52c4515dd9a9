package rules_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// applying returns what the entries that apply in env allow together, and how many they are.
func applying(lists []*manifest.List, env marker.Environment) (constraints.Set, int) {
	versions := constraints.Any()
	count := 0
	for _, list := range lists {
		for _, e := range list.Entries {
			if e.When.Holds(env) && !e.Version.Parsed.Set().IsEmpty() {
				versions = versions.Intersect(e.Version.Parsed.Set())
				count++
			}
		}
	}
	return versions, count
}

// checkWitnesses takes a Poetry manifest with entries for one package.
func checkWitnesses(t testkit.T, m *manifest.Manifest, findings []rules.Finding) {
	for _, f := range findings {
		versions, count := applying(m.Lists, f.Witness)
		_, inArray := applying(m.Lists[:1], f.Witness)
		holds, hasWitness := map[string]bool{
			"conflicting-constraints": versions.IsEmpty(),
			"overlapping-markers":     count > 1,
			"marker-gap":              inArray == 0,
		}[f.Rule]
		if hasWitness && (!holds || !marker.ForPythons(m.PoetryPython.Parsed.Set()).Holds(f.Witness)) {
			t.Fatalf("%s does not hold in %v:\n%s", f.Message, f.Witness, m.Source)
		}
	}
}

func TestConflictsAreFoundAndWitnessesHold(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := "[tool.poetry.dependencies]\npython = \"^3.9\"\nalpha = [\n"
		for range rapid.IntRange(2, 5).Draw(t, "entries") {
			version := testkit.Pick(t, "^1", "^2", ">=1.5", "^1 || ^3", "<3")
			text += fmt.Sprintf("{ version = %q, markers = %q },\n", version, testkit.Marker(t))
		}
		m, findings := lintText(t, "generated.toml", text+"]\n", rules.Options{})
		checkWitnesses(t, m, findings)
		env := marker.Environment{
			marker.PythonFullVersion: testkit.Pick(t, "3.9.0", "3.9.8", "3.10.0", "3.12.1"),
			marker.SysPlatform:       testkit.Pick(t, "linux", "win32"),
			marker.PlatformRelease:   "21",
			marker.Extra:             testkit.Pick(t, "", "a"),
		}
		versions, _ := applying(m.Lists, env)
		if versions.IsEmpty() && !hasRule(findings, "conflicting-constraints") {
			t.Fatalf("no finding for the conflict in %v:\n%s", env, text)
		}
	})
}
