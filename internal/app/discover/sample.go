package discover

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// The names of folders, in lower case and without separators.
var (
	// fixtureFolders hold test data wherever they are.
	fixtureFolders = []string{"testdata", "testfixtures", "testprojects", "testresources"}
	// testFolders hold tests, and often the projects that those work on.
	testFolders = []string{"test", "tests"}
	// suiteFolders are below a test folder, and have a real project that runs some of the tests.
	suiteFolders = []string{
		"acceptance", "benchmarks", "e2e", "functional", "integration", "load",
		"performance", "smoke", "system", "unit",
	}
	// dataFolders are below a test folder, and hold test data even if that has a lock file.
	dataFolders = []string{
		"assets", "cases", "data", "examples", "expected", "files", "fixture", "fixtures",
		"projects", "resources", "samples", "snapshots",
	}
	templateFolders = []string{"template", "templates"}
)

// IsSample reports whether a manifest looks like a template or a test fixture, rather than a project of the user's.
// Only the folders below searched count, so a search that starts among such files finds them all.
func IsSample(path, searched string, files fsys.Source) bool {
	if filepath.Base(path) != project.FileName {
		return false // a search does not find it, so someone has chosen it
	}
	below, isInside := fsys.Within(fsys.Absolute(searched), filepath.Dir(fsys.Absolute(path)))
	if !isInside || below == "" || holdsSamples(filepath.Base(searched)) {
		return false
	}
	return isFixture(path, below, files) || isInTemplate(searched, below, files) || hasPlaceholders(path, files)
}

func plainName(folder string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r == '_' {
			return -1
		}
		return r
	}, strings.ToLower(folder))
}

func holdsSamples(folder string) bool {
	name := plainName(folder)
	return name == "fixtures" || slices.Contains(fixtureFolders, name) || slices.Contains(templateFolders, name)
}

// isFixture takes the folders from the searched one down to the manifest's own, joined by slashes.
// The name of its own folder proves nothing, because a real project can be called "tests" or "testfixtures".
func isFixture(path, below string, files fsys.Source) bool {
	folders := strings.Split(plainName(below), "/")
	above, own := folders[:len(folders)-1], folders[len(folders)-1]
	if own == "testdata" || slices.Contains(above, "fixtures") || slices.ContainsFunc(above, isIn(fixtureFolders)) {
		return true
	}
	tests := slices.IndexFunc(above, isIn(testFolders))
	if tests < 0 {
		return false
	}
	if slices.ContainsFunc(folders[tests+1:], isIn(dataFolders)) {
		return true
	}
	return !slices.Contains(suiteFolders, own) && !hasAny(filepath.Dir(path), manager.LockFiles(), files)
}

func isIn(names []string) func(string) bool {
	return func(name string) bool { return slices.Contains(names, name) }
}

func hasAny(dir string, names []string, files fsys.Source) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		_, err := files.Stat(filepath.Join(dir, name))
		return err == nil
	})
}

// isInTemplate goes by the folders: Cookiecutter needs a placeholder in a name, and Copier has its settings next to it.
func isInTemplate(searched, below string, files fsys.Source) bool {
	parent := searched
	for folder := range strings.SplitSeq(below, "/") {
		if hasTag(folder) {
			return true
		}
		if slices.Contains(templateFolders, folder) && hasAny(parent, []string{"copier.yml", "copier.yaml"}, files) {
			return true
		}
		parent = filepath.Join(parent, folder)
	}
	return false
}
