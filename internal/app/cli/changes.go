package cli

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/overview"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

func (s *session) changesCommand() *cli.Command {
	return &cli.Command{
		Name:      "changes",
		Usage:     "say what changed in meaning since a git revision",
		ArgsUsage: "REV [PATH…]",
		Description: `Lists each dependency that was added, removed, widened, narrowed, moved or only respelled, and where.

   pylint-deps changes origin/main`,
		Flags:  append([]cli.Flag{choiceFlag("format", "the output `FORMAT`", "markdown", "json")}, inputFlags()...),
		Action: s.changes,
	}
}

func (s *session) changes(c *cli.Context) error {
	if !c.Args().Present() {
		return errors.New("changes needs a git revision, as in: pylint-deps changes origin/main")
	}
	past, paths := newHistory(c.Args().First()), c.Args().Tail()
	defer past.close()
	in, notFound := s.findInputs(c, paths)
	if notFound != nil && !errors.Is(notFound, errNoManifest) {
		return notFound
	}
	if err := past.openAll(in); err != nil {
		return err
	}
	changes, err := deletedManifests(past, in, paths)
	if err != nil || changes == nil && notFound != nil {
		return cmp.Or(err, notFound)
	}
	now := manager.NewLoader(in.files)
	for _, each := range forEach(s, in, func(each input) (*[]overview.Change, error) {
		m := each.manifest
		if err := unreadableTOML(m); err != nil {
			return nil, err
		}
		old, _ := past.manifest(m.Path)
		found := overview.Compare(filepath.ToSlash(m.Path), meaning(manager.NewLoader(past.byPath[m.Path]), old), meaning(now, m))
		return &found, nil
	}) {
		changes = append(changes, *each...)
	}
	slices.SortStableFunc(changes, func(a, b overview.Change) int { return cmp.Compare(a.File, b.File) })
	if c.String("format") == "json" {
		return display.JSON(s.out, map[string][]overview.Change{"changes": append([]overview.Change{}, changes...)})
	}
	overview.WriteMarkdown(s.out, past.revision, changes)
	return nil
}

// meaning opens a manifest, or for nil an empty one. What its lock holds plays no part.
func meaning(w *project.Loader, m *manifest.Manifest) *project.Project {
	if m == nil {
		m, _ = manifest.Parse("", nil)
	}
	p, _ := w.Open(m)
	return p
}

func deletedManifests(past *history, in *inputs, paths []string) ([]overview.Change, error) {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	var changes []overview.Change
	for _, dir := range paths {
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
			before, after := meaning(manager.NewLoader(then), then.manifest(path)), meaning(manager.NewLoader(fsys.Nowhere{}), nil)
			changes = append(changes, overview.Compare(filepath.ToSlash(path), before, after)...)
		}
	}
	return changes, nil
}
