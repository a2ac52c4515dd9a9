package fixer_test

import (
	"errors"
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
	"github.com/pylint-deps/pylint-deps/internal/app/overview"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/baseline"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

func TestMain(m *testing.M) {
	testkit.Seed(400)
	m.Run()
}

const nowhere = "generated.toml"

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
		t.Fatalf("a second run is not idle (%v):\n%s\n%v", err, fixed, again.Changes)
	}
	return fixed, result
}

func inStyle(style rules.Style) fixer.Options {
	return fixer.Options{Rules: rules.Options{Style: style}}
}

// trivia is what no fix of a constraint may touch.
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
	open := func(text string) *project.Project {
		p, _ := manager.NewLoader(fsys.Nowhere{}).Open(testkit.Parse(t, nowhere, text))
		return p
	}
	for _, change := range overview.Compare(nowhere, open(before), open(after)) {
		if change.Kind != overview.Respelled && change.Kind != overview.Unchecked {
			t.Fatalf("%+v\n%s\n%s", change, before, after)
		}
	}
}

func TestOracleConstraintsKeepTheirVersions(t *testing.T) {
	probes := testkit.ReadProbes(t).Versions
	for _, row := range testkit.Rows(t, "constraints.jsonl", 2000) {
		for _, style := range config.Styles {
			if row.Invalid {
				continue
			}
			fixed, _ := fix(t, nowhere, fmt.Sprintf("tool.poetry.dependencies.alpha = %q", row.Constraint), inStyle(style))
			allowed := testkit.Parse(t, nowhere, fixed).Lists[0].Entries[0].Version.Parsed.Set()
			for i, probe := range probes {
				if version, _ := constraints.ParseVersion(probe, constraints.Poetry); allowed.Allows(version) != (row.Allows[i] == '1') {
					t.Errorf("%q became %s, which differs at %s", row.Constraint, fixed, probe)
				}
			}
		}
	}
}

func TestNormalForm(t *testing.T) {
	const poetry, list, semver = "tool.poetry.dependencies.a = %q", "project.dependencies = [%q]", "dependencies.a = %q"
	for _, test := range []struct {
		place      string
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
		if got, _ := fix(t, nowhere, fmt.Sprintf(test.place, test.text), inStyle(test.style)); got != fmt.Sprintf(test.place, test.want) {
			t.Errorf("%q in the style %s: got %s, want %q", test.text, test.style, got, test.want)
		}
	}
}

func TestSafeFixesKeepMeaningAndTrivia(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := testkit.Manifest(t)
		fixed, _ := fix(t, nowhere, text, inStyle(testkit.Pick(t, config.Styles...)))
		checkSameMeaning(t, text, fixed)
		if !slices.Equal(trivia(text), trivia(fixed)) {
			t.Fatalf("comments, quotes or line ends differ:\n%s\n%s", text, fixed)
		}
	})
}

func checkNoNewError(t testkit.T, linter *rules.Linter, path, before, after string) {
	if added := baseline.AddedErrors(baseline.Errors(linter, testkit.Parse(t, path, before)), baseline.Errors(linter, testkit.Parse(t, path, after))); added != nil {
		t.Fatalf("the fixes add %v:\n%s\n%s", added, before, after)
	}
}

func TestUnsafeFixesAddNoErrorAndKeepComments(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := testkit.Manifest(t)
		fixed, _ := fix(t, nowhere, text, fixer.Options{Unsafe: true})
		checkNoNewError(t, rules.NewLinter(nil), nowhere, text, fixed)
		if strings.Count(text, "#") != strings.Count(fixed, "#") {
			t.Fatalf("a comment is lost:\n%s\n%s", text, fixed)
		}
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
		checkNoNewError(t, linter, path, text, fixed)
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
			t.Errorf("%s: its page describes a fix: %v; a golden file shows one: %v", rule.Name, rule.Fix != "", shown[rule.Name])
		}
	}
}

func TestCorpusDiffsApplyAndLocksKeepTheirState(t *testing.T) {
	corpus := testkit.Shared(t, "corpus")
	isStale := func(path string) bool {
		findings, _ := rules.NewLinter(nil).Lint(testkit.Parse(t, path, testkit.Read(t, path)), rules.Options{Select: []string{"stale-lock"}})
		return len(findings) > 0
	}
	for _, style := range config.Styles {
		patched, written := t.TempDir(), t.TempDir()
		if err := errors.Join(os.CopyFS(patched, os.DirFS(corpus)), os.CopyFS(written, os.DirFS(corpus))); err != nil {
			t.Fatal(err)
		}
		var diff strings.Builder
		var changed []string
		for _, found := range discover.Manifests([]string{written}, fsys.NewCache(fsys.Disk{})) {
			text, wasStale := testkit.Read(t, found.Path), isStale(found.Path)
			fixed, result := fix(t, found.Path, text, inStyle(style))
			if err := fixer.Write(result.Changes...); err != nil {
				t.Fatal(err)
			}
			if checkSameMeaning(t, text, fixed); isStale(found.Path) != wasStale || !slices.Equal(trivia(text), trivia(fixed)) {
				t.Errorf("%s in the style %s: its lock or its trivia changed", found.Path, style)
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
		if _, err := manifest.Parse(nowhere, []byte(text)); err != nil {
			return
		}
		options := inStyle(config.Styles[choice%3])
		options.Files = fsys.Nowhere{}
		if _, err := fixer.Fix(nowhere, []byte(text), options); err != nil && strings.Contains(err.Error(), "second TOML parser") {
			return // the parsers disagree about the input, so nothing is written
		}
		fixed, _ := fix(t, nowhere, text, options)
		checkSameMeaning(t, text, fixed)
		options.Unsafe = true
		mended, _ := fix(t, nowhere, fixed, options)
		checkNoNewError(t, rules.NewLinter(options.Files), nowhere, fixed, mended)
	})
}

func Example() {
	result, err := fixer.Fix("pyproject.toml", []byte("[project]\ndependencies = [\"alpha < 2, >= 1.2\"]  # why\n"), fixer.Options{})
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

func TestApplyRefusesBadEdits(t *testing.T) {
	for _, edits := range [][]rules.Edit{{{End: 3}, {Start: 2, End: 4}}, {{Start: 4, End: 9}}, {{Start: 4, End: 5, Text: "["}}} {
		if change, err := fixer.Apply(nowhere, "a = 1", edits); err == nil {
			t.Errorf("%v gives %q", edits, change.After)
		}
	}
}
