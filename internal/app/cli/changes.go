package cli

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/changes"
	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

func (s *session) changesCommand() *cli.Command {
	return &cli.Command{
		Name:      "changes",
		Usage:     "show how the dependencies changed since a git revision",
		ArgsUsage: "REV [PATH…]",
		Description: "Lists each dependency that was added, removed, widened, narrowed, moved or only respelled, " +
			"and in which environments." + `
The working tree is compared with the merge base of REV and HEAD.
REV..HEAD compares it with REV itself.

   pylint-deps changes origin/main`,
		Flags:  append([]cli.Flag{choiceFlag("format", "the output `FORMAT`", "markdown", "json")}, inputFlags()...),
		Action: s.changes,
	}
}

func (s *session) changes(c *cli.Context) error {
	if !c.Args().Present() {
		return errors.New("changes needs a git revision, as in: pylint-deps changes origin/main")
	}
	revision, paths := c.Args().First(), c.Args().Tail()
	past := newHistory(revision)
	defer past.close()
	// Finding no manifest is an error only if none was deleted either.
	in, findErr := s.findInputs(c, paths)
	if findErr != nil && !errors.Is(findErr, errNoManifest) {
		return findErr
	}
	if err := past.openAll(in); err != nil {
		return err
	}
	all, err := s.deletedManifestChanges(past, in, paths)
	if err != nil {
		return err
	}
	if all == nil && findErr != nil {
		return findErr
	}
	current, unreadable := s.currentManifestChanges(past, in)
	all = append(all, current...)
	slices.SortStableFunc(all, func(a, b changes.Change) int { return cmp.Compare(a.File, b.File) })
	if c.String("format") == "json" {
		return display.JSON(s.out, changesAnswer{Changes: append([]changes.Change{}, all...), Unreadable: unreadable})
	}
	changes.WriteMarkdown(s.out, revision, all, unreadable...)
	return nil
}

// changesAnswer is the command's JSON output. Changes is an empty list rather than null.
type changesAnswer struct {
	Changes []changes.Change `json:"changes"`
	// Unreadable are the files that could not be compared.
	Unreadable []string `json:"unreadable,omitempty"`
}

// compared is the result for one manifest.
type compared struct {
	path    string
	changes []changes.Change
	// unreadableBefore says why nothing could be read from the old version, or is nil.
	unreadableBefore error
	// leavesOutMembers means that the manifest was named alone, although its sources reach other members.
	leavesOutMembers bool
}

// currentManifestChanges also returns the paths of the manifests that it failed on.
func (s *session) currentManifestChanges(past *history, in *inputs) (all []changes.Change, unreadable []string) {
	loader := manager.NewLoader(in.files)
	byManifest := forEachFound(s, in, func(found discover.Found) (*compared, error) {
		file, err := in.load(found)
		if err == nil {
			err = unreadableTOML(file.manifest)
		}
		if err != nil && past.isUnchanged(found.Path, in.cache) {
			return &compared{path: found.Path}, nil // it was as broken before, so it has no change to show
		}
		if err != nil {
			return nil, err
		}
		m := file.manifest
		old, then := past.manifest(m.Path)
		before, after := openProject(then.loader, old), openProject(loader, m)
		return &compared{
			path:             found.Path,
			changes:          changes.Compare(filepath.ToSlash(m.Path), before, after),
			unreadableBefore: unreadableTOML(before.Manifest),
			leavesOutMembers: found.Named && len(in.found) == 1 && hasOtherMembers(after),
		}, nil
	})
	isCompared := map[string]bool{}
	for _, result := range byManifest {
		isCompared[result.path] = true
		all = append(all, result.changes...)
		if result.leavesOutMembers {
			s.say("This is only the root of a workspace. To include its members, name the folder.")
		}
		if result.unreadableBefore != nil {
			s.say("In %s, %v. So its dependencies are listed as added.", past.revision, result.unreadableBefore)
		}
	}
	for _, found := range in.found {
		if !isCompared[found.Path] {
			unreadable = append(unreadable, filepath.ToSlash(found.Path))
		}
	}
	return all, unreadable
}

// deletedManifestChanges lists the dependencies of the manifests that the directories in paths no longer have.
func (s *session) deletedManifestChanges(past *history, in *inputs, paths []string) ([]changes.Change, error) {
	var all []changes.Change
	for _, dir := range orCurrentDirectory(paths) {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			continue
		}
		then, err := past.open(in, dir, dir)
		if err != nil {
			return nil, err
		}
		deleted, err := then.Deleted(dir, project.FileName)
		if err != nil {
			return nil, err
		}
		for _, path := range deleted {
			found := discover.Found{Path: path, Searched: filepath.Clean(dir)}
			if in.configs.Excludes(path) || in.isSample(found, then) {
				continue
			}
			s.fail(crash.Run(path, func() {
				before := openProject(then.loader, then.manifest(path))
				all = append(all, changes.Compare(filepath.ToSlash(path), before, emptyProject())...)
			}))
		}
	}
	return all, nil
}

// openProject is for commands that do not look inside the lock file, and so ignore an error in reading it.
// A nil manifest, which is one that did not exist, gives an empty project.
func openProject(loader *project.Loader, m *manifest.Manifest) *project.Project {
	if m == nil {
		return emptyProject()
	}
	p, _ := loader.Open(m)
	return p
}

func emptyProject() *project.Project {
	m, _ := manifest.Parse("", nil) // an empty file is valid
	p, _ := manager.NewLoader(fsys.Nowhere{}).Open(m)
	return p
}
