package cli

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/changes"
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
	all, err := deletedManifestChanges(past, in, paths)
	if err != nil {
		return err
	}
	if all == nil && findErr != nil {
		return findErr
	}
	all = append(all, s.currentManifestChanges(past, in)...)
	slices.SortStableFunc(all, func(a, b changes.Change) int { return cmp.Compare(a.File, b.File) })
	if c.String("format") == "json" {
		return display.JSON(s.out, changesAnswer{Changes: append([]changes.Change{}, all...)})
	}
	changes.WriteMarkdown(s.out, revision, all)
	return nil
}

// changesAnswer is the command's JSON output. Changes is an empty list rather than null.
type changesAnswer struct {
	Changes []changes.Change `json:"changes"`
}

func (s *session) currentManifestChanges(past *history, in *inputs) []changes.Change {
	loader := manager.NewLoader(in.files)
	byManifest := forEach(s, in, func(file input) (*[]changes.Change, error) {
		m := file.manifest
		if err := unreadableTOML(m); err != nil {
			return nil, err
		}
		old, then := past.manifest(m.Path)
		before := openProject(then.loader, old)
		return new(changes.Compare(filepath.ToSlash(m.Path), before, openProject(loader, m))), nil
	})
	var all []changes.Change
	for _, found := range byManifest {
		all = append(all, *found...)
	}
	return all
}

// deletedManifestChanges lists the dependencies of the manifests that the directories in paths no longer have.
func deletedManifestChanges(past *history, in *inputs, paths []string) ([]changes.Change, error) {
	var all []changes.Change
	for _, dir := range orCurrentDirectory(paths) {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			continue
		}
		then, err := past.open(dir)
		if err != nil {
			return nil, err
		}
		deleted, err := then.Deleted(dir, project.FileName)
		if err != nil {
			return nil, err
		}
		for _, path := range slices.DeleteFunc(deleted, in.configs.Excludes) {
			before := openProject(then.loader, then.manifest(path))
			all = append(all, changes.Compare(filepath.ToSlash(path), before, emptyProject())...)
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
