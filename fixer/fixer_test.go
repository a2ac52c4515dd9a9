package fixer_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/baseline"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

func TestMain(m *testing.M) {
	testkit.Seed(400)
	m.Run()
}

const generatedPath = "generated.toml"

// fix returns the fixed text, and checks that a second run changes nothing.
func fix(t testkit.T, path, text string, options fixer.Options) (string, fixer.Result) {
	result, err := fixer.Fix(path, []byte(text), options)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	if result.Changes == nil {
		return text, result
	}
	fixed := result.Changes[0].After
	if again, err := fixer.Fix(path, []byte(fixed), options); err != nil || again.Changes != nil {
		t.Fatalf("a second run makes changes (%v):\n%s\n%v", err, fixed, again.Changes)
	}
	return fixed, result
}

func inStyle(style rules.Style) fixer.Options {
	return fixer.Options{Rules: rules.Options{Style: style}}
}

// trivia returns what a fix to a constraint must preserve: line endings, comments and the style of quotes.
func trivia(text string) []string {
	d := tomltree.Parse([]byte(text))
	kept := []string{fmt.Sprint(strings.Count(text, "\r\n"), strings.Count(text, "\n"))}
	for _, comment := range d.Comments {
		kept = append(kept, d.Raw(comment))
	}
	d.Root.Walk(func(n *tomltree.Node) {
		if n.Kind == tomltree.String {
			kept = append(kept, n.Key+text[n.Span.Start:n.Span.Start+1])
		}
	})
	return kept
}

func checkSameMeaning(t testkit.T, before, after string) {
	if before == after {
		return
	}
	err := testkit.SameMeaning(testkit.Parse(t, generatedPath, before), testkit.Parse(t, generatedPath, after))
	if err != nil {
		t.Fatalf("%v\n%s\n%s", err, before, after)
	}
}

func checkNoNewErrors(t testkit.T, before, after string) {
	if before == after {
		return
	}
	err := testkit.NoNewErrors(testkit.Parse(t, generatedPath, before), testkit.Parse(t, generatedPath, after))
	if err != nil {
		t.Fatalf("%v\n%s\n%s", err, before, after)
	}
}

// checkNoNewErrorFindings uses the same comparison as the fixer, so it only shows that the fixer makes it.
// It complements checkNoNewErrors, because it covers every rule.
func checkNoNewErrorFindings(t testkit.T, linter *rules.Linter, path, before, after string) {
	oldErrors := baseline.Errors(linter, testkit.Parse(t, path, before))
	newErrors := baseline.Errors(linter, testkit.Parse(t, path, after))
	if added := baseline.AddedErrors(oldErrors, newErrors); added != nil {
		t.Fatalf("the fixes add %v:\n%s\n%s", added, before, after)
	}
}

func TestOracleConstraintsKeepTheirVersions(t *testing.T) {
	probes := testkit.ReadProbes(t).Versions
	for _, row := range testkit.Rows(t, "constraints.jsonl", 2000) {
		if row.Invalid {
			continue
		}
		text := fmt.Sprintf("tool.poetry.dependencies.alpha = %q", row.Constraint)
		for _, style := range config.Styles {
			fixed, _ := fix(t, generatedPath, text, inStyle(style))
			allowed := testkit.Parse(t, generatedPath, fixed).Lists[0].Entries[0].Version.Parsed.Set()
			for i, probe := range probes {
				version, _ := constraints.ParseVersion(probe, constraints.Poetry)
				if allowed.Allows(version) != (row.Allows[i] == '1') {
					t.Errorf("%q became %s, which differs at %s", row.Constraint, fixed, probe)
				}
			}
		}
	}
}

func TestNormalForm(t *testing.T) {
	const poetry, list, semver = "tool.poetry.dependencies.a = %q", "project.dependencies = [%q]", "dependencies.a = %q"
	for _, test := range []struct {
		template   string
		style      rules.Style
		text, want string
	}{
		{poetry, rules.Keep, "!= 1.5 <2.0 >= v1.02", ">=1.2,<2.0,!=1.5"},
		{poetry, rules.Keep, "^1.2|^1.4|=3", "^1.2 || =3"},
		{poetry, rules.Keep, ">=1.0a1, >=1.2", ">=1.0a1,>=1.2"},
		{poetry, rules.Keep, "<> 1.2", "<> 1.2"},
		{poetry, rules.PEP440, "^0.2.3 || ~1.2", ">=0.2.3,<0.3.0 || >=1.2,<1.3"},
		{poetry, rules.PEP440, "^1.2,<1.5", ">=1.2,<1.5"},
		{poetry, rules.Poetry, ">=1.2,<2.0.0,!=1.5 || >=3.1,<3.2 || >=5,<7", "^1.2,!=1.5 || ~3.1 || >=5,<7"},
		{list, rules.Poetry, "a (>=1.2,<2.0)", "a (>=1.2,<2.0)"},
		{list, rules.Keep, "a[x] < 2, >= 1.0RC1 ; os_name=='nt'", "a[x]>=1.0rc1,<2 ; os_name=='nt'"},
		{semver, rules.Keep, "< 2.0.0, >= 1.0.0, >=1.2.0", ">=1.2.0,<2.0.0"},
		{semver, rules.PEP440, "^0.2.3", ">=0.2.3,<0.3.0"},
	} {
		got, _ := fix(t, generatedPath, fmt.Sprintf(test.template, test.text), inStyle(test.style))
		if got != fmt.Sprintf(test.template, test.want) {
			t.Errorf("%q in the style %s: got %s, want %q", test.text, test.style, got, test.want)
		}
	}
}

func TestSafeFixesKeepMeaningAndTrivia(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := testkit.Manifest(t)
		fixed, _ := fix(t, generatedPath, text, inStyle(testkit.Pick(t, config.Styles...)))
		checkSameMeaning(t, text, fixed)
		if !slices.Equal(trivia(text), trivia(fixed)) {
			t.Fatalf("comments, quotes or line ends differ:\n%s\n%s", text, fixed)
		}
	})
}

func TestUnsafeFixesAddNoErrorAndKeepComments(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := testkit.Manifest(t)
		fixed, _ := fix(t, generatedPath, text, fixer.Options{Unsafe: true})
		checkNoNewErrors(t, text, fixed)
		checkNoNewErrorFindings(t, rules.NewLinter(nil), generatedPath, text, fixed)
		if strings.Count(text, "#") != strings.Count(fixed, "#") {
			t.Fatalf("a comment is lost:\n%s\n%s", text, fixed)
		}
	})
}

// Correcting a typo makes an entry count for the first time, which is the usual way for a fix to add a conflict.
func TestCorrectedTyposAddNoError(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		typo := testkit.Pick(t, "=>", "=<") + testkit.Version(t)
		text := fmt.Sprintf(`[tool.poetry.dependencies]
a = { version = %q, markers = %q }
[tool.poetry.group.test.dependencies]
a = %q
`, typo, testkit.Marker(t), testkit.Constraint(t))
		fixed, _ := fix(t, generatedPath, text, fixer.Options{Unsafe: true})
		checkNoNewErrors(t, text, fixed)
	})
}

// A fixture's fixed.golden is its manifest after all fixes, without the comments that state expectations.
func TestFixtures(t *testing.T) {
	expectation := regexp.MustCompile(` *# (want|may) .*`)
	shown := map[string]bool{}
	for _, path := range testkit.Fixtures(t) {
		text := expectation.ReplaceAllString(testkit.Read(t, path), "")
		fixed, result := fix(t, path, text, fixer.Options{Unsafe: true})
		golden := filepath.Join(filepath.Dir(path), "fixed.golden")
		if _, err := os.Stat(golden); fixed == text && err != nil {
			continue
		}
		testkit.Golden(t, golden, fixed)
		linter := rules.NewLinter(nil)
		checkNoNewErrors(t, text, fixed)
		checkNoNewErrorFindings(t, linter, path, text, fixed)
		left, _ := linter.Lint(testkit.Parse(t, path, fixed), rules.Options{})
		for _, f := range left {
			if f.Fix != nil {
				t.Errorf("%s: still has %s: %s", golden, f.Rule, f.Message)
			}
		}
		for _, f := range result.Fixed {
			shown[f.Rule] = true
		}
	}
	for _, rule := range rules.All() {
		if (rule.Fix != "") != shown[rule.Name] {
			t.Errorf("%s: its page describes a fix: %v; a golden file shows one: %v",
				rule.Name, rule.Fix != "", shown[rule.Name])
		}
	}
}

func copyDirectory(t *testing.T, dir string) string {
	duplicate := t.TempDir()
	if err := os.CopyFS(duplicate, os.DirFS(dir)); err != nil {
		t.Fatal(err)
	}
	return duplicate
}

func TestCorpusDiffsApplyAndLocksKeepTheirState(t *testing.T) {
	corpus := testkit.Shared(t, "corpus")
	isStale := func(path string) bool {
		m := testkit.Parse(t, path, testkit.Read(t, path))
		findings, _ := rules.NewLinter(nil).Lint(m, rules.Options{Select: []string{"stale-lock"}})
		return len(findings) > 0
	}
	for _, style := range config.Styles {
		patched, written := copyDirectory(t, corpus), copyDirectory(t, corpus)
		var diff strings.Builder
		var changed []string
		for _, found := range discover.Manifests([]string{written}, fsys.NewCache(fsys.Disk{})) {
			text := testkit.Read(t, found.Path)
			wasStale := isStale(found.Path)
			fixed, result := fix(t, found.Path, text, inStyle(style))
			if err := fixer.Write(result.Changes...); err != nil {
				t.Fatal(err)
			}
			checkSameMeaning(t, text, fixed)
			if isStale(found.Path) != wasStale || !slices.Equal(trivia(text), trivia(fixed)) {
				t.Errorf("%s in the style %s: the state of its lock file or its trivia changed", found.Path, style)
			}
			for _, change := range result.Changes {
				change.Path, _ = filepath.Rel(written, change.Path)
				text, err := change.Diff()
				if err != nil {
					t.Fatal(err)
				}
				diff.WriteString(text)
				changed = append(changed, change.Path)
			}
		}
		testkit.Run(t, patched, diff.String(), "git", "apply")
		for _, path := range changed {
			if testkit.Read(t, filepath.Join(patched, path)) != testkit.Read(t, filepath.Join(written, path)) {
				t.Errorf("%s in the style %s: the diff differs from what is written", path, style)
			}
		}
	}
}

func FuzzFixer(f *testing.F) {
	for _, path := range testkit.Fixtures(f) {
		f.Add(testkit.Read(f, path), uint8(len(path)))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		if _, err := manifest.Parse(generatedPath, []byte(text)); err != nil {
			return
		}
		options := inStyle(config.Styles[int(choice)%len(config.Styles)])
		options.Files = fsys.Nowhere{}
		_, err := fixer.Fix(generatedPath, []byte(text), options)
		if err != nil && strings.Contains(err.Error(), "second TOML parser") {
			return // the parsers disagree about the input, so nothing is written
		}
		fixed, _ := fix(t, generatedPath, text, options)
		checkSameMeaning(t, text, fixed)
		options.Unsafe = true
		fixedUnsafely, _ := fix(t, generatedPath, fixed, options)
		checkNoNewErrorFindings(t, rules.NewLinter(options.Files), generatedPath, fixed, fixedUnsafely)
	})
}

func Example() {
	text := "[project]\ndependencies = [\"alpha < 2, >= 1.2\"]  # why\n"
	result, err := fixer.Fix("pyproject.toml", []byte(text), fixer.Options{})
	if err != nil {
		panic(err)
	}
	diff, err := result.Changes[0].Diff() // or fixer.Write(result.Changes...)
	if err != nil {
		panic(err)
	}
	fmt.Print(diff)
	// Output:
	// --- a/pyproject.toml
	// +++ b/pyproject.toml
	// @@ -1,2 +1,2 @@
	//  [project]
	// -dependencies = ["alpha < 2, >= 1.2"]  # why
	// +dependencies = ["alpha>=1.2,<2"]  # why
}

func TestApplyRejectsInvalidEdits(t *testing.T) {
	for name, edits := range map[string][]rules.Edit{
		"overlapping":      {{End: 3}, {Start: 2, End: 4}},
		"outside the file": {{Start: 4, End: 9}},
		"breaks the TOML":  {{Start: 4, End: 5, Text: "["}},
	} {
		if change, err := fixer.Apply(generatedPath, "a = 1", edits); err == nil {
			t.Errorf("%s: got %q, want an error", name, change.After)
		}
	}
}
