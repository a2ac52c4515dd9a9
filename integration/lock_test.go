package integration_test

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/app/show"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/rules"
)

func findingsOf(t *testing.T, dir string, ruleNames ...string) []rules.Finding {
	path := filepath.Join(dir, "pyproject.toml")
	findings, err := rules.NewLinter(nil).Lint(testkit.Parse(t, path, testkit.Read(t, path)), rules.Options{Select: ruleNames})
	if err != nil {
		t.Fatal(err)
	}
	return findings
}

// faultsOfNewLock takes a folder that a package manager has just locked.
// It returns the warnings about broken needs, and the packages that no chain leads to.
func faultsOfNewLock(t *testing.T, dir string) string {
	path := filepath.Join(dir, "pyproject.toml")
	p, err := manager.NewLoader(fsys.Disk{}).Open(testkit.Parse(t, path, testkit.Read(t, path)))
	if err != nil || p.Lock == nil {
		t.Fatalf("the lock file cannot be read: %v", err)
	}
	var faults []string
	for _, f := range findingsOf(t, dir, "lock-mismatch") {
		if isAboutExtra := strings.Contains(f.Message, "adds nothing"); f.Severity > rules.Note && !isAboutExtra {
			faults = append(faults, f.Message)
		}
	}
	filter, _ := show.NewFilter(nil)
	if unneeded := show.NewTree(p, filter).Unneeded; unneeded != nil {
		faults = append(faults, fmt.Sprint("no chain leads to ", unneeded))
	}
	if faults == nil {
		return ""
	}
	return fmt.Sprintf("in a new lock file: %s\n%s\n%s", faults, p.Source, p.Lock.Source)
}

func checkSoundLock(t *testing.T, dir string) {
	t.Helper()
	if faults := faultsOfNewLock(t, dir); faults != "" {
		t.Error(faults)
	}
}

// writeFiles returns a new folder with the files.
func writeFiles(t *testing.T, files testkit.Files) string {
	dir := t.TempDir()
	if err := files.WriteTo(dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

// These projects repeat packages in odd ways, and Poetry does lose a need in a few of them.
func TestPoetrysOwnLocksAreSound(t *testing.T) {
	poetry := testkit.StartPoetry(t)
	projects := make([]namedProject, *poetryCount)
	for i := range projects {
		projects[i] = namedProject{fmt.Sprint("number ", i+1), testkit.GeneratePoetryProject(*poetrySeed, i+1)}
	}
	locks, faulty := 0, 0
	for _, project := range sampleForFixes(projects) {
		files := withoutLock(project.files)
		result, err := poetry.AskWith(testkit.NewPoetryIndex(files), files)
		if err != nil {
			t.Fatal(err)
		}
		if result.LockError != "" {
			continue
		}
		locks++
		files[poetryLock] = result.Lock
		if faults := faultsOfNewLock(t, writeFiles(t, files)); faults != "" {
			faulty++
			t.Log(faults)
		}
	}
	t.Logf("%d of %d lock files have a warning", faulty, locks)
	if locks == 0 || faulty > 1+locks/30 {
		t.Error("want some lock files, and a warning in hardly any")
	}
}

// lockedProject is a folder that a real package manager works in.
type lockedProject struct {
	t         *testing.T
	manager   testkit.Manager
	dir, home string
}

func newLockedProject(t *testing.T, m testkit.Manager, archive, releases string) lockedProject {
	testkit.Need(t, string(m))
	path := testkit.Project(t, archive)
	testkit.Write(t, path, m.WithIndex(testkit.Read(t, path), testkit.Serve(t, &testkit.Index{Spec: releases})))
	p := lockedProject{t: t, manager: m, dir: filepath.Dir(path), home: t.TempDir()}
	p.mustRun("lock")
	checkSoundLock(t, p.dir)
	return p
}

func (p lockedProject) run(arguments ...string) (succeeds bool, output string) {
	command := p.manager.LockCommand(p.dir, p.home)
	command.Args = append(command.Args[:len(command.Args)-1], arguments...)
	text, err := command.CombinedOutput()
	return err == nil, string(text)
}

func (p lockedProject) mustRun(arguments ...string) {
	p.t.Helper()
	if succeeds, output := p.run(arguments...); !succeeds {
		p.t.Fatalf("%s %v: %s", p.manager, arguments, output)
	}
}

func (p lockedProject) replace(name, old, now string) {
	p.t.Helper()
	path := filepath.Join(p.dir, name)
	text := testkit.Read(p.t, path)
	if !strings.Contains(text, old) {
		p.t.Fatalf("%q is not in:\n%s", old, text)
	}
	testkit.Write(p.t, path, strings.ReplaceAll(text, old, now))
}

// wantOnly checks that the rule gives one finding, with these words.
func (p lockedProject) wantOnly(rule string, severity rules.Severity, words string) {
	p.t.Helper()
	findings := findingsOf(p.t, p.dir, rule)
	if len(findings) != 1 || findings[0].Severity != severity || !strings.Contains(findings[0].Message, words) {
		p.t.Fatalf("want one %s with %q\n%s", severity, words, describeFindings(findings))
	}
}

const poetryHeader = "[tool.poetry]\npackage-mode = false\n[tool.poetry.dependencies]\npython = \"^3.10\"\n"

func TestMergeOfTwoPoetryLocks(t *testing.T) {
	// The package between the other two keeps their changes so far apart that git merges them.
	const releases = "alpha 1.0 needs zeta\nalpha 1.1 needs zeta<2\nmiddle 1.0\nzeta 1.0\nzeta 2.0"
	p := newLockedProject(t, testkit.Poetry, poetryHeader+"alpha = \"1.0\"\nmiddle = \"*\"\nzeta = \"1.0\"\n", releases)
	p.replace("pyproject.toml", `"1.0"`, `"*"`)
	p.mustRun("lock")
	git := func(arguments ...string) {
		identity := []string{"-c", "user.name=Test", "-c", "user.email=test@example.com"}
		testkit.Run(t, p.dir, "", "git", append(identity, arguments...)...)
	}
	git("init", "--quiet", "--initial-branch", "main")
	git("add", ".")
	git("commit", "--quiet", "--message", "base")
	for _, name := range []string{"alpha", "zeta"} {
		git("switch", "--quiet", "--create", name, "main")
		p.mustRun("update", "--lock", name)
		checkSoundLock(t, p.dir)
		git("commit", "--quiet", "--all", "--message", name)
	}
	git("merge", "--quiet", "--no-edit", "alpha")

	p.mustRun("check", "--lock")
	p.wantOnly("lock-mismatch", rules.Warning, "has zeta 2.0, but alpha 1.1 needs zeta <2")
	p.mustRun("lock")
	checkSoundLock(t, p.dir)
}

func TestPoetryLockRepairsWhatItDoesNotNotice(t *testing.T) {
	const releases = "alpha 1.0 needs zeta\ngamma 1.0\nzeta 1.0\nzeta 2.0"
	const archive = poetryHeader + "alpha = \"*\"\nbeta = { path = \"beta\" }\n-- beta/pyproject.toml --\n" +
		"[tool.poetry]\nname = \"beta\"\nversion = \"1.0\"\n[tool.poetry.dependencies]\npython = \"^3.10\"\n"
	for words, edit := range map[string][3]string{
		"does not have zeta":            {poetryLock, `name = "zeta"`, `name = "gamma"`},
		`only for "dev"`:                {poetryLock, "groups = [\"main\"]\nfiles = [\n    {file = \"zeta", "groups = [\"dev\"]\nfiles = [\n    {file = \"zeta"},
		"files of another version":      {poetryLock, `version = "2.0"`, `version = "1.0"`},
		"does not notice: it now needs": {"beta/pyproject.toml", "python =", "gamma = \"*\"\npython ="},
	} {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			p := newLockedProject(t, testkit.Poetry, archive, releases)
			p.replace(edit[0], edit[1], edit[2])
			p.mustRun("check", "--lock")
			p.wantOnly("lock-mismatch", rules.Warning, words)
			p.mustRun("lock")
			checkSoundLock(t, p.dir)
		})
	}
}

func TestPoetryCannotLockPastAPin(t *testing.T) {
	const releases = "alpha 1.0 needs beta==1.0\nbeta 1.0 python=<3.13\nbeta 2.0\ngamma 1.0 python=<3.13\ngamma 2.0"
	for entry, fails := range map[string]bool{`alpha = "1.0"`: true, `beta = "1.0"`: true, `gamma = "<2 || >=2"`: false} {
		t.Run(entry, func(t *testing.T) {
			t.Parallel()
			p := newLockedProject(t, testkit.Poetry, strings.Replace(poetryHeader, "^3.10", "~3.11", 1)+entry+"\n", releases)
			p.replace("pyproject.toml", "~3.11", "^3.11")
			isReported := findingsOf(t, p.dir, "python-mismatch") != nil
			if locks, output := p.run("lock"); locks == fails || isReported != fails {
				t.Errorf("it locks: %t; it is reported: %t\n%s", locks, isReported, output)
			}
		})
	}
}

func TestUVRejectsExactlyTheDamagedLocksWithErrors(t *testing.T) {
	const releases = "alpha 1.0 needs zeta & yota\nyota 1.0\nyota 2.0\nzeta 1.0\nzeta 2.0\ngamma 1.0\ngamma 2.0"
	const archive = "[project]\nname = \"demo\"\nversion = \"1\"\nrequires-python = \">=3.10\"\ndependencies = [\"alpha\", \"beta\"]\n" +
		"[dependency-groups]\ndev = [\"alpha\"]\n[tool.uv]\nconstraint-dependencies = [\"yota<2\"]\nsources.beta = { path = \"beta\" }\n" +
		"-- beta/pyproject.toml --\n[project]\nname = \"beta\"\nversion = \"1\"\ndependencies = [\"gamma<2\"]\n"
	moved := func(block string) string {
		return strings.ReplaceAll(strings.Replace(block, `"1.0"`, `"2.0"`, 1), "-1.0", "-2.0")
	}
	type damage struct {
		name   string
		change func(block string) string
	}
	damages := map[string]damage{
		"does not have zeta, which alpha 1.0 needs": {"zeta", func(string) string { return "" }},
		"has zeta 2.0 twice":                        {"zeta", func(block string) string { return block + block }},
		"does not say which of them":                {"yota", func(block string) string { return block + moved(block) }},
		"files of another version":                  {"zeta", func(block string) string { return strings.Replace(block, `"2.0"`, `"1.0"`, 1) }},
		"does not satisfy yota":                     {"yota", moved},
		"not among the dependencies of demo":        {"demo", func(block string) string { return strings.Replace(block, "    { name = \"alpha\" },\n", "", 1) }},
		"what beta needs":                           {"gamma", moved},
	}
	for _, words := range slices.Sorted(maps.Keys(damages)) {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			p, d := newLockedProject(t, testkit.UV, archive, releases), damages[words]
			const header = "[[package]]\n"
			_, rest, _ := strings.Cut(testkit.Read(t, filepath.Join(p.dir, "uv.lock")), fmt.Sprintf("%sname = %q", header, d.name))
			rest, _, _ = strings.Cut(rest, header)
			block := fmt.Sprintf("%sname = %q%s", header, d.name, rest)
			p.replace("uv.lock", block, d.change(block))
			severity := rules.Error
			if accepts, _ := p.run("lock", "--check"); accepts {
				severity = rules.Warning
			}
			p.wantOnly("lock-mismatch", severity, words)
			isSaidToBeUnreadable := strings.Contains(findingsOf(t, p.dir, "lock-mismatch")[0].Message, "cannot read")
			_, upgraded, _ := strings.Cut(findingsOf(t, p.dir, "lock-mismatch")[0].Help, "--upgrade-package ")
			repairs, output := p.run("lock", "--upgrade-package", cmp.Or(strings.TrimSuffix(upgraded, `"`), d.name))
			if repairs == isSaidToBeUnreadable {
				t.Errorf("uv repairs it: %t, which the help does not say\n%s", repairs, output)
			} else if repairs {
				checkSoundLock(t, p.dir)
			}
		})
	}
}

func TestUVsOwnSettingsExplainItsLock(t *testing.T) {
	const archive = "[project]\nname = \"demo\"\nversion = \"1\"\nrequires-python = \">=3.10\"\ndependencies = [\"beta\", \"gamma\"]\n" +
		"[tool.uv]\nsources.beta = { path = \"beta\" }\n" +
		"dependency-metadata = [{ name = \"beta\", version = \"1\", requires-dist = [\"alpha<2\"] }]\n" +
		"override-dependencies = [{ package = { name = \"gamma\" }, dependencies = [\"zeta<2\"] }]\n" +
		"-- beta/pyproject.toml --\n[project]\nname = \"beta\"\nversion = \"1\"\ndependencies = [\"alpha>=9\", \"other\"]\n"
	p := newLockedProject(t, testkit.UV, archive, "alpha 1.0\ngamma 1.0 needs zeta>=2\nzeta 1.0\nzeta 2.0")
	contains(t, testkit.Run(t, p.dir, "", install(t), "why", "zeta"), "zeta 1.0 (overridden by <2)", "Capped by the overrides: <2")
}
