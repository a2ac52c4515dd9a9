package integration_test

// The tests in this file replay verdicts of the real uv on generated projects. To record them again:
//
//	go test ./integration -run UVVerdicts -timeout 1h -uv-record
//
// To try another seed and leave the record alone, name a folder. Without -uv-record, that is replayed:
//
//	go test ./integration -run UVVerdicts -timeout 1h -uv-record -uv-seed 2 -uv-count 300 -uv-data /tmp/seed2

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

var (
	uvRecord = flag.Bool("uv-record", false, "record the verdicts of the real uv before replaying them")
	uvSeed   = flag.Int("uv-seed", 1, "with -uv-record, the seed of the projects")
	uvCount  = flag.Int("uv-count", 1000, "with -uv-record, how many verdicts of each kind to record")
	uvData   = flag.String("uv-data", filepath.Join(testkit.Root(), "testdata", "oracle"), "the verdicts' `folder`")
	uvShow   = flag.Int("uv-show", 10, "how many disagreements with uv to show in full")
)

// uvOracle is one kind of recorded verdict.
type uvOracle struct {
	file  string
	judge testkit.UVJudge
	// isObjection reports whether a finding says that uv will fail.
	isObjection func(rules.Finding) bool
}

var (
	uvLockOracle  = uvOracle{"uv-lock.jsonl.gz", testkit.JudgeUVLock, isError}
	uvCheckOracle = uvOracle{"uv-check.jsonl.gz", testkit.JudgeUVCheck, isStaleLockError}
)

func isError(f rules.Finding) bool { return f.Severity == rules.Error }

func isStaleLockError(f rules.Finding) bool { return isError(f) && f.Rule == "stale-lock" }

func TestLintAgreesWithUVVerdictsOnLocking(t *testing.T) { uvLockOracle.replay(t) }

func TestLintAgreesWithUVVerdictsOnStaleness(t *testing.T) { uvCheckOracle.replay(t) }

func TestInstalledUVAgreesWithTheRecord(t *testing.T) {
	const sampleSize = 10
	uv := testkit.StartUV(t, testkit.UVIndex())
	for _, oracle := range []uvOracle{uvLockOracle, uvCheckOracle} {
		cases := oracle.read(t)
		for chunk := range slices.Chunk(cases, max(len(cases)/sampleSize, 1)) {
			recorded := chunk[0]
			live, err := oracle.judge(uv, recorded.Seed, recorded.Number)
			if err != nil || live == nil {
				t.Fatalf("%s: no verdict any more: %v\n%s", oracle.file, err, recorded)
			}
			if diff := cmp.Diff(withoutUVTexts(*recorded), withoutUVTexts(*live)); diff != "" {
				t.Errorf("%s: uv or the generator has changed, so run -uv-record:\n%s\n%s", oracle.file, diff, live)
			}
		}
	}
}

// withoutUVTexts leaves out what another release of uv may write differently.
func withoutUVTexts(c testkit.UVCase) testkit.UVCase {
	c.Message = ""
	c.Files = maps.Clone(c.Files)
	delete(c.Files, "uv.lock")
	return c
}

func (o uvOracle) path() string { return filepath.Join(*uvData, o.file) }

func (o uvOracle) record(t *testing.T) {
	cases, err := o.judge.Collect(testkit.StartUV(t, testkit.UVIndex()), *uvSeed, *uvCount)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.MkdirAll(*uvData, 0o755); err != nil {
		t.Fatal(err)
	}
	if err := testkit.WriteRecords(o.path(), cases); err != nil {
		t.Fatal(err)
	}
}

func (o uvOracle) read(t *testing.T) []*testkit.UVCase {
	cases, err := testkit.ReadRecords[*testkit.UVCase](o.path())
	if err != nil || len(cases) == 0 {
		t.Fatalf("no verdicts in %s: %v", o.path(), err)
	}
	return cases
}

func (o uvOracle) replay(t *testing.T) {
	if *uvRecord {
		o.record(t)
	}
	cases := o.read(t)
	var falseAlarms, misses []string
	for _, c := range cases {
		findings := lintFiles(t, c.Files, c.Manifests...)
		objects := slices.ContainsFunc(findings, o.isObjection)
		switch {
		case objects && c.Passes:
			falseAlarms = append(falseAlarms, fmt.Sprintf("FALSE ALARM at %s\n%s", c, describeFindings(findings)))
		case !objects && !c.Passes:
			misses = append(misses, fmt.Sprintf("MISS at %s\n%s", c, describeFindings(findings)))
		}
	}
	disagreements := slices.Concat(falseAlarms, misses)
	for i, disagreement := range disagreements {
		if i >= *uvShow {
			disagreement, _, _ = strings.Cut(disagreement, "\n")
		}
		t.Log(disagreement)
	}
	t.Logf("%d false alarms and %d misses in %d verdicts", len(falseAlarms), len(misses), len(cases))
	if len(falseAlarms) > 0 {
		t.Error("there must be no false alarm")
	}
	if len(disagreements)*100 > len(cases) {
		t.Error("lint must agree with 99% of the verdicts")
	}
}

// lintFiles writes a project and lints its manifests in turn, up to the first that has an error.
func lintFiles(t *testing.T, files testkit.Files, manifests ...string) []rules.Finding {
	dir := writeFiles(t, files)
	linter := rules.NewLinter(nil)
	var all []rules.Finding
	for _, name := range manifests {
		m, err := manifest.Load(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		findings, err := linter.Lint(m, rules.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, finding := range findings {
			finding.File = strings.TrimPrefix(finding.File, dir+string(filepath.Separator))
			all = append(all, finding)
		}
		if slices.ContainsFunc(findings, isError) {
			break
		}
	}
	return all
}

// describeFindings leaves out the notes, which are about spelling.
func describeFindings(findings []rules.Finding) string {
	var text strings.Builder
	text.WriteString("-- our findings --\n")
	for _, f := range findings {
		if f.Severity > rules.Note {
			fmt.Fprintf(&text, "%s:%d: %s[%s] %s\n", f.File, f.Line, f.Severity, f.Rule, f.Message)
		}
	}
	return text.String()
}
