package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/show"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

func (s *session) showCommand() *cli.Command {
	return &cli.Command{
		Name:      "show",
		Usage:     "show each dependency's constraint by Python version and platform",
		ArgsUsage: "[PATH]",
		Description: `Shows one manifest, with its gaps and conflicts, or the graph of its lock file.

   pylint-deps show --env python_version=3.12 --env sys_platform=linux
   pylint-deps show --tree`,
		Flags:  append([]cli.Flag{switchFlag("tree", "show every locked package and what it needs")}, showFlags()...),
		Action: s.show,
	}
}

func showFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{
			Name:  "env",
			Usage: "show only environments in which a marker variable has a value, as `NAME=VALUE`",
		},
		choiceFlag("format", "the output `FORMAT`", "text", "json"), noSkipFlag(), stdinNameFlag(), colorFlag(),
	}
}

func (s *session) show(c *cli.Context) error {
	return s.withSingleProject(c, c.Args().Slice(), func(p opened, filter show.Filter) error {
		if !c.Bool("tree") {
			return s.showTable(c, p.Project, filter)
		}
		if err := s.checkLock(p); err != nil {
			return err
		}
		return s.writeShown(c, show.NewTree(p.Project, filter))
	})
}

// opened is a project, and the error from opening its lock file.
type opened struct {
	*project.Project
	lockErr error
}

// withSingleProject calls work with the one project that paths stand for, and with the filter of --env.
func (s *session) withSingleProject(c *cli.Context, paths []string, work func(opened, show.Filter) error) error {
	filter, err := show.NewFilter(c.StringSlice("env"))
	if err != nil {
		return err
	}
	in, err := s.findSingleInput(c, paths)
	if err != nil {
		return err
	}
	return crash.Catch(in.found[0].Path, func() error {
		file, err := in.load(in.found[0])
		if err != nil {
			return err
		}
		s.sayNotes(in)
		if s.noteUnreadable(file) {
			return nil
		}
		p, lockErr := manager.NewLoader(in.files).Open(file.manifest)
		return work(opened{Project: p, lockErr: lockErr}, filter)
	})
}

// shown is an answer that is its own JSON output.
type shown interface {
	WriteText(w io.Writer, palette display.Palette)
}

func (s *session) writeShown(c *cli.Context, answer shown) error {
	if c.String("format") == "json" {
		return display.JSON(s.out, answer)
	}
	answer.WriteText(s.out, palette(c, s.stdout))
	return nil
}

func (s *session) showTable(c *cli.Context, p *project.Project, filter show.Filter) error {
	if p.IsWorkspaceRoot() {
		s.say("This is only the root of a workspace. To show a member, name its folder.")
	}
	table := show.New(p, filter)
	err := s.writeShown(c, table)
	for _, name := range table.Unchecked {
		s.say("%s is not shown: its markers are too complex to compare.", name)
	}
	if table.Skipped > 0 {
		s.say(`Invalid or ignored entries that are not shown: %d. Run "pylint-deps lint" for details.`, table.Skipped)
	}
	return err
}

// findSingleInput is findInputs for exactly one manifest.
func (s *session) findSingleInput(c *cli.Context, paths []string) (*inputs, error) {
	command := c.Command.Name
	if len(paths) > 1 {
		return nil, errors.New(command + " takes one path")
	}
	// A directory with a manifest of its own is not searched, because in a monorepo that would find many.
	own := filepath.Join(orCurrentDirectory(paths)[0], project.FileName)
	if _, err := os.Stat(own); err == nil {
		paths = []string{own}
	}
	in, err := s.findInputs(c, paths)
	if err != nil {
		return nil, err
	}
	if len(in.found) == 0 {
		return nil, errors.New(command + " found no manifest but those that it skipped")
	}
	if len(in.found) > 1 {
		return nil, fmt.Errorf("%s takes one manifest, but found %d, such as %s; specify one",
			command, len(in.found), in.found[0].Path)
	}
	return in, nil
}
