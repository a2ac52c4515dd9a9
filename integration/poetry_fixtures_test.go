package integration_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// differsFromPoetry says why a fixture has an error though Poetry accepts it, or none though Poetry fails.
var differsFromPoetry = map[string]string{
	"suppression-scopes": "the error is suppressed",
	"toml-newer-syntax":  "whether Poetry reads TOML 1.1 depends on the Python that runs it",
}

// beyondPoetry says why Poetry gives no verdict on a fixture.
var beyondPoetry = map[string]string{
	"markers-too-complex": "Poetry takes more than a minute",
	"policies":            "a path package needs setuptools, which the index lacks",
}

var fixturesFolder = filepath.Join(testkit.Root(), "testdata", "fixtures")

func TestPoetryFailsOnExactlyTheFixturesWithErrors(t *testing.T) {
	judgeFixturesWithPoetry(t, poetryFixtures(t, fixturesFolder))
}

func TestPoetryFailsOnExactlyTheOutsideFixturesWithErrors(t *testing.T) {
	judgeFixturesWithPoetry(t, poetryFixtures(t, testkit.Shared(t, "faults/lint")))
}

func TestPoetryFailsOnExactlyTheNeutralFixturesWithErrors(t *testing.T) {
	var fixtures []namedProject
	for _, name := range toolNeutralFixtures {
		files := readFiles(t, filepath.Join(fixturesFolder, name))
		files["pyproject.toml"] += "\n[tool.poetry]\npackage-mode = false\n"
		fixtures = append(fixtures, namedProject{name, files})
	}
	judgeFixturesWithPoetry(t, fixtures)
}

func judgeFixturesWithPoetry(t *testing.T, fixtures []namedProject) {
	poetry := testkit.StartPoetry(t)
	for _, fixture := range fixtures {
		t.Run(fixture.name, func(t *testing.T) {
			files := withoutLock(fixture.files) // most of these locks are cut down to what lint reads
			verdict := judgeCase(t, poetry, testkit.PoetryCase{Files: files})
			findings := lintFiles(t, files, "pyproject.toml")
			agrees := slices.ContainsFunc(findings, isError) != verdict.Passes()
			reason, isListed := differsFromPoetry[fixture.name]
			t.Log(describeVerdict(verdict))
			switch {
			case agrees && isListed:
				t.Errorf("lint agrees with Poetry, so this is no exception: %s", reason)
			case !agrees && !isListed:
				t.Errorf("lint disagrees\n%s", describeFindings(findings))
			}
		})
	}
}

type namedProject struct {
	name  string
	files testkit.Files
}

// poetryFixtures returns the projects in dir that Poetry manages.
func poetryFixtures(t *testing.T, dir string) []namedProject {
	folders, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	var fixtures []namedProject
	for _, folder := range folders {
		if path := filepath.Join(dir, folder.Name()); isPoetryProject(path) && beyondPoetry[folder.Name()] == "" {
			files := readFiles(t, path)
			delete(files, "fixed.golden")
			fixtures = append(fixtures, namedProject{folder.Name(), files})
		}
	}
	if len(fixtures) == 0 {
		t.Fatalf("no Poetry projects in %s", dir)
	}
	return fixtures
}

func isPoetryProject(dir string) bool {
	m, err := manifest.Load(filepath.Join(dir, "pyproject.toml"))
	if err != nil {
		return false
	}
	p, err := manager.NewLoader(fsys.Disk{}).Open(m)
	return err == nil && p.Manager.Name() == "Poetry"
}
