// Package cli implements the commands and their flags.
package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

const programName = "pylint-deps"

// version is set at link time for a release.
var version = "0.1.0"

// The exit codes. If several apply, the highest is used.
const (
	exitClean    = 0
	exitFindings = 1
	exitFailure  = 2
)

// session holds the streams and the state of one run.
type session struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	// out buffers stdout.
	out *bufio.Writer
	// code is the exit code so far.
	code int
	// quiet hides what is only for information.
	quiet bool
	// interrupted is set when a signal arrives while files are written. No further file is written then.
	interrupted bool
	// unreturned is the text on standard input, until --write has printed a new one.
	// An editor that pipes its text through must get it back, whatever goes wrong.
	unreturned []byte
}

// Run executes a command line, given without the name of the binary, and returns the exit code.
func Run(arguments []string, stdin io.Reader, stdout, stderr io.Writer) int {
	s := &session{stdin: stdin, stdout: stdout, stderr: stderr, out: bufio.NewWriterSize(stdout, 16<<10)}
	app := s.app()
	arguments, err := flagsFirst(app, arguments)
	if err == nil {
		err = crash.Catch("", func() error { return app.Run(append([]string{app.Name}, arguments...)) })
	}
	s.fail(err)
	s.out.Write(s.unreturned)
	if err := s.out.Flush(); err != nil {
		s.fail(fmt.Errorf("cannot write the output: %w", err))
	}
	return s.code
}

func (s *session) app() *cli.App {
	installHelp()
	commands := []*cli.Command{
		s.lintCommand(), s.fixCommand(), s.updateCommand(), s.showCommand(), s.whyCommand(), s.constraintCommand(),
		s.explainCommand(), s.changesCommand(), s.lspCommand(), s.completionCommand(), versionCommand(),
	}
	for _, command := range commands {
		command.HideHelpCommand = true
		command.OnUsageError = usageError
	}
	return &cli.App{
		Name:    programName,
		Usage:   "lint, fix and update the dependencies in pyproject.toml",
		Version: version,
		Description: `Checks dependencies for every Python version and platform. Start with:

   pylint-deps lint

Exit codes: 0 no problems, 1 findings or pending changes, 2 an error.`,
		Commands:       commands,
		Reader:         s.stdin,
		Writer:         s.out,
		ErrWriter:      s.stderr,
		OnUsageError:   usageError,
		ExitErrHandler: func(*cli.Context, error) {}, // the default handler calls os.Exit
		Action:         func(c *cli.Context) error { return s.noSuchCommand(c, commands) },
	}
}

// noSuchCommand runs when the command is missing or unknown.
func (s *session) noSuchCommand(c *cli.Context, commands []*cli.Command) error {
	if !c.Args().Present() {
		s.exit(exitFailure)
		return cli.ShowAppHelp(c)
	}
	var listed []string
	for _, command := range commands {
		listed = append(listed, command.Name)
	}
	name := c.Args().First()
	return fmt.Errorf("unknown command %q; the commands are %s%s",
		name, phrase.List(listed, "and"), suggest.DidYouMean(name, commandNames(commands)))
}

// commandNames includes the aliases.
func commandNames(commands []*cli.Command) []string {
	var names []string
	for _, command := range commands {
		names = append(names, command.Names()...)
	}
	return names
}

func usageError(c *cli.Context, err error, isSubcommand bool) error {
	if isSubcommand {
		return fmt.Errorf("%w; see pylint-deps %s --help", err, c.Command.Name)
	}
	return fmt.Errorf("%w; flags go after the command, see pylint-deps --help", err)
}

// exit raises the exit code to at least code. It does not stop the run.
func (s *session) exit(code int) { s.code = max(s.code, code) }

// say writes a message to standard error, with secrets masked. It flushes standard output first to keep the order.
func (s *session) say(format string, args ...any) {
	_ = s.out.Flush() // the last flush reports the error
	fmt.Fprintln(s.stderr, display.Line(redact.Text(fmt.Sprintf(format, args...))))
}

// inform is [session.say] for a message that --quiet hides.
func (s *session) inform(format string, args ...any) {
	if !s.quiet {
		s.say(format, args...)
	}
}

// fail reports an error, unless it is nil, with one line for each of several joined errors. The run continues.
func (s *session) fail(err error) {
	if err == nil {
		return
	}
	var joined interface{ Unwrap() []error }
	if errors.As(err, &joined) {
		for _, part := range joined.Unwrap() {
			s.fail(part)
		}
		return
	}
	s.say("pylint-deps: %v", err)
	s.exit(exitFailure)
}

// palette decides whether output to w is in color.
func palette(c *cli.Context, w io.Writer) display.Palette {
	return display.PaletteFor(w, c.String("color"))
}
