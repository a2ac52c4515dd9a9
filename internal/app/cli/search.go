package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

var errNoManifest = errors.New("found no " + project.FileName)

// findInputs finds the manifests that paths stand for. With errNoManifest, the inputs are still usable.
func (s *session) findInputs(c *cli.Context, paths []string) (*inputs, error) {
	in, err := newInputs(c)
	if err != nil {
		return nil, err
	}
	hasPaths := len(paths) > 0
	paths = orCurrentDirectory(paths)
	onDisk := slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return path == stdinArgument })
	in.found = discover.Manifests(onDisk, in.cache)
	anyConfiguration := false
	if c.Command.Name == "lint" && !c.Bool("diff") {
		anyConfiguration = in.addConfigured(onDisk, c.Bool("force-exclude"))
	}
	s.warnAboutFolders(in)
	if !hasPaths && len(in.found) == 0 {
		if err := s.addEnclosing(c, in); err != nil {
			return in, err
		}
	}
	if slices.Contains(paths, stdinArgument) {
		if err := in.addStdin(s.stdin, c.String("stdin-filename")); err != nil {
			return nil, err
		}
	}
	// A hook may pass only files that are excluded, which is not an error.
	anyNamed := slices.ContainsFunc(in.found, func(f discover.Found) bool { return f.Named })
	in.dropExcluded(c.Bool("force-exclude"))
	skipped := s.skipSamples(in, c.Bool("force-exclude"))
	if len(in.found) == 0 && !anyNamed && !anyConfiguration && skipped == 0 {
		return in, fmt.Errorf("%w in %s", errNoManifest, strings.Join(paths, ", "))
	}
	return in, nil
}

func orCurrentDirectory(paths []string) []string {
	if len(paths) == 0 {
		return []string{"."}
	}
	return paths
}

// dropExcluded removes the manifests that a configuration excludes. Those named on the command line stay unless forced.
func (in *inputs) dropExcluded(force bool) {
	kept := in.found[:0]
	for _, f := range in.found {
		isExcluded := false
		err := crash.Run(f.Path, func() { isExcluded = in.maySkip(f, force) && in.configs.Excludes(f.Path) })
		if err != nil {
			f.Err = err
		}
		if !isExcluded {
			kept = append(kept, f)
		}
	}
	in.found = kept
}

func (in *inputs) maySkip(f discover.Found, force bool) bool {
	return f.Path != in.stdin && (force || !f.Named)
}

// warnAboutFolders removes the directories that a search could not read, with a warning unless they are excluded.
func (s *session) warnAboutFolders(in *inputs) {
	in.found = slices.DeleteFunc(in.found, func(f discover.Found) bool {
		if f.IsUnreadableFolder && !in.configs.Excludes(filepath.Join(f.Path, project.FileName)) {
			s.say("pylint-deps: warning: %v", f.Err)
		}
		return f.IsUnreadableFolder
	})
}

// addEnclosing adds the manifest of the project that the current directory is in, if there is one.
// A command that writes does not get it, because the user may not know which file that would be.
func (s *session) addEnclosing(c *cli.Context, in *inputs) error {
	absolute := discover.Enclosing(".")
	if absolute == "" || in.configs.Excludes(absolute) {
		return nil
	}
	path := fsys.Like(".", absolute)
	if c.Bool("write") || c.Bool("fix") && !c.Bool("diff") {
		return fmt.Errorf("%w in this folder; to change %s, name it or run the command there", errNoManifest, path)
	}
	s.inform("Using %s, because there is no %s in this folder.", path, project.FileName)
	in.found = []discover.Found{{Path: path, Named: true, Searched: filepath.Dir(path)}}
	return nil
}
