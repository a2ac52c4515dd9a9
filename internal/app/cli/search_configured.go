package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/gitignore"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// addConfigured adds the manifests that get their settings from one of the paths, and reports whether a path is
// only a configuration. isHook means that the paths are what a commit changes, rather than what a user chose.
func (in *inputs) addConfigured(paths []string, isHook bool) (anyConfiguration bool) {
	configured := in.manifestsConfiguredBy(paths, isHook)
	for path := range configured {
		if in.isOnlyConfiguration(path) {
			anyConfiguration = true
			asFound := filepath.Clean(path)
			in.found = slices.DeleteFunc(in.found, func(f discover.Found) bool { return f.Path == asFound })
		}
	}
	if len(configured) > 0 && os.Getenv("PRE_COMMIT") != "" {
		in.narrowForPreCommit(configured, len(paths))
	}
	for _, path := range paths {
		in.addReportOnly(configured[path])
	}
	return anyConfiguration
}

// manifestsConfiguredBy has a key for each path that is a .pylint-deps.toml or, for a hook, that is extended.
func (in *inputs) manifestsConfiguredBy(paths []string, isHook bool) map[string][]discover.Found {
	configured := map[string][]discover.Found{}
	tomlFiles := map[string]string{} // by absolute path
	for _, path := range paths {
		if filepath.Ext(path) == ".toml" {
			tomlFiles[fsys.Absolute(path)] = path
		}
		if isConfigurationFile(path) {
			configured[path] = in.searchAround(path, isHook)
		}
	}
	if !isHook || len(tomlFiles) == 0 {
		return configured
	}
	for _, found := range discover.Manifests([]string{"."}, in.cache) {
		for _, base := range in.extendedBy(found) {
			if path, isNamed := tomlFiles[base]; isNamed {
				configured[path] = append(configured[path], found)
			}
		}
	}
	return configured
}

func isConfigurationFile(path string) bool {
	if filepath.Base(path) != config.FileName {
		return false
	}
	_, err := os.Stat(path)
	return err == nil
}

// searchAround searches the directory of a file. For a hook, a test fixture stays one although the search starts in it.
func (in *inputs) searchAround(path string, isHook bool) []discover.Found {
	found := discover.Manifests([]string{filepath.Dir(path)}, in.cache)
	if isHook {
		for i := range found {
			found[i].Searched = "."
		}
	}
	return found
}

// extendedBy is empty after a bug, which is reported when that manifest is linted.
func (in *inputs) extendedBy(found discover.Found) (bases []string) {
	if found.Err == nil {
		_ = crash.Run(found.Path, func() { bases = in.configs.Bases(found.Path) })
	}
	return bases
}

func (in *inputs) isOnlyConfiguration(path string) bool {
	switch filepath.Base(path) {
	case config.FileName:
		return true
	case project.FileName:
		return false
	}
	data, err := in.cache.ReadFile(path, manifest.MaxSize)
	if err != nil {
		return false
	}
	m, err := manifest.Parse(path, data)
	return err == nil && hasNoDependencyTables(m)
}

// narrowForPreCommit leaves out what pre-commit would not pass: the files that git does not track,
// and with --all-files, which has passed every manifest that its own "exclude" allows, all others.
func (in *inputs) narrowForPreCommit(configured map[string][]discover.Found, passed int) {
	isTracked := map[string]bool{}
	for _, path := range gitignore.Tracked(fsys.Absolute("."), project.FileName) { // hooks run at the root
		isTracked[path] = true
	}
	past := newHistory("HEAD")
	defer past.close()
	// pre-commit does not tell of --all-files. But only then, or for a range of commits, does it pass unchanged files.
	mayBeAllFiles := passed > 1 && os.Getenv("PRE_COMMIT_FROM_REF") == ""
	for path, found := range configured {
		if mayBeAllFiles && past.hasAsIs(in, path) {
			found = nil
		}
		configured[path] = slices.DeleteFunc(found, func(f discover.Found) bool {
			return !isTracked[filepath.ToSlash(f.Path)]
		})
	}
}

// addReportOnly adds those of the manifests that are new to the run. Nobody named them, so they are never written.
func (in *inputs) addReportOnly(manifests []discover.Found) {
	if len(manifests) == 0 {
		return
	}
	isKnown := map[string]bool{}
	for _, found := range in.found {
		isKnown[fsys.Absolute(found.Path)] = true
	}
	for _, found := range manifests {
		if absolute := fsys.Absolute(found.Path); !isKnown[absolute] {
			isKnown[absolute] = true
			in.reportOnly[found.Path] = true
			in.found = append(in.found, found)
		}
	}
	slices.SortFunc(in.found, func(a, b discover.Found) int { return strings.Compare(a.Path, b.Path) })
}
