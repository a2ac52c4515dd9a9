package rules_test

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

func TestMain(m *testing.M) {
	testkit.Seed(500)
	m.Run()
}

func lintText(t testkit.T, path, text string, options rules.Options) (*manifest.Manifest, []rules.Finding) {
	m := testkit.Parse(t, path, text)
	findings, err := rules.NewLinter(nil).Lint(m, options)
	if err != nil {
		t.Fatal(err)
	}
	return m, findings
}

var expectationPattern = regexp.MustCompile(`# (want|may) ([a-z-]+)(?::(note|warning|error))?(?: /(.*?)/)?`)

// expectation is one comment of a fixture.
type expectation struct {
	comment           string
	required          bool
	rule, level, text string
}

func expectationsIn(source string) []expectation {
	var all []expectation
	for _, match := range expectationPattern.FindAllStringSubmatch(source, -1) {
		all = append(all, expectation{
			comment:  match[0],
			required: match[1] == "want",
			rule:     match[2],
			level:    match[3],
			text:     match[4],
		})
	}
	return all
}

func (e expectation) matches(f rules.Finding) bool {
	levelMatches := e.level == "" || e.level == f.Severity.String()
	return f.Rule == e.rule && levelMatches && strings.Contains(f.Message+f.Help, e.text)
}

func hasRule(findings []rules.Finding, rule string) bool {
	return slices.ContainsFunc(findings, func(f rules.Finding) bool { return f.Rule == rule })
}

// A comment "# want RULE" asks for a finding on its line, and "# may RULE" allows one. ":LEVEL" and
// " /TEXT/" after the rule ask for its level and for words in it. Any other error or warning fails the test.
func TestFixtures(t *testing.T) {
	covered := map[string]bool{}
	for _, path := range testkit.Fixtures(t) {
		source := testkit.Read(t, path)
		var options rules.Options
		for _, want := range expectationsIn(source) {
			options.ExtendSelect = append(options.ExtendSelect, want.rule)
			covered[want.rule] = true
		}
		t.Run(filepath.Base(filepath.Dir(path)), func(t *testing.T) {
			checkExpectations(t, path, source, options)
			t.Run("crlf", func(t *testing.T) {
				checkExpectations(t, path, strings.TrimSpace(strings.ReplaceAll(source, "\n", "\r\n")), options)
			})
		})
	}
	for _, rule := range rules.All() {
		if !covered[rule.Name] && !trait.Of(rule).NeedsResolver { // the command scripts have an index for those
			t.Errorf("no fixture wants %s", rule.Name)
		}
	}
}

func checkExpectations(t *testing.T, path, source string, options rules.Options) {
	_, findings := lintText(t, path, source, options)
	findings = withoutExpected(t, findings, path, source)
	locks, _ := filepath.Glob(filepath.Join(filepath.Dir(path), "*.lock"))
	for _, lock := range locks {
		findings = withoutExpected(t, findings, lock, testkit.Read(t, lock))
	}
	for _, f := range findings {
		if f.Severity > rules.Note {
			t.Errorf("line %d: unexpected %s[%s]: %s (%s)", f.Line, f.Severity, f.Rule, f.Message, f.Help)
		}
	}
}

// withoutExpected checks the comments in one file, and returns the findings that none of them accounts for.
func withoutExpected(t *testing.T, findings []rules.Finding, path, source string) []rules.Finding {
	for i, line := range strings.Split(source, "\n") {
		for _, want := range expectationsIn(line) {
			isWanted := func(f rules.Finding) bool { return f.File == path && f.Line == i+1 && want.matches(f) }
			if found := slices.IndexFunc(findings, isWanted); found >= 0 {
				findings = slices.Delete(findings, found, found+1)
			} else if want.required {
				t.Errorf("%s:%d: missing %s", filepath.Base(path), i+1, want.comment)
			}
		}
	}
	return findings
}

// indexResolver resolves against the index at its URL.
type indexResolver string

func (url indexResolver) Faults(p *project.Project) []project.Unresolvable {
	resolver := resolve.New(context.Background(), index.NewClient("test", time.Minute))
	defer resolver.Close()
	diagnosis, _ := resolver.NewProblem(resolve.Indexes{Project: p, DefaultURL: string(url)}).Diagnose(context.Background())
	return diagnosis.UnresolvableIn(p)
}

func TestEveryExampleDoesWhatItSays(t *testing.T) {
	for _, rule := range rules.All() {
		lint := func(example string) (found []string) {
			path := testkit.Project(t, example)
			linter := rules.NewLinter(nil)
			if trait.Of(rule).NeedsResolver {
				project.SetResolver(linter, indexResolver(testkit.Serve(t, &testkit.Index{Spec: "alpha 1.0 python=<3.13"})))
			}
			m := testkit.Parse(t, path, testkit.Read(t, path))
			findings, err := linter.Lint(m, rules.Options{ExtendSelect: []string{rule.Name}})
			if err != nil {
				t.Fatal(err)
			}
			for _, f := range findings {
				found = append(found, f.Rule)
				if f.Fix != nil && f.Rule == rule.Name && rule.Fix == "" {
					t.Errorf("%s has a fix that its page does not mention", rule.Name)
				}
			}
			return found
		}
		if found := lint(rule.Bad); !slices.Equal(found, []string{rule.Name}) {
			t.Errorf("the bad example of %s gives %v", rule.Name, found)
		}
		if found := lint(rule.Good); found != nil {
			t.Errorf("the good example of %s gives %v", rule.Name, found)
		}
	}
}

func TestErrorsOnExactlyWhatPoetryCannotLock(t *testing.T) {
	for _, row := range testkit.Rows(t, "manifests.jsonl", 500) {
		m, findings := lintText(t, "oracle.toml", row.Manifest, rules.Options{})
		failed := slices.ContainsFunc(findings, func(f rules.Finding) bool { return f.Severity == rules.Error })
		if failed == row.Locks {
			t.Errorf("Poetry locks it: %v; findings: %v\n%s", row.Locks, findings, row.Manifest)
		}
		checkWitnesses(t, m, findings)
	}
}

func TestStaleLockAgreesWithPoetryOnTheCorpus(t *testing.T) {
	dir := testkit.Shared(t, "corpus")
	judged := 0
	for line := range strings.Lines(testkit.Read(t, filepath.Join(dir, "verdicts.tsv"))) {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		name, check, lock := cells[0], cells[1], cells[2]
		if lock != "fresh" && lock != "stale" {
			continue
		}
		judged++
		path := filepath.Join(dir, name)
		_, findings := lintText(t, path, testkit.Read(t, path), rules.Options{})
		if hasRule(findings, "stale-lock") != (lock == "stale") {
			t.Errorf("%s: Poetry calls the lock %s", name, lock)
		}
		for _, f := range findings {
			if f.Severity == rules.Error && check == "passes" && lock == "fresh" && f.Rule != "broken-path" {
				t.Errorf("%s is locked, yet has the error %s", name, f.Message)
			}
		}
	}
	if judged != 47 {
		t.Errorf("judged %d locks, want 47", judged)
	}
}

func Example() {
	m, err := manifest.Parse("pyproject.toml", []byte(`
[tool.poetry.dependencies]
python = "^3.9"
alpha = [
  { version = "^1", python = "<3.11" },
  { version = "^2", python = ">=3.10" },
]`))
	if err != nil {
		panic(err)
	}
	findings, err := rules.NewLinter(nil).Lint(m, rules.Options{})
	if err != nil {
		panic(err)
	}
	for _, f := range findings {
		fmt.Printf("%d:%d: %s: %s\n", f.Line, f.Column, f.Severity, f.Message)
	}
	// Output: 6:15: error: the constraints on alpha conflict on Python 3.10
}
