package integration_test

import (
	"flag"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/app/cli"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

var poetryAll = flag.Bool("poetry-all", false, "have Poetry judge the fixes of all projects, not only of a sample")

const poetryLock = "poetry.lock"

func TestPoetryFindsNoHarmInFixesOfGeneratedProjects(t *testing.T) {
	projects := make([]namedProject, *poetryCount)
	for i := range projects {
		projects[i] = namedProject{fmt.Sprint("number ", i+1), testkit.GeneratePoetryProject(*poetrySeed, i+1)}
	}
	judgeFixes(t, sampleForFixes(projects))
}

func TestPoetryFindsNoHarmInFixesOfRecordedProjects(t *testing.T) {
	var projects []namedProject
	for i, c := range readPoetryCases(t, filepath.Join(oracleFolder, "projects.jsonl")) {
		projects = append(projects, namedProject{fmt.Sprint("line ", i+1), c.Project()})
	}
	judgeFixes(t, sampleForFixes(projects))
}

func TestPoetryFindsNoHarmInFixesOfFixtures(t *testing.T) {
	judgeFixes(t, poetryFixtures(t, fixturesFolder))
}

func TestPoetryFindsNoHarmInFixesOfOutsideFixtures(t *testing.T) {
	judgeFixes(t, poetryFixtures(t, testkit.Shared(t, "faults/fix")))
}

func sampleForFixes(projects []namedProject) []namedProject {
	if *poetryAll {
		return projects
	}
	return spread(projects, 50)
}

func judgeFixes(t *testing.T, projects []namedProject) {
	poetry := testkit.StartPoetry(t)
	var judged, faults int
	for _, project := range projects {
		trial := &fixTrial{t: t, poetry: poetry, namedProject: project}
		trial.run()
		if trial.isJudged {
			judged++
		}
		for _, fault := range trial.faults {
			faults++
			t.Errorf("%s: %s", project.name, fault.summary)
			if faults <= *poetryShow {
				fmt.Fprint(t.Output(), project.files, "-- the fix --\n", fault.diff)
			}
		}
	}
	t.Logf("%d faults; of %d projects, %d have a fix, and a lock or a wheel to lose", faults, len(projects), judged)
	if judged == 0 {
		t.Error("Poetry had no fix to judge")
	}
}

// fixTrial compares what Poetry makes of one project before and after its fixes.
type fixTrial struct {
	namedProject
	t      *testing.T
	poetry *testkit.PoetryRunner
	// index stays the same, so that locks can be compared.
	index    testkit.PoetryIndex
	before   testkit.PoetryResult
	isJudged bool
	faults   []fixFault
}

type fixFault struct{ summary, diff string }

func (f *fixTrial) run() {
	unlocked := withoutLock(f.files)
	safe := fixFiles(f.t, unlocked)
	unsafe := fixFiles(f.t, unlocked, "--unsafe")
	if again := fixFiles(f.t, unsafe.files, "--unsafe"); again.changesSomething() {
		f.report("a second run changes more", again)
	}
	if !safe.changesSomething() && !unsafe.changesSomething() {
		return
	}
	f.index = testkit.NewPoetryIndex(unlocked, safe.files, unsafe.files)
	f.before = f.ask(unlocked)
	locks := f.before.LockError == ""
	f.isJudged = locks || f.before.WheelError == ""
	if !f.isJudged {
		return
	}
	if locks && safe.changesSomething() {
		f.judgeSafe(safe)
		f.judgeFreshness()
	}
	if !maps.Equal(safe.files, unsafe.files) {
		f.judgeUnsafe(unlocked, unsafe)
	}
}

func (f *fixTrial) ask(files testkit.Files) testkit.PoetryResult {
	result, err := f.poetry.AskWith(f.index, files)
	if err != nil {
		f.t.Fatalf("%s: %v\n%s", f.name, err, files)
	}
	return result
}

func (f *fixTrial) report(what string, fix fixOutcome) {
	f.faults = append(f.faults, fixFault{fmt.Sprintf("%v %s", fix.rules, what), fix.diff})
}

func (f *fixTrial) judgeSafe(fix fixOutcome) {
	if differences := f.before.Differences(f.ask(fix.files)); len(differences) > 0 {
		f.report("after a safe fix, "+strings.Join(differences, "; "), fix)
	}
}

// judgeFreshness uses the project's own lock if that is fresh, because it may have an older format.
func (f *fixTrial) judgeFreshness() {
	locked := maps.Clone(f.files)
	if locked[poetryLock] == "" || f.ask(locked).IsStale() {
		locked[poetryLock] = f.before.Lock
	}
	if fix := fixFiles(f.t, locked); f.ask(fix.files).IsStale() {
		f.report("a safe fix makes the lock stale", fix)
	}
}

// judgeUnsafe blames one rule if its fixes do harm by themselves.
func (f *fixTrial) judgeUnsafe(original testkit.Files, fix fixOutcome) {
	harm := f.before.Harm(f.ask(fix.files))
	if len(harm) == 0 {
		return
	}
	for _, rule := range fix.rules {
		alone := fixFiles(f.t, original, "--unsafe", "--select", rule)
		if harmAlone := f.before.Harm(f.ask(alone.files)); len(harmAlone) > 0 {
			f.report(strings.Join(harmAlone, "; "), alone)
			return
		}
	}
	f.report(strings.Join(harm, "; "), fix)
}

func withoutLock(files testkit.Files) testkit.Files {
	unlocked := maps.Clone(files)
	delete(unlocked, poetryLock)
	return unlocked
}

// fixOutcome is a project after a run of the fixer on each of its manifests.
type fixOutcome struct {
	files testkit.Files
	// rules are those of the unsafe fixes.
	rules []string
	// diff has only the lines that differ.
	diff string
}

func (o fixOutcome) changesSomething() bool { return o.diff != "" }

// unsafeFixLine is how the command lists an unsafe fix.
var unsafeFixLine = regexp.MustCompile(`: unsafe fix for ([a-z-]+):`)

// fixFiles runs the command, because that also weighs the fixes of one manifest against the others.
func fixFiles(t *testing.T, files testkit.Files, flags ...string) fixOutcome {
	dir := writeFiles(t, files)
	var output strings.Builder
	arguments := slices.Concat([]string{"fix", "--write", "--no-skip", dir}, flags)
	if code := cli.Run(arguments, strings.NewReader(""), &output, &output); code > 1 {
		t.Errorf("%s\n%s", &output, files)
	}
	outcome := fixOutcome{files: readFiles(t, dir)}
	for _, match := range unsafeFixLine.FindAllStringSubmatch(output.String(), -1) {
		outcome.rules = append(outcome.rules, match[1])
	}
	slices.Sort(outcome.rules)
	outcome.rules = slices.Compact(outcome.rules)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if fixed := outcome.files[name]; fixed != files[name] {
			outcome.diff += changedLines(fixer.Change{Path: name, Before: files[name], After: fixed})
		}
	}
	return outcome
}

func changedLines(change fixer.Change) string {
	change.Path = filepath.Base(change.Path)
	diff, err := change.Diff()
	if err != nil {
		return "no diff: " + err.Error() + "\n"
	}
	var changed strings.Builder
	for line := range strings.Lines(diff) {
		isHeader := strings.HasPrefix(line, "--- ") || strings.HasPrefix(line, "+++ ")
		if !isHeader && (line[0] == '-' || line[0] == '+') {
			changed.WriteString(line)
		}
	}
	return changed.String()
}
