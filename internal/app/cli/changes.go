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
			"and in which environments, and then each package that changed in the lock file." + `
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
	answer := s.currentManifestChanges(past, in)
	answer.Changes = append(answer.Changes, all...)
	slices.SortStableFunc(answer.Changes, func(a, b changes.Change) int { return cmp.Compare(a.File, b.File) })
	slices.SortStableFunc(answer.LockChanges, func(a, b changes.LockChange) int { return cmp.Compare(a.File, b.File) })
	slices.Sort(answer.Unreadable)
	if c.String("format") == "json" {
		return display.JSON(s.out, answer)
	}
	answer.WriteMarkdown(s.out, revision)
	return nil
}

// compared is the result for one manifest.
type compared struct {
	path    string
	changes []changes.Change
	lock    comparedLock
	// unreadableBefore says why nothing could be read from the old version, or is nil.
	unreadableBefore error
	// leavesOutMembers means that the manifest was named alone, although its sources reach other members.
	leavesOutMembers bool
}

// currentManifestChanges compares the manifests that were found, and their lock files.
func (s *session) currentManifestChanges(past *history, in *inputs) changes.Report {
	loader := manager.NewLoader(in.files)
	locks := &lockComparer{past: past, in: in}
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
			lock:             locks.compare(after),
			unreadableBefore: unreadableTOML(before.Manifest),
			leavesOutMembers: found.Named && len(in.found) == 1 && after.IsWorkspaceRoot(),
		}, nil
	})
	// The JSON has empty lists rather than null.
	answer := changes.Report{Changes: []changes.Change{}, LockChanges: []changes.LockChange{}}
	isCompared := map[string]bool{}
	for _, result := range byManifest {
		isCompared[result.path] = true
		answer.Changes = append(answer.Changes, result.changes...)
		answer.LockChanges = append(answer.LockChanges, result.lock.changes...)
		if result.lock.unreadable != "" {
			answer.Unreadable = append(answer.Unreadable, result.lock.unreadable)
		}
		if result.leavesOutMembers {
			s.say("This is only the root of a workspace. To include its members, name the folder.")
		}
		if result.unreadableBefore != nil {
			s.say("In %s, %v. So its dependencies are listed as added.", past.revision, result.unreadableBefore)
		}
	}
	for _, found := range in.found {
		if !isCompared[found.Path] {
			answer.Unreadable = append(answer.Unreadable, filepath.ToSlash(found.Path))
		}
	}
	return answer
}

// deletedManifestChanges lists the dependencies of the manifests that the directories in paths no longer have.
func (s *session) deletedManifestChanges(past *history, in *inputs, paths []string) ([]changes.Change, error) {
	var all []changes.Change
	isListed := map[string]bool{} // one directory may be inside another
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
			if isListed[fsys.Absolute(path)] || in.configs.Excludes(path) || in.isSample(found, then) {
				continue
			}
			isListed[fsys.Absolute(path)] = true
			s.fail(crash.Run(path, func() {
				before := openProject(then.loader, then.manifest(path))
				all = append(all, changes.Compare(filepath.ToSlash(path), before, emptyProject())...)
			}))
		}
	}
	return all, nil
}

// openProject ignores an error in opening the lock file, which then counts as one that cannot be read.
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
