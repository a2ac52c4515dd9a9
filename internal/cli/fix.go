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
	"github.com/pylint-deps/pylint-deps/internal/discover"
	"github.com/pylint-deps/pylint-deps/internal/files"
	"github.com/pylint-deps/pylint-deps/internal/printable"
)

func editFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("write", "apply the changes; for standard input, print the new text"),
		switchFlag("check", "exit with 1 if there is something to change"),
	}
}

func (s *session) fixCommand() *cli.Command {
	return &cli.Command{
		Name:      "fix",
		Usage:     "print fixes and normalized constraints as a diff",
		ArgsUsage: "[PATH…]",
		Description: `A safe fix is proven to leave what gets installed unchanged, and keeps a fresh poetry.lock fresh.

   pylint-deps fix | git apply
   pylint-deps fix --write --unsafe`,
		Flags:  slices.Concat(editFlags(), ruleFlags(), inputFlags(), []cli.Flag{colorFlag()}),
		Action: s.fix,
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

func (s *session) fix(c *cli.Context) error {
	in, err := s.findEditable(c)
	if err != nil {
		return err
	}
	results := s.computeFixes(in, c.Bool("unsafe"))
	for _, result := range results {
		s.noteUnreadable(result.input)
	}
	if c.Bool("write") {
		s.writeFixes(in, results)
		return nil
	}
	fixes, changed := 0, 0
	for _, result := range results {
		if result.Changes != nil {
			fixes, changed = fixes+len(result.Fixed), changed+1
			s.printDiff(c, result.Changes)
			s.sayUnsafe(result)
		}
	}
	if changed > 0 {
		s.say("%s for %s; --write applies them.", printable.Count(fixes, "fix"), printable.Count(changed, "file"))
	} else if s.code == exitClean {
		s.say("Nothing to fix in %s.", printable.Count(len(results), "file"))
	}
	return nil
}

// noteUnreadable reports a manifest that is not TOML, which is a finding and no failure.
func (s *session) noteUnreadable(each input) bool {
	err := unreadableTOML(each.manifest)
	if err != nil {
		s.say("%v", err)
		s.exit(exitFindings)
	}
	return err != nil
}

func (s *session) computeFixes(in *inputs, unsafe bool) []*edited {
	return forEach(s, in, func(each input) (*edited, error) {
		result, err := fixer.Fix(each.manifest.Path, each.data, fixer.Options{Rules: each.config.Rules(), Unsafe: unsafe, Files: in.around})
		return &edited{each, result}, err
	})
}

func (s *session) writeFixes(in *inputs, results []*edited) {
	// What could not even be loaded has been reported, and need not be again.
	loaded := map[string]bool{}
	fixes, changed := 0, 0
	for _, result := range results {
		if loaded[result.manifest.Path] = true; s.write(in, result) {
			fixes, changed = fixes+len(result.Fixed), changed+1
			s.sayUnsafe(result)
		}
	}
	in.found = slices.DeleteFunc(in.found, func(f discover.Found) bool { return !loaded[f.Path] })
	if changed > 0 && in.stdin == "" {
		s.say("Made %s in %s.", printable.Count(fixes, "fix"), printable.Count(changed, "file"))
	}
}

// sayUnsafe names each fix that may change what gets installed, with the reading that it took.
func (s *session) sayUnsafe(result *edited) {
	for _, f := range result.Fixed {
		if !f.Fix.Safe {
			s.say("%s:%d: unsafe fix for %s: %s", f.File, f.Line, f.Rule, f.Fix.Description)
		}
	}
	if result.NeedsLock {
		s.say(`%s: after this change, run "poetry lock".`, result.manifest.Path)
	}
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
		shown.Path = files.FromHere(change.Path)
		diff, err := shown.Diff()
		if err != nil {
			s.say("The diff for %s is withheld, because %v. --write applies it.", change.Path, err)
			return
		}
		whole.WriteString(diff)
	}
	colours := palette(c, s.stdout)
	styles := map[byte]printable.Style{'+': printable.Green, '-': printable.Red, '@': printable.Cyan}
	for line := range strings.Lines(whole.String()) {
		s.out.WriteString(colours.Paint(styles[line[0]], strings.TrimSuffix(line, "\n")) + "\n")
	}
}
