// Package integration_test runs the built program against the real programs on the other side.
package integration_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

const untidy = "[project]\ndependencies = [\"é\", \"alpha >= 1\"]\n"

func conflict(t *testing.T) string {
	return testkit.Read(t, filepath.Join(testkit.Root(), "examples", "conflict", "pyproject.toml"))
}

// install builds the program, puts it on the PATH and returns its path.
func install(t *testing.T) string {
	dir := t.TempDir()
	testkit.Run(t, testkit.Root(), "", "go", "build", "-o", dir+string(filepath.Separator), ".")
	t.Setenv("PATH", dir+string(filepath.ListSeparator)+os.Getenv("PATH"))
	return testkit.Need(t, "pylint-deps")
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("want %q in:\n%s", part, text)
		}
	}
}

func repository(t *testing.T) string {
	dir := t.TempDir()
	for _, name := range []string{"GIT_AUTHOR", "GIT_COMMITTER"} {
		t.Setenv(name+"_NAME", "Test")
		t.Setenv(name+"_EMAIL", "test@example.com")
	}
	testkit.Run(t, dir, "", "git", "init", "--quiet")
	return dir
}

// commit reports whether the hooks let everything be committed, with what they printed.
func commit(t *testing.T, dir string) (string, bool) {
	testkit.Run(t, dir, "", "git", "add", "--all")
	output, err := exec.Command("git", "-C", dir, "commit", "--message", "change").CombinedOutput()
	return string(output), err == nil
}

func TestPreCommit(t *testing.T) {
	testkit.Need(t, "pre-commit")
	install(t)
	// The hooks are built from a copy of the working tree, with the modules that are here already.
	source := repository(t)
	entries, err := os.ReadDir(testkit.Root())
	for _, entry := range entries {
		from, to := filepath.Join(testkit.Root(), entry.Name()), filepath.Join(source, entry.Name())
		if !entry.IsDir() && entry.Name() != ".git" {
			testkit.Write(t, to, testkit.Read(t, from))
		} else if !slices.Contains([]string{".git", "dist", "editors", "testdata"}, entry.Name()) {
			err = errors.Join(err, os.CopyFS(to, os.DirFS(from)))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	commit(t, source)
	revision := testkit.Run(t, source, "", "git", "rev-parse", "HEAD")
	t.Setenv("GOMODCACHE", strings.TrimSpace(testkit.Run(t, source, "", "go", "env", "GOMODCACHE")))
	t.Setenv("GOPROXY", "off")
	t.Setenv("PRE_COMMIT_HOME", t.TempDir())

	for _, variant := range []string{"", "-system"} {
		dir := repository(t)
		path := filepath.Join(dir, "pyproject.toml")
		testkit.Write(t, filepath.Join(dir, ".pre-commit-config.yaml"),
			"repos:\n- repo: file://"+source+"\n  rev: "+revision+"  hooks:\n  - id: pylint-deps-fix"+variant+"\n  - id: pylint-deps"+variant+"\n")
		testkit.Run(t, dir, "", "pre-commit", "install")
		attempt := func(want bool, parts ...string) {
			t.Helper()
			output, committed := commit(t, dir)
			contains(t, output, parts...)
			if committed != want {
				t.Fatalf("committed: %v\n%s", committed, output)
			}
		}
		testkit.Write(t, path, conflict(t))
		attempt(false, "the constraints on alpha conflict on Python 3.10")
		testkit.Write(t, path, "[tool.poetry.dependencies]\npython = \"^3.10\"\nalpha = \">= 1\"\n")
		attempt(false, "files were modified by this hook")
		contains(t, testkit.Read(t, path), `">=1"`)
		attempt(true)
		configuration := filepath.Join(dir, ".pylint-deps.toml")
		testkit.Write(t, configuration, "extend-select = [\"python-cap\"]\n")
		attempt(false, "python-cap")
		testkit.Write(t, configuration, "extend-select = [\"unpinned-git\"]\n")
		attempt(true)
		testkit.Write(t, configuration, "extend = \"pylint-deps-base.toml\"\n")
		base := filepath.Join(dir, "pylint-deps-base.toml")
		testkit.Write(t, base, "")
		attempt(true)
		testkit.Write(t, base, "extend-select = [\"python-cap\"]\n")
		attempt(false, "python-cap")
		testkit.Write(t, base, "")
		testkit.Write(t, filepath.Join(dir, "poetry.lock"), "broken")
		attempt(false, "stale-lock")
	}
}

// runNeovim runs a script of this folder in dir, with the plugin loaded.
func runNeovim(t *testing.T, dir, name string) string {
	testkit.Need(t, "nvim")
	install(t)
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	script, _ := filepath.Abs(name)
	return testkit.Run(t, dir, "", "nvim", "--headless", "--clean", "-n",
		"-S", filepath.Join(testkit.Root(), "editors", "neovim.lua"), "-S", script, "-c", "cquit")
}

func TestNeovim(t *testing.T) {
	path := testkit.Project(t, untidy)
	contains(t, runNeovim(t, filepath.Dir(path), "neovim.lua"), `">= 1" is not normalized; it should be ">=1"`)
	contains(t, testkit.Read(t, path), `["é", "alpha>=1"]`)
}

func TestNeovimKeepsALockFreshOverTwoFixes(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(testkit.Root(), "internal", "app", "lsp", "testdata", "two-fixes"))); err != nil {
		t.Fatal(err)
	}
	runNeovim(t, dir, "neovim_lock.lua")
	contains(t, testkit.Run(t, dir, "", "pylint-deps", "lint"), "No findings")
	testkit.Run(t, dir, "", "poetry", "check", "--lock")
}

func TestReviewdog(t *testing.T) {
	testkit.Need(t, "reviewdog")
	install(t)
	dir := filepath.Dir(testkit.Project(t, conflict(t)))
	for format, parts := range map[string][]string{"checkstyle": nil, "rdjson": {`"suggestions"`, `3.10"}`}} {
		report := testkit.Run(t, dir, "", "pylint-deps", "lint", "--fail-on", "never", "--format", format)
		output := testkit.Run(t, dir, report, "reviewdog", "-f", format, "-filter-mode", "nofilter", "-reporter", "rdjsonl", "-fail-level", "none")
		contains(t, strings.ReplaceAll(output, `": `, `":`), append(parts, "the constraints on alpha conflict on Python 3.10", `"line":8`, "ERROR")...)
	}
}

// validate reports whether a JSON text follows a schema.
func validate(t *testing.T, schema, text string) (string, bool) {
	command := exec.Command(testkit.Need(t, "jsonschema"), schema)
	command.Stdin = strings.NewReader(text)
	output, err := command.CombinedOutput()
	return string(output), err == nil
}

func TestSARIFFollowsTheOfficialSchema(t *testing.T) {
	schema := os.Getenv("SARIF_SCHEMA")
	if schema == "" {
		testkit.Missing(t, "the SARIF schema that SARIF_SCHEMA should name")
	}
	install(t)
	report := testkit.Run(t, testkit.Root(), "", "pylint-deps", "lint", "--fail-on", "never", "--format", "sarif", "testdata/fixtures")
	contains(t, report, "relatedLocations", "artifactChanges", "partialFingerprints")
	if output, valid := validate(t, schema, report); !valid {
		t.Error(output)
	}
	if _, valid := validate(t, schema, strings.Replace(report, `"level": "error"`, `"level": "grave"`, 1)); valid {
		t.Error("the validator accepts a level that SARIF does not have")
	}
}

func TestConfigurationSchema(t *testing.T) {
	for text, want := range map[string]bool{
		`{"select": ["marker-gap"], "severity": {"marker-gap": "note"}, "update": {"min-age": 7}}`: true,
		`{"select": ["marker-gaps"]}`: false,
		`{"update": {"age": 7}}`:      false,
	} {
		if output, valid := validate(t, filepath.Join(testkit.Root(), "pylint-deps.schema.json"), text); valid != want {
			t.Errorf("%s: valid is %v\n%s", text, valid, output)
		}
	}
}

func TestActionlint(t *testing.T) {
	actionlint, dir := testkit.Need(t, "actionlint"), repository(t)
	testkit.Write(t, filepath.Join(dir, "action.yml"), testkit.Read(t, filepath.Join(testkit.Root(), "action.yml")))
	// actionlint reads an action's metadata only if a workflow uses it by path.
	workflow := strings.Replace(testkit.Read(t, filepath.Join(testkit.Root(), "examples", "github-workflow.yml")), "pylint-deps/pylint-deps@main", "./", 1)
	for text, want := range map[string]bool{workflow: true, strings.Replace(workflow, "since:", "snice:", 1): false} {
		testkit.Write(t, filepath.Join(dir, ".github", "workflows", "example.yml"), text)
		command := exec.Command(actionlint)
		command.Dir = dir
		if output, err := command.CombinedOutput(); (err == nil) != want {
			t.Errorf("%v\n%s\n%s", err, output, text)
		}
	}
}

func TestWheel(t *testing.T) {
	if runtime.GOOS == "windows" || exec.Command(testkit.Need(t, "python3"), "-c", "import ensurepip").Run() != nil {
		testkit.Missing(t, "a Unix python3 with venv and pip")
	}
	dir := filepath.Dir(testkit.Project(t, conflict(t)))
	testkit.Run(t, testkit.Root(), "", "go", "run", "./tools/release",
		"-target", runtime.GOOS+"/"+runtime.GOARCH, "-version", "1.2.3", "-output", dir)
	testkit.Run(t, dir, "", "python3", "-m", "venv", "env")
	testkit.Run(t, dir, "", filepath.Join(dir, "env", "bin", "pip"), "install", "--disable-pip-version-check", "--no-index", "--find-links", dir, "pylint-deps")
	contains(t, testkit.Run(t, dir, "", filepath.Join(dir, "env", "bin", "pylint-deps"), "lint", "--fail-on", "never"), "1 error in 1 file")
	contains(t, testkit.Run(t, dir, "", filepath.Join(dir, "env", "bin", "pylint-deps"), "--version"), "1.2.3")
}
