package integration_test

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// uvFixtureReleases are those that fixtures need besides the generated ones.
const uvFixtureReleases = "alpha 1.4\nbeta-kit 1.1\ngamma 0.9\nepsilon 1.0\ntheta 1.0\nzeta 1.0\n"

// uvFailsOnlyAfterABuild has the fixtures whose static metadata uv gives up on. It then wants setuptools, which the
// index lacks. The texts are what uv 0.13.15 says after building with setuptools 66.
var uvFailsOnlyAfterABuild = map[string]string{
	"arbitrary-on-string-marker":    "Expected a valid marker operator",
	"uv-path-holds-other-package":   "Package metadata name `gamma` does not match given name `beta`",
	"uv-repository-url-without-git": "Expected direct URL to end in a supported file extension",
	"uv-ssh-url-with-colon":         "invalid port number",
}

func TestUVFailsOnExactlyTheFixturesWithErrors(t *testing.T) {
	index := testkit.UVIndex()
	index.Spec = uvFixtureReleases
	uv := testkit.StartUV(t, index)
	uv.AllowLocalGit(t)
	standIns := remoteStandIns(t)
	folders, err := filepath.Glob(filepath.Join(testkit.Root(), "testdata", "fixtures", "uv-*"))
	if err != nil || len(folders) == 0 {
		t.Fatalf("no uv fixtures: %v", err)
	}
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			t.Parallel()
			files := readFiles(t, folder)
			result := judgeFixture(t, uv, withStandIns(files, standIns))
			checkAgreementWithUV(t, filepath.Base(folder), files, result)
		})
	}
}

// toolNeutralFixtures are about requirements that tools read differently, and name no package manager or remote URL.
var toolNeutralFixtures = []string{
	"arbitrary-on-string-marker", "marker-compatible-one-number", "marker-in-is-substring", "marker-range-in-one-value",
	"marker-release-wildcard", "newline-after-name", "ordered-string-marker", "pipe-in-marker",
}

func TestUVFailsOnExactlyTheNeutralFixturesWithErrors(t *testing.T) {
	index := testkit.UVIndex()
	index.Spec = uvFixtureReleases
	uv := testkit.StartUV(t, index)
	for _, name := range toolNeutralFixtures {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			files := readFiles(t, filepath.Join(fixturesFolder, name))
			files["pyproject.toml"] += "\n[tool.uv]\n"
			checkAgreementWithUV(t, name, files, judgeFixture(t, uv, maps.Clone(files)))
		})
	}
}

func checkAgreementWithUV(t *testing.T, name string, files testkit.Files, result testkit.UVResult) {
	findings := lintFiles(t, files, "pyproject.toml")
	t.Logf("uv accepts it: %v\n%s", result.Succeeds, result.Output)
	if _, isListed := uvFailsOnlyAfterABuild[name]; result.TriesToBuild() != isListed {
		t.Errorf("uv tries a build: %v; listed as one that needs a build: %v", result.TriesToBuild(), isListed)
	}
	if slices.ContainsFunc(findings, isError) == result.Succeeds {
		t.Errorf("lint disagrees\n%s", describeFindings(findings))
	}
}

// judgeFixture returns the result of locking, unless that succeeds and uv then refuses to use the lock.
func judgeFixture(t *testing.T, uv *testkit.UVRunner, files testkit.Files) testkit.UVResult {
	arguments := []string{"lock"}
	if files["uv.lock"] != "" {
		arguments = append(arguments, "--check")
	}
	locked, err := uv.Run(files, ".", arguments...)
	if err != nil {
		t.Fatal(err)
	}
	if !locked.Succeeds {
		return locked
	}
	files["uv.lock"] = locked.Lock
	// Locking does not look at default-groups.
	exported, err := uv.Run(files, ".", "export", "--frozen")
	if err != nil {
		t.Fatal(err)
	}
	if !exported.Succeeds {
		return exported
	}
	return locked
}

// remoteStandIns replaces the URLs that the runner does not serve by itself.
func remoteStandIns(t *testing.T) *strings.Replacer {
	dir := repository(t)
	testkit.Write(t, filepath.Join(dir, "pyproject.toml"), "[project]\nname = \"alpha\"\nversion = \"1.0\"\n")
	if output, isCommitted := commit(t, dir); !isCommitted {
		t.Fatal(output)
	}
	testkit.Run(t, dir, "", "git", "tag", "v1")
	return strings.NewReplacer(
		"https://example.com/alpha.git", "file://"+dir,
		"http://example.com/alpha.git", "file://"+dir,
		"https://example.com/", "https://index.example.com/",
		"https://ci:placeholder@", "https://",
	)
}

func withStandIns(files testkit.Files, standIns *strings.Replacer) testkit.Files {
	replaced := testkit.Files{}
	for name, text := range files {
		replaced[name] = standIns.Replace(text)
	}
	// A lock that names an index which its manifest does not was made with that index in place of PyPI.
	const exampleIndex = "https://index.example.com/"
	if lock := replaced["uv.lock"]; lock != "" && !strings.Contains(files["pyproject.toml"], exampleIndex) {
		replaced["uv.lock"] = strings.ReplaceAll(lock, exampleIndex, "https://pypi.org/")
	}
	return replaced
}

func readFiles(t *testing.T, dir string) testkit.Files {
	files := testkit.Files{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = testkit.Read(t, filepath.Join(dir, name))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}
