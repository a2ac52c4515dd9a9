package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

func editFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("write", "apply the changes; for standard input, print the new text"),
		switchFlag("check", "write nothing, and exit with 1 if there are changes to make", "diff"),
	}
}

// writingFlag returns what makes the command apply the diff that it has printed.
func writingFlag(c *cli.Context) string {
	if c.Command.Name == "lint" {
		return "--fix without --diff"
	}
	return "--write"
}

// edited is a manifest together with the pending changes to it and to its lock file.
type edited struct {
	input
	fixer.Result
}

// findEditable is findInputs for the commands that have --write and --check.
func (s *session) findEditable(c *cli.Context) (*inputs, error) {
	if c.Bool("write") && c.Bool("check") {
		return nil, errors.New("--write cannot be used with --check or --diff")
	}
	if c.Bool("write") && c.NArg() > 1 && slices.Contains(c.Args().Slice(), stdinArgument) {
		return nil, errors.New("with --write, standard input must be the only path")
	}
	in, err := s.findInputs(c, c.Args().Slice())
	if err == nil && c.Bool("write") && in.stdin != "" && c.String("format") != "json" {
		s.unreturned, err = in.cache.ReadFile(in.stdin, manifest.MaxSize)
	}
	return in, err
}

// write applies the changes for one manifest. It returns true if there were changes and they were applied.
func (s *session) write(in *inputs, result *edited) bool {
	if result.manifest.Path == in.stdin {
		s.printEdited(in, result)
		return result.Changes != nil
	}
	if result.Changes == nil {
		return false
	}
	if err := s.writeUninterrupted(result.Changes); err != nil {
		s.fail(err)
		return false
	}
	in.cache.Set(result.manifest.Path, []byte(result.Changes[0].After)) // lint --fix reads the manifest again
	return true
}

// printEdited prints the new text of a manifest that came from standard input. Its lock file is not written.
func (s *session) printEdited(in *inputs, result *edited) {
	s.unreturned = nil
	if result.Changes == nil {
		s.out.Write(result.data)
		return
	}
	manifestChange, lockChanges := result.Changes[0], result.Changes[1:]
	s.out.WriteString(manifestChange.After)
	for _, lock := range lockChanges {
		s.say(
			"The new text makes %s stale. Run %q, or fix the saved file instead, which keeps the lock file up to date.",
			lock.Path,
			lockCommand(openProject(manager.NewLoader(in.files), result.manifest)),
		)
	}
}

// lockCommand returns the command that updates the lock file of a project, or "" if its manager has none.
func lockCommand(p *project.Project) string {
	format := p.Manager.LockFormat()
	if format == nil {
		return ""
	}
	return format.Command()
}

// sayLocksOfOtherTools takes the new text of a project's manifest.
func (s *session) sayLocksOfOtherTools(p *project.Project, text string) {
	own := p.Manager.LockFormat()
	for _, format := range p.LockFormats() {
		isOwn := own != nil && format.FileName() == own.FileName()
		if !isOwn && format.Invalidates(p.Document.Root, tomltree.Parse([]byte(text)).Root) {
			s.say("%s: this change also affects %s. If that is still in use, run %q.",
				p.Path, format.FileName(), format.Command())
		}
	}
}

// printDiff prints the changes for one manifest. If one of them cannot be shown it prints none,
// because applying half of the diff would leave the manifest and its lock file out of step.
func (s *session) printDiff(c *cli.Context, changes []fixer.Change) {
	isCheck := c.Bool("check") || c.Bool("diff")
	if isCheck {
		s.exit(exitFindings)
	}
	var whole strings.Builder
	for _, change := range changes {
		diff, err := diffFromHere(change)
		if _, isBug := errors.AsType[*crash.Error](err); isBug {
			s.fail(err)
			return
		}
		if err != nil {
			s.say("The diff for %s is not shown, because %v. Use %s to apply it.", change.Path, err, writingFlag(c))
			return
		}
		whole.WriteString(diff)
	}
	colors := palette(c, s.stdout)
	if !isCheck && c.String("color") != "always" && !display.IsTerminal(s.stdout) {
		colors = false // FORCE_COLOR must not break "pylint-deps fix | git apply"
	}
	styles := map[byte]display.Style{'+': display.Green, '-': display.Red, '@': display.Cyan}
	for line := range strings.Lines(whole.String()) {
		s.out.WriteString(colors.Paint(styles[line[0]], strings.TrimSuffix(line, "\n")) + "\n")
	}
}

// diffFromHere returns the diff with a path that is relative to the current directory.
func diffFromHere(change fixer.Change) (diff string, err error) {
	change.Path = fsys.FromHere(change.Path)
	err = crash.Catch(change.Path, func() (err error) {
		diff, err = change.Diff()
		return err
	})
	return diff, err
}
