package rules_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/model/modeltest"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/rules"
)

// lockCase is a Poetry project with a lock file, which is written as for [modeltest.PoetryLock].
type lockCase struct {
	name              string
	entries, packages string
	// python is "^3.10" if it is empty.
	python string
	// lockedPython and lockedEntries are what the lock file was made from, if that differs.
	lockedPython, lockedEntries string
	// edits are pairs of a text in the lock file and its replacement.
	edits []string
	// files are more files, as for [testkit.Project].
	files string
	// want has "LEVEL[RULE] WORDS" for each finding, where WORDS is a part of the message or the help.
	want []string
}

func poetryManifest(python, entries string) string {
	if python == "" {
		python = "^3.10"
	}
	return fmt.Sprintf("[tool.poetry]\npackage-mode = false\n\n[tool.poetry.dependencies]\npython = %q\n%s\n", python, entries)
}

func (c lockCase) lint(t *testing.T) []rules.Finding {
	text := poetryManifest(c.python, c.entries)
	locked := text
	if c.lockedPython != "" {
		locked = poetryManifest(c.lockedPython, c.entries)
	} else if c.lockedEntries != "" {
		locked = poetryManifest(c.python, c.lockedEntries)
	}
	lock := strings.NewReplacer(c.edits...).Replace(modeltest.PoetryLock(locked, c.packages))
	path := testkit.Project(t, text+"-- poetry.lock --\n"+lock+c.files)
	_, findings := lintText(t, path, text, rules.Options{Ignore: []string{"unnormalized-constraint"}})
	return findings
}

func runLockCases(t *testing.T, cases []lockCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			var got []string
			for i, f := range c.lint(t) {
				kind, text := fmt.Sprintf("%s[%s] ", f.Severity, f.Rule), f.Message+" | "+f.Help
				if i < len(c.want) && strings.HasPrefix(c.want[i], kind) && strings.Contains(text, c.want[i][len(kind):]) {
					text = c.want[i][len(kind):]
				}
				got = append(got, kind+text)
			}
			if diff := cmp.Diff(c.want, got); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

const needs = "[package.dependencies]\n"

func TestBrokenNeeds(t *testing.T) {
	const onWindows = `{version = "*", markers = "sys_platform == 'win32'"}` + "\n"
	const withExtra = "@ alpha 1.0\n" + needs + `beta = {version = "*", optional = true, markers = "extra == 'fast'"}` +
		"\n[package.extras]\nfast = [\"beta (>=1 || <1)\"]\nall = [\"alpha[fast]\"]\n"
	const twoVersions = "@ alpha 1.0\n" + needs + "beta = \"*\"\n@ beta 2.0\nmarkers = \"python_version >= '3.11'\"\n"
	runLockCases(t, []lockCase{
		{
			name: "missing at the end of a chain", entries: `alpha = "^1"`,
			packages: "@ alpha 1.0\n" + needs + "Beta = \"*\"\n@ beta 2.0\n" + needs + "zeta = \">=1\"\n",
			want:     []string{`warning[lock-mismatch] does not have zeta, which beta 2.0 needs (alpha 1.0 -> beta 2.0 -> zeta) | a merge may have damaged the lock file; run "poetry lock"`},
		},
		{
			name: "missing for two dependents and the project", entries: "alpha = \"^1\"\nbeta = \"^1\"\nzeta = \"*\"",
			packages: "@ alpha 1.0\n" + needs + "zeta = \"*\"\n@ beta 1.0\n" + needs + "zeta = \"*\"\n",
			want:     []string{"warning[lock-mismatch] does not satisfy zeta"},
		},
		{
			name: "missing on one platform", entries: `alpha = "^1"`, packages: "@ alpha 1.0\n" + needs + "zeta = " + onWindows,
			want: []string{"warning[lock-mismatch] does not have zeta"},
		},
		{
			name: "needed only where its dependent is not", entries: `alpha = { version = "^1", platform = "linux" }`,
			packages: "@ alpha 1.0\n" + needs + "zeta = " + onWindows,
		},
		{
			name: "needed only on a machine that cannot exist", entries: `alpha = { version = "^1", markers = "platform_system == 'Linux'" }`,
			packages: "@ alpha 1.0\n" + needs + "zeta = " + onWindows,
		},
		{
			name: "needed only on an unsupported Python", entries: `alpha = "^1"`,
			packages: "@ alpha 1.0\n" + needs + `zeta = {version = "*", markers = "python_version < '3.10'"}` + "\n",
		},
		{name: "needed only by what nothing needs", entries: `alpha = "^1"`, packages: "@ alpha 1.0\n@ beta 1.0\n" + needs + "zeta = \"*\"\n"},
		{name: "an extra that is not asked for", entries: `alpha = "^1"`, packages: withExtra},
		{
			name: "an extra that another extra asks for", entries: `alpha = { version = "^1", extras = ["all"] }`, packages: withExtra,
			want: []string{"warning[lock-mismatch] does not have beta"},
		},
		{name: "a cycle", entries: `alpha = "^1"`, packages: "@ alpha 1.0\n" + needs + "beta = \"*\"\n@ beta 1.0\n" + needs + "alpha = \"^1\"\n"},
		{name: "a constraint that cannot be read", entries: `alpha = "^1"`, packages: "@ alpha 1.0\n" + needs + "beta = \">=dev\"\n@ beta 1.0\n"},
		{name: "two versions that cover all", entries: `alpha = "^1"`, packages: twoVersions + "@ beta 1.0\nmarkers = \"python_version < '3.11'\"\n"},
		{
			name: "one of two versions is gone", entries: `alpha = "^1"`, packages: twoVersions,
			want: []string{"warning[lock-mismatch] has beta 2.0, but no version for Python 3.10, where alpha 1.0 needs it"},
		},
		{
			name: "locked for one platform", entries: `alpha = "^1"`, packages: "@ alpha 1.0\nmarkers = \"sys_platform == 'win32'\"\n",
			want: []string{"note[lock-mismatch] no version for any platform except win32, where the project needs it"},
		},
		{
			name: "locked for the common platforms", entries: `alpha = "^1"`,
			packages: "@ alpha 1.0\nmarkers = \"sys_platform == 'win32' or sys_platform == 'linux' or sys_platform == 'darwin'\"\n",
		},
		{
			name: "a version that may not be the one that is installed", entries: `alpha = "*"`,
			packages: "@ alpha 1.0\n" + needs + "zeta = " + onWindows + "@ alpha 2.0\n",
		},
		{
			name: "an entry's version for a newer Python", entries: `alpha = "^1"`, packages: "@ alpha 1.0\npython-versions = \">=3.11\"\n",
			want: []string{"warning[lock-mismatch] no version that supports Python 3.10, where the project needs it"},
		},
		{
			name: "another version for a newer Python", entries: `alpha = "^1"`,
			packages: "@ alpha 1.0\n" + needs + "beta = \"*\"\n@ beta 1.0\npython-versions = \">=3.11\"\n",
			want:     []string{"note[lock-mismatch] add an entry for beta that applies wherever"},
		},
		{
			name: "only in another group", entries: "alpha = \"^1\"\n[tool.poetry.group.dev.dependencies]\nbeta = \"*\"",
			packages: "@ alpha 1.0\ngroups = [\"main\"]\n" + needs + "beta = \"*\"\n@ beta 1.0\ngroups = [\"dev\"]\n",
			want:     []string{`warning[lock-mismatch] has beta 1.0 only for "dev", but the group "main" needs it too`},
		},
		{
			name: "markers for a group whose name is not normalized", entries: "[tool.poetry.group.type_check.dependencies]\nalpha = \"*\"",
			packages: "@ alpha 1.0\ngroups = [\"type_check\"]\nmarkers = {type_check = \"python_version < '3.11'\"}\n" +
				"@ alpha 2.0\ngroups = [\"type_check\"]\nmarkers = {type_check = \"python_version >= '3.11'\"}\n",
		},
		{
			name: "a group that the lock file does not know", entries: "alpha = \"^1\"\n[dependency-groups]\ndev = [\"alpha\"]",
			packages: "@ alpha 1.0\ngroups = [\"main\"]\n",
		},
		{
			name: "in the group that asks for its extra", entries: "alpha = \"^1\"\n[tool.poetry.group.dev.dependencies]\nalpha = { version = \"*\", extras = [\"fast\"] }",
			packages: strings.Replace(withExtra, "\n", "\ngroups = [\"main\", \"dev\"]\n", 1) + "@ beta 1.0\ngroups = [\"dev\"]\n",
		},
		{
			name: "both sides of a conflict", entries: `alpha = "^1"`,
			packages: "@ alpha 1.0\ngroups = [\"main\"]\n@ alpha 2.0\ngroups = [\"main\"]\n",
			want:     []string{"warning[lock-mismatch] has alpha 1.0 and 2.0 for the same environments"},
		},
		{
			name: "two versions for two entries", entries: "alpha = \"*\"\n[tool.poetry.group.dev.dependencies]\nalpha = \"^1\"",
			packages: "@ alpha 1.0\ngroups = [\"main\"]\n@ alpha 2.0\ngroups = [\"main\"]\n",
			want:     []string{"note[lock-mismatch] Poetry has mixed up the entries for alpha"},
		},
		{
			name: "the files of another version", entries: `alpha = "^1"`,
			packages: "@ alpha 1.1\n" + `files = [{file = "alpha-1.10.tar.gz"}]` + "\n",
			want:     []string{"warning[lock-mismatch] has alpha 1.1, but with the files of another version, such as alpha-1.10.tar.gz"},
		},
		{name: "files that spell the version otherwise", entries: `my-alpha = "^1"`, packages: "@ my-alpha 1.1\n" + `files = [{file = "My_Alpha-1.01.0.zip"}]` + "\n"},
	})
}

func TestOldLockVersions(t *testing.T) {
	version := func(text string) []string { return []string{`lock-version = "2.1"`, text} }
	const missing = "@ alpha 1.0\n" + needs + "setuptools = \"*\"\n[package.dependencies.zeta]\nversion = \"*\"\npython = "
	runLockCases(t, []lockCase{
		{name: "1.0, for an unsupported Python", entries: `alpha = "^1"`, packages: missing + "\"<3.8\"\n", edits: version(`lock-version = "1.0"`)},
		{
			name: "1.0, for a supported Python", entries: `alpha = "^1"`, packages: missing + "\"<3.11\"\n", edits: version(`lock-version = "1.0"`),
			want: []string{"warning[lock-mismatch] (with Poetry 1, add --no-update)"},
		},
		{
			name: "1.0 has the marker on the package", entries: `alpha = "^1"`, edits: version(`lock-version = "1.0"`),
			packages: "@ alpha 1.0\n" + needs + "beta = \"*\"\n@ beta 1.0\nmarker = \"python_version >= '3.11'\"\npython-versions = \">=3.11\"\n",
		},
		{
			name: "no version", entries: `alpha = "^1"`, edits: version(""),
			packages: "@ alpha 1.0\n" + needs + "zeta = \"<2\"\n@ zeta 2.0\n",
			want:     []string{"warning[stale-lock] no lock-version", "warning[lock-mismatch] has zeta 2.0"},
		},
		{
			name: "1.1 lists the files at the end", entries: `alpha = "^1"`, packages: "@ alpha 1.0\n",
			edits: []string{"\n[metadata]", "\n[metadata.files]\nalpha = [{file = \"alpha-1.0-cp39-cp39-win32.whl\"}]\n[metadata]", `"2.1"`, `"1.1"`},
			want:  []string{"warning[uninstallable-dependency] only for Python 3.9"},
		},
	})
}

func TestChangedPathPackages(t *testing.T) {
	const packages = "@ alpha 1.4\n[package.extras]\nfast = [\"gamma\"]\n@ beta 1.0\n" + needs + "alpha = \"^1\"\n" +
		"[package.source]\ntype = \"directory\"\nurl = \"beta\"\n"
	now := func(name, entries string, want ...string) lockCase {
		files := "-- beta/pyproject.toml --\n[tool.poetry]\nname = \"beta\"\nversion = \"1.0\"\n" +
			"[tool.poetry.dependencies]\npython = \"^3.10\"\n" + entries + "\n"
		return lockCase{name: name, entries: `beta = { path = "beta" }`, packages: packages, files: files, want: want}
	}
	fromLock := func(name, locked, entries string, want ...string) lockCase {
		c := now(name, entries, want...)
		c.edits = []string{`alpha = "^1"`, "alpha = " + locked}
		return c
	}
	fromGit := func(name, entries string, want ...string) lockCase {
		return fromLock(name, `{git = "https://example.com/a.git", tag = "v1"}`, entries, want...)
	}
	toPath := now("now a path", `alpha = { path = "../alpha-1.4.tar.gz" }`, "warning[lock-mismatch] now takes alpha from the path")
	toPath.files += "-- alpha-1.4.tar.gz --\n"
	toFolder := func(folder string, want ...string) lockCase {
		c := fromLock("the folder "+folder, `{path = "../old"}`, `alpha = { path = "../`+folder+`" }`, want...)
		c.packages = strings.Replace(c.packages, "[package.extras]", "[package.source]\ntype = \"directory\"\nurl = \"old\"\n[package.extras]", 1)
		c.files += "-- old/setup.py --\n-- new/setup.py --\n"
		return c
	}
	dynamic := now("dynamic", "")
	dynamic.files = "-- beta/pyproject.toml --\n[project]\nname = \"beta\"\nversion = \"1.0\"\ndynamic = [\"dependencies\"]\n"
	narrow := now("more environments", `alpha = "^1"`, "warning[lock-mismatch] now needs alpha on Python 3.11 and later too")
	narrow.edits = []string{`alpha = "^1"`, `alpha = {version = "^1", markers = "python_version < '3.11'"}`}
	runLockCases(t, []lockCase{
		now("respelled", `alpha = ">=1,<2"`),
		now("a group and an extra", "alpha = \"^1\"\ndelta = { version = \"*\", optional = true }\n[tool.poetry.extras]\nmore = [\"delta\"]\n[tool.poetry.group.dev.dependencies]\ngamma = \"*\""),
		now("for an unsupported Python", "alpha = \"^1\"\ngamma = { version = \"*\", python = \"<3.9\" }"),
		now("out of range", `alpha = "^2"`, "warning[lock-mismatch] now needs alpha ^2, but 1.4 is locked"),
		now("still in range", `alpha = "^1.2"`, "note[lock-mismatch] now needs alpha ^1.2 instead of ^1"),
		now("another extra", `alpha = { version = "^1", extras = ["fast"] }`, "warning[lock-mismatch] now needs alpha[fast]"),
		now("removed", "", "note[lock-mismatch] no longer needs alpha"),
		now("from a URL", `alpha = { url = "https://example.com/alpha-2.0.tar.gz" }`, "warning[lock-mismatch] now takes alpha from https://example.com"),
		fromGit("the same tag", `alpha = { git = "https://example.com/a", tag = "v1" }`),
		fromGit("another tag", `alpha = { git = "https://example.com/a.git", tag = "v2" }`, "warning[lock-mismatch] at v2"),
		fromGit("from an index", `alpha = "^1"`, "warning[lock-mismatch] now takes alpha from an index"),
		fromLock("a local repository", `{git = "file://None/r/a", rev = "v1"}`, `alpha = { git = "file:///r/a", rev = "v1" }`),
		fromLock("the default branch", `{git = "https://example.com/a", branch = "master"}`, `alpha = { git = "https://example.com/a" }`),
		fromLock("no longer a path", `{path = "../alpha"}`, `alpha = "^1"`, "warning[lock-mismatch] from an index"),
		toPath,
		toFolder("old"),
		toFolder("new", "warning[lock-mismatch] now takes alpha from the path ../new"),
		narrow,
		dynamic,
	})
}

func TestLockedWheels(t *testing.T) {
	files := func(name string, tags ...string) string {
		var list []string
		for _, tag := range tags {
			list = append(list, fmt.Sprintf(`{file = "%s-1.0%s"}`, name, tag))
		}
		return "@ " + name + " 1.0\nfiles = [" + strings.Join(list, ", ") + "]\n"
	}
	on := func(python string) []string {
		return []string{"-" + python + "-manylinux1_x86_64.whl", "-" + python + "-macosx_10_9_universal2.whl", "-" + python + "-win_amd64.whl"}
	}
	const linux = "-py3-none-manylinux1_x86_64.whl"
	runLockCases(t, []lockCase{
		{name: "a source archive", entries: `alpha = "^1"`, packages: files("alpha", linux, ".zip")},
		{name: "the stable ABI", entries: `alpha = "^1"`, packages: files("alpha", on("cp38-abi3")...)},
		{name: "every supported Python", python: "~3.10", entries: `alpha = "^1"`, packages: files("alpha", on("cp310-cp310")...)},
		{name: "restricted to where it fits", entries: `alpha = { version = "^1", markers = "platform_system == 'Linux'" }`, packages: files("alpha", linux)},
		{
			name: "the newer Pythons", entries: `alpha = "^1"`, packages: files("alpha", on("cp310-cp310")...),
			want: []string{"note[uninstallable-dependency] no wheel for Python 3.11 to 3.15, so"},
		},
		{
			name: "one Python on one machine", python: ">=3.10,<3.12", entries: `alpha = "^1"`,
			packages: files("alpha", append(on("cp310-cp310"), on("cp311-cp311")[:2]...)...),
			want:     []string{"note[uninstallable-dependency] no wheel for Python 3.11 on Windows x86_64, so"},
		},
		{
			name: "only for Intel Macs", entries: `alpha = { version = "^1", platform = "darwin" }`, packages: files("alpha", "-py3-none-macosx_10_9_x86_64.whl"),
			want: []string{"note[uninstallable-dependency] no wheel for macOS arm64"},
		},
		{
			name: "only for another platform", entries: `alpha = { version = "^1", platform = "win32" }`, packages: files("alpha", linux),
			want: []string{"warning[uninstallable-dependency] anywhere that it is needed"},
		},
		{
			name: "only for Python 2", entries: `alpha = "^1"`, packages: files("alpha", "-py2-none-any.whl"),
			want: []string{"warning[uninstallable-dependency] on any supported Python"},
		},
		{
			name: "several behind one entry", entries: `alpha = "^1"`,
			packages: "@ alpha 1.0\n" + needs + "beta = \"*\"\n" + files("beta", linux) + needs + "gamma = \"*\"\n" + files("gamma", linux),
			want:     []string{"note[uninstallable-dependency] (alpha 1.0 -> beta); wheels are also missing for 1 other package"},
		},
		{
			name: "a stale lock file", entries: `alpha = "^1"`, lockedEntries: `alpha = "*"`, packages: files("alpha", "-py2-none-any.whl"),
			want: []string{"error[stale-lock] out of date"},
		},
	})
}

func TestWhatAStaleLockShows(t *testing.T) {
	const capped = "python-versions = \">=3.9,<3.13\"\n"
	const pinsBeta = "@ alpha 1.0\n" + needs + "beta = \"==1.0\"\n@ beta 1.0\n" + capped
	const isStale = `error[stale-lock] so "poetry install" fails | run "poetry lock"`
	runLockCases(t, []lockCase{
		{
			name: "a constraint that a dependent forbids", entries: "alpha = \"^1\"\nzeta = \"^2\"", lockedEntries: `alpha = "^1"`,
			packages: "@ alpha 1.1\n" + needs + "zeta = \"<2\"\n@ zeta 1.0\n",
			want:     []string{"error[stale-lock] the locked alpha 1.1 needs zeta <2, which rules out ^2"},
		},
		{
			name: "a dependent that is about to change", entries: "alpha = \"^2\"\nzeta = \"^2\"", lockedEntries: `alpha = "^1"`,
			packages: "@ alpha 1.1\n" + needs + "zeta = \"<2\"\n@ zeta 1.0\n",
			want:     []string{`error[stale-lock] no longer satisfies alpha and zeta | run "poetry lock"`},
		},
		{
			name: "a release that can be replaced", entries: `alpha = "^1"`, lockedPython: "~3.10", packages: "@ alpha 1.0\n" + capped,
			want: []string{"error[stale-lock] the locked alpha 1.0 does not support Python 3.13 and later"},
		},
		{
			name: "a chain of pins", entries: `alpha = "1.0"`, lockedPython: "~3.10", packages: pinsBeta,
			want: []string{"error[stale-lock] beta 1.0", "error[python-mismatch] the pinned beta 1.0 does not support Python 3.13 and later"},
		},
		{name: "a pin behind a range", entries: `alpha = "^1"`, lockedPython: "~3.10", packages: pinsBeta, want: []string{"error[stale-lock] beta 1.0"}},
		{name: "a pin that is restricted", entries: `alpha = { version = "1.0", python = "<3.13" }`, lockedPython: "~3.10", packages: pinsBeta, want: []string{isStale}},
	})
}

func TestBoundsThatTheLockExplains(t *testing.T) {
	const split = "alpha = [\n  { version = \"^1\", python = \"<3.11\" },\n  { version = \"^2\", python = \">=3.12\" },\n]"
	supporting := func(release, pythons string) string {
		return fmt.Sprintf("@ %s\npython-versions = %q\n", release, pythons)
	}
	runLockCases(t, []lockCase{
		{name: "the project's upper bound", python: ">=3.10,<=3.13", entries: `alpha = "^1"`, packages: supporting("alpha 1.0", "<=3.13")},
		{name: "the project's lower bound", python: ">3.10,<4", entries: `alpha = "^1"`, packages: supporting("alpha 1.0", ">=3.10.1")},
		{
			name: "the bound of what an entry needs", entries: `alpha = { version = "^1", markers = "python_full_version <= '3.13'" }`,
			packages: "@ alpha 1.0\n" + needs + "beta = \"*\"\n" + supporting("beta 1.0", "<=3.13"),
		},
		{
			name: "another bound", entries: `alpha = { version = "^1", python = "<=3.13" }`, packages: supporting("alpha 1.0", "<3.14"),
			want: []string{"warning[python-boundary] stops at 3.13.0"},
		},
		{
			name: "the bound of another package", entries: "alpha = { version = \"^1\", python = \"<=3.13\" }\nbeta = { version = \"^1\", python = \"<=3.13\" }",
			packages: "@ alpha 1.0\n" + supporting("beta 1.0", "<=3.13"), want: []string{"warning[python-boundary] stops at 3.13.0"},
		},
		{name: "a gap between the releases", entries: split, packages: supporting("alpha 1.0", "<3.11") + supporting("alpha 2.0", ">=3.12")},
	})
	for pythons, hasFix := range map[string]bool{"<3.11": false, "<3.12": true} {
		findings := lockCase{entries: split, packages: supporting("alpha 1.0", pythons) + "@ alpha 2.0\n"}.lint(t)
		if len(findings) != 1 || findings[0].Rule != "marker-gap" || (findings[0].Fix != nil) != hasFix {
			t.Errorf("with a lower release for %s, want a gap whose fix is offered: %t; got %+v", pythons, hasFix, findings)
		}
	}
}

func TestPythonCapNamesTheLockedPackageThatNeedsIt(t *testing.T) {
	for pythons, want := range map[string]string{"<4": "the locked alpha 1.0 has the same bound", "*": `change it to ">=3.10"`} {
		text := poetryManifest("", `alpha = "^1"`)
		path := testkit.Project(t, text+"-- poetry.lock --\n"+modeltest.PoetryLock(text, fmt.Sprintf("@ alpha 1.0\npython-versions = %q\n", pythons)))
		_, findings := lintText(t, path, text, rules.Options{Select: []string{"python-cap"}})
		if len(findings) != 1 || !strings.Contains(findings[0].Help, want) {
			t.Errorf("with alpha for %s, want the help %q, got %+v", pythons, want, findings)
		}
	}
}

func TestACommentInTheManifestSilencesAnUnreadableLock(t *testing.T) {
	const text = "[tool.poetry.dependencies]  # pylint-deps: ignore[stale-lock]\npython = \"^3.10\"\n"
	if _, findings := lintText(t, testkit.Project(t, text+"-- poetry.lock --\n\n\nbroken\n"), text, rules.Options{}); findings != nil {
		t.Errorf("got %+v", findings)
	}
}
