package cli

import (
	"errors"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

func editFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("write", "apply the changes; for standard input, print the new text"),
		switchFlag("check", "exit with 1 if there is something to change"),
	}
}

// edited is a manifest with what is to change in it and beside it.
type edited struct {
	input
	fixer.Result
}

// findEditable is findInputs for the commands that have --write and --check.
func (s *session) findEditable(c *cli.Context) (*inputs, error) {
	if c.Bool("write") && c.Bool("check") {
		return nil, errors.New("--write and --check exclude each other")
	}
	if c.Bool("write") && c.NArg() > 1 && slices.Contains(c.Args().Slice(), stdinArgument) {
		return nil, errors.New("with --write, standard input must be the only path")
	}
	return s.findInputs(c, c.Args().Slice())
}

// write applies the changes for one manifest, and reports whether there were any and all went well.
func (s *session) write(in *inputs, result *edited) bool {
	if result.manifest.Path == in.stdin {
		if result.Changes == nil {
			s.out.Write(result.data)
			return false
		}
		if s.out.WriteString(result.Changes[0].After); len(result.Changes) > 1 {
			s.say(`The new text makes %s stale. Run "poetry lock", or fix the saved file instead, which keeps the lock fresh.`, result.Changes[1].Path)
		}
		return true
	}
	if result.Changes == nil {
		return false
	}
	// An interrupt must not come between the manifest and its lock.
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt, syscall.SIGTERM)
	err := errInterrupted
	if !s.interrupted {
		err = fixer.Write(result.Changes...)
	}
	signal.Stop(interrupts)
	s.interrupted = s.interrupted || len(interrupts) > 0
	if s.fail(err); err == nil {
		in.cache.Set(result.manifest.Path, []byte(result.Changes[0].After))
	}
	return err == nil
}

var errInterrupted = errors.New("interrupted; nothing more is written")

// printDiff prints the changes for one manifest, or none of them.
func (s *session) printDiff(c *cli.Context, changes []fixer.Change) {
	if c.Bool("check") {
		s.exit(exitFindings)
	}
	var whole strings.Builder
	for _, change := range changes {
		shown := change
		shown.Path = fsys.FromHere(change.Path)
		diff, err := shown.Diff()
		if err != nil {
			s.say("The diff for %s is withheld, because %v. --write applies it.", change.Path, err)
			return
		}
		whole.WriteString(diff)
	}
	colours := palette(c, s.stdout)
	styles := map[byte]display.Style{'+': display.Green, '-': display.Red, '@': display.Cyan}
	for line := range strings.Lines(whole.String()) {
		s.out.WriteString(colours.Paint(styles[line[0]], strings.TrimSuffix(line, "\n")) + "\n")
	}
}
