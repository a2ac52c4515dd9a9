package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/overview"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

func (s *session) showCommand() *cli.Command {
	return &cli.Command{
		Name:      "show",
		Usage:     "tabulate each dependency's constraint by Python and platform",
		ArgsUsage: "[PATH]",
		Description: `Shows one manifest, with its gaps and conflicts.

   pylint-deps show --env python_version=3.12 --env sys_platform=linux`,
		Flags: []cli.Flag{
			&cli.StringSliceFlag{Name: "env", Usage: "fix a marker variable as `NAME=VALUE`, and leave out what then cannot hold"},
			choiceFlag("format", "the output `FORMAT`", "text", "json"), stdinNameFlag(), colorFlag(),
		},
		Action: s.show,
	}
}

func (s *session) show(c *cli.Context) error {
	filter, err := overview.NewFilter(c.StringSlice("env"))
	if err != nil {
		return err
	}
	paths := c.Args().Slice()
	if len(paths) > 1 {
		return errors.New("show takes one path")
	}
	// In a monorepo, a folder stands for its own manifest.
	own := filepath.Join(c.Args().First(), project.FileName)
	if _, err := os.Stat(own); err == nil {
		paths = []string{own}
	}
	in, err := s.findInputs(c, paths)
	if err != nil {
		return err
	}
	if len(in.found) > 1 {
		return fmt.Errorf("show takes one manifest, but found %d, such as %s; name one", len(in.found), in.found[0].Path)
	}
	each, err := in.load(in.found[0])
	if err != nil {
		return err
	}
	if s.noteUnreadable(each) {
		return nil
	}
	p := meaning(manager.NewLoader(in.files), each.manifest)
	shown := overview.Show(p, filter)
	if c.String("format") == "json" {
		err = display.JSON(s.out, shown)
	} else {
		shown.WriteText(s.out, palette(c, s.stdout))
	}
	for _, name := range shown.Unchecked {
		s.say("%s is left out: its markers are too complex to compare.", name)
	}
	left := len(p.Ignored)
	for _, list := range p.Lists {
		left += len(slices.DeleteFunc(slices.Clone(list.Entries), func(e *manifest.Entry) bool { return p.IsValid(e) }))
	}
	if left > 0 {
		s.say(`Left out: %d of the entries, as invalid or ignored. "pylint-deps lint" says why.`, left)
	}
	return err
}
