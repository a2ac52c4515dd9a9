package integration_test

// The tests in this file replay verdicts of the real Poetry. CONTRIBUTING.md has the commands that record them.

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/rules"
)

var (
	poetryRecord = flag.Bool("poetry-record", false, "record the verdicts of the real Poetry before replaying them")
	poetrySeed   = flag.Int("poetry-seed", recordedSeed, "the seed of the projects that are generated for Poetry")
	poetryCount  = flag.Int("poetry-count", 1000, "how many projects to generate with -poetry-record or -poetry-all")
	poetryData   = flag.String("poetry-data", oracleFolder, "the `folder` of the verdicts on generated projects")
	poetryShow   = flag.Int("poetry-show", 5, "how many disagreements with Poetry to show with their files")
)

const (
	generatedVerdicts = "poetry-generated.jsonl.gz"
	recordedSeed      = 1
)

var oracleFolder = filepath.Join(testkit.Root(), "testdata", "oracle")

func TestLintAgreesWithPoetryVerdictsOnManifests(t *testing.T) {
	replayPoetry(t, writtenCases(t, "manifests.jsonl"))
}

func TestLintAgreesWithPoetryVerdictsOnProjects(t *testing.T) {
	replayPoetry(t, writtenCases(t, "projects.jsonl"))
}

func TestLintAgreesWithPoetryVerdictsOnGeneratedProjects(t *testing.T) {
	path := filepath.Join(*poetryData, generatedVerdicts)
	if *poetryRecord {
		recordGenerated(t, path)
	}
	replayPoetry(t, readPoetryCases(t, path))
}

func TestInstalledPoetryAgreesWithTheRecord(t *testing.T) {
	poetry := testkit.StartPoetry(t)
	for _, name := range []string{"manifests.jsonl", "projects.jsonl", generatedVerdicts} {
		for _, recorded := range spread(readPoetryCases(t, filepath.Join(oracleFolder, name)), 10) {
			if live := judgeCase(t, poetry, recorded); !live.HasVerdictOf(recorded) {
				t.Errorf("%s has %s\nbut Poetry says %s\n%s",
					name, describeVerdict(recorded), describeVerdict(live), live.Project())
			}
		}
	}
}

func TestPoetryGeneratorGivesTheRecordedProjects(t *testing.T) {
	for i, c := range readPoetryCases(t, filepath.Join(oracleFolder, generatedVerdicts)) {
		if !maps.Equal(c.Files, testkit.GeneratePoetryProject(recordedSeed, i+1)) {
			t.Fatalf("project %d has changed, so run -poetry-record", i+1)
		}
	}
}

// spread returns about so many items, at equal distances.
func spread[T any](items []T, size int) []T {
	var chosen []T
	for chunk := range slices.Chunk(items, max(len(items)/size, 1)) {
		chosen = append(chosen, chunk[0])
	}
	return chosen
}

func recordGenerated(t *testing.T, path string) {
	poetry := testkit.StartPoetry(t)
	cases := make([]testkit.PoetryCase, *poetryCount)
	for i := range cases {
		cases[i] = judgeCase(t, poetry, testkit.PoetryCase{Files: testkit.GeneratePoetryProject(*poetrySeed, i+1)})
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := testkit.WriteRecords(path, cases); err != nil {
		t.Fatal(err)
	}
}

// writtenCases returns the cases of a file that is the only source of its projects.
func writtenCases(t *testing.T, name string) []testkit.PoetryCase {
	path := filepath.Join(oracleFolder, name)
	cases := readPoetryCases(t, path)
	if !*poetryRecord {
		return cases
	}
	poetry := testkit.StartPoetry(t)
	for i, old := range cases {
		cases[i] = judgeCase(t, poetry, old)
		if now := cases[i]; !now.HasVerdictOf(old) {
			t.Logf("CHANGED line %d\nwas: %s\nnow: %s\n%s", i+1, describeVerdict(old), describeVerdict(now), now.Project())
		}
	}
	if err := testkit.WriteRecords(path, cases); err != nil {
		t.Fatal(err)
	}
	return cases
}

func readPoetryCases(t *testing.T, path string) []testkit.PoetryCase {
	cases, err := testkit.ReadRecords[testkit.PoetryCase](path)
	if err != nil || len(cases) == 0 {
		t.Fatalf("no verdicts in %s: %v", path, err)
	}
	return cases
}

func judgeCase(t *testing.T, poetry *testkit.PoetryRunner, c testkit.PoetryCase) testkit.PoetryCase {
	judged, err := poetry.Judge(c)
	if err != nil {
		t.Fatalf("%v\n%s", err, c.Project())
	}
	return judged
}

func describeVerdict(c testkit.PoetryCase) string {
	return fmt.Sprintf("locks=%v check=%v %s", c.Locks, c.CheckPasses, c.Failure)
}

// isAboutCaseOfSource recognizes the one failure of "poetry check" that is only a warning, because everything else works.
func isAboutCaseOfSource(f rules.Finding) bool {
	return f.Rule == "invalid-source" && strings.Contains(f.Message, "accepts this source only as")
}

// replayPoetry allows no false error, and one miss in 200 verdicts.
func replayPoetry(t *testing.T, cases []testkit.PoetryCase) {
	const verdictsPerMiss = 200
	var passing, falseErrors, misses, warned int
	for i, c := range cases {
		if c.Passes() {
			passing++
		}
		findings := lintFiles(t, c.Project(), "pyproject.toml")
		firstError := slices.IndexFunc(findings, isError)
		switch {
		case firstError >= 0 && c.Passes():
			falseErrors++
			f := findings[firstError]
			t.Logf("FALSE ERROR line %d: %s:%d [%s] %s", i+1, f.File, f.Line, f.Rule, f.Message)
		case firstError < 0 && c.Locks && !c.CheckPasses && slices.ContainsFunc(findings, isAboutCaseOfSource):
			warned++
			continue
		case firstError < 0 && !c.Passes():
			misses++
			t.Logf("MISS line %d: %s", i+1, describeVerdict(c))
		default:
			continue
		}
		if falseErrors+misses <= *poetryShow {
			fmt.Fprint(t.Output(), c.Project())
		}
	}
	t.Logf("%d false errors and %d misses in %d projects, of which Poetry passes %d",
		falseErrors, misses, len(cases), passing)
	t.Logf("%d more lock, and get a warning that the check fails on the case of a source's name", warned)
	if falseErrors > 0 {
		t.Error("there must be no false error")
	}
	if allowed := len(cases) / verdictsPerMiss; misses > allowed {
		t.Errorf("there may be at most %d misses", allowed)
	}
}
