package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/show"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

func (s *session) showCommand() *cli.Command {
	return &cli.Command{
		Name:      "show",
		Usage:     "show each dependency's constraint by Python version and platform",
		ArgsUsage: "[PATH]",
		Description: `Shows one manifest, with its gaps and conflicts.

   pylint-deps show --env python_version=3.12 --env sys_platform=linux`,
		Flags: []cli.Flag{
			&cli.StringSliceFlag{
				Name:  "env",
				Usage: "show only environments in which a marker variable has a value, as `NAME=VALUE`",
			},
			choiceFlag("format", "the output `FORMAT`", "text", "json"), noSkipFlag(), stdinNameFlag(), colorFlag(),
		},
		Action: s.show,
	}
}

func (s *session) show(c *cli.Context) error {
	filter, err := show.NewFilter(c.StringSlice("env"))
	if err != nil {
		return err
	}
	in, err := s.findSingleInput(c)
	if err != nil {
		return err
	}
	return crash.Catch(in.found[0].Path, func() error { return s.showManifest(c, in, filter) })
}

func (s *session) showManifest(c *cli.Context, in *inputs, filter show.Filter) error {
	file, err := in.load(in.found[0])
	if err != nil {
		return err
	}
	s.sayNotes(in)
	if s.noteUnreadable(file) {
		return nil
	}
	p := openProject(manager.NewLoader(in.files), file.manifest)
	if hasOtherMembers(p) {
		s.say("This is only the root of a workspace. To show a member, name its folder.")
	}
	table := show.New(p, filter)
	if c.String("format") == "json" {
		err = display.JSON(s.out, table)
	} else {
		table.WriteText(s.out, palette(c, s.stdout))
	}
	for _, name := range table.Unchecked {
		s.say("%s is not shown: its markers are too complex to compare.", name)
	}
	if table.Skipped > 0 {
		s.say(`Invalid or ignored entries that are not shown: %d. Run "pylint-deps lint" for details.`, table.Skipped)
	}
	return err
}

// hasOtherMembers reports whether a project is the root of a workspace, and not its only member.
func hasOtherMembers(p *project.Project) bool {
	w := p.Manager.Workspace(p)
	return w.IsShared() && fsys.Absolute(w.Root().Path) == fsys.Absolute(p.Path)
}

// findSingleInput is findInputs for exactly one manifest.
func (s *session) findSingleInput(c *cli.Context) (*inputs, error) {
	paths := c.Args().Slice()
	if len(paths) > 1 {
		return nil, errors.New("show takes one path")
	}
	// A directory with a manifest of its own is not searched, because in a monorepo that would find many.
	own := filepath.Join(c.Args().First(), project.FileName)
	if _, err := os.Stat(own); err == nil {
		paths = []string{own}
	}
	in, err := s.findInputs(c, paths)
	if err != nil {
		return nil, err
	}
	if len(in.found) == 0 {
		return nil, errors.New("show found no manifest but those that it skipped")
	}
	if len(in.found) > 1 {
		return nil, fmt.Errorf("show takes one manifest, but found %d, such as %s; specify one",
			len(in.found), in.found[0].Path)
	}
	return in, nil
}
