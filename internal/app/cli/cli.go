// Package cli is the command line.
package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// version is set at link time for a release.
var version = "0.1.0"

// The exit codes. Of several, the greatest counts.
const (
	exitClean    = 0
	exitFindings = 1
	exitFailure  = 2
)

// session is one run of the program.
type session struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	// out buffers stdout.
	out         *bufio.Writer
	code        int
	interrupted bool
}

// Run carries out a command line, without the program's name, and returns the exit code.
func Run(arguments []string, stdin io.Reader, stdout, stderr io.Writer) int {
	s := &session{stdin: stdin, stdout: stdout, stderr: stderr, out: bufio.NewWriterSize(stdout, 16<<10)}
	app := s.app()
	arguments, err := flagsFirst(app, arguments)
	if err == nil {
		err = app.Run(append([]string{app.Name}, arguments...))
	}
	s.fail(err)
	if err := s.out.Flush(); err != nil {
		s.fail(fmt.Errorf("cannot write the output: %w", err))
	}
	return s.code
}

func (s *session) app() *cli.App {
	commands := []*cli.Command{
		s.lintCommand(), s.fixCommand(), s.updateCommand(), s.showCommand(), s.constraintCommand(),
		s.explainCommand(), s.changesCommand(), s.lspCommand(), s.completionCommand(),
	}
	for _, command := range commands {
		command.HideHelpCommand, command.OnUsageError = true, usageError
	}
	return &cli.App{
		Name:    "pylint-deps",
		Usage:   "lint, fix and update the dependencies in pyproject.toml",
		Version: version,
		Description: `Works out what a manifest means on every Python and platform. Start with: pylint-deps lint

Exit codes: 0 nothing to report, 1 a finding or a pending change, 2 could not do the job.`,
		Commands:       commands,
		Reader:         s.stdin,
		Writer:         s.out,
		ErrWriter:      s.stderr,
		OnUsageError:   usageError,
		ExitErrHandler: func(*cli.Context, error) {},
		Action: func(c *cli.Context) error {
			if !c.Args().Present() {
				s.exit(exitFailure)
				return cli.ShowAppHelp(c)
			}
			var known []string
			for _, command := range commands {
				known = append(known, command.Name)
			}
			return fmt.Errorf("there is no command %q; the commands are %s%s", c.Args().First(), phrase.List(known, "and"), suggest.DidYouMean(c.Args().First(), known))
		},
	}
}

func usageError(c *cli.Context, err error, isSubcommand bool) error {
	if isSubcommand {
		return fmt.Errorf("%w; see pylint-deps %s --help", err, c.Command.Name)
	}
	return fmt.Errorf("%w; flags go after the command, see pylint-deps --help", err)
}

func (s *session) exit(code int) { s.code = max(s.code, code) }

// say writes a line for people to standard error, after the results so far.
func (s *session) say(format string, args ...any) {
	_ = s.out.Flush() // the last flush reports the error
	fmt.Fprintln(s.stderr, display.Line(redact.Text(fmt.Sprintf(format, args...))))
}

// fail reports something that could not be done, unless err is nil. The run goes on.
func (s *session) fail(err error) {
	var joined interface{ Unwrap() []error }
	switch {
	case err == nil:
	case errors.As(err, &joined):
		for _, each := range joined.Unwrap() {
			s.fail(each)
		}
	default:
		s.say("pylint-deps: %v", err)
		s.exit(exitFailure)
	}
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// palette says whether what goes to w is in colour.
func palette(c *cli.Context, w io.Writer) display.Palette {
	choice := c.String("color")
	return display.Palette(choice == "always" || choice == "auto" && os.Getenv("NO_COLOR") == "" && isTerminal(w))
}
