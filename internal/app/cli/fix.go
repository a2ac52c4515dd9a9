package cli

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
)

func (s *session) fixCommand() *cli.Command {
	return &cli.Command{
		Name:      "fix",
		Usage:     "fix findings and normalize constraints, as a diff",
		ArgsUsage: "[PATH…]",
		Description: "Safe fixes never change what is installed, and keep an up-to-date " +
			phrase.List(manager.LockFiles(), "or") + ` up to date.

   pylint-deps fix | git apply
   pylint-deps fix --write --unsafe`,
		Flags:  slices.Concat(editFlags(), ruleFlags(), inputFlags(), []cli.Flag{colorFlag()}),
		Action: s.fix,
	}
}

func (s *session) fix(c *cli.Context) error {
	in, err := s.findEditable(c)
	if err != nil {
		return err
	}
	in.unreached.matters = config.Config.AffectsLint
	s.fixInputs(c, in)
	return nil
}

// fixInputs writes the fixes with --write, and otherwise prints them.
func (s *session) fixInputs(c *cli.Context, in *inputs) {
	results := s.computeFixes(in, c.Bool("unsafe"))
	for _, result := range results {
		s.noteUnreadable(result.input)
	}
	if c.Bool("write") {
		s.writeFixes(in, results)
	} else {
		s.printFixes(c, in, results)
	}
	unsafeLeft := 0
	for _, result := range results {
		unsafeLeft += result.UnsafeLeft
	}
	if unsafeLeft > 0 {
		s.inform("--unsafe would make %s.", phrase.Count(unsafeLeft, "more fix"))
	}
}

// noteUnreadable reports a manifest that is not valid TOML, and returns whether it did.
// That counts as a finding rather than a failure, as it does for lint.
func (s *session) noteUnreadable(file input) bool {
	err := unreadableTOML(file.manifest)
	if err == nil {
		return false
	}
	s.say("%v", err)
	s.exit(exitFindings)
	return true
}

func (s *session) computeFixes(in *inputs, unsafe bool) []*edited {
	run := in.run()
	files := manager.ShareWith(in.files, run)
	results := forEach(s, in, func(file input) (*edited, error) {
		options := fixer.Options{Rules: file.config.Rules(), Unsafe: unsafe, Files: files}
		result, err := fixer.Fix(file.manifest.Path, file.data, options)
		return &edited{input: file, Result: result}, err
	})
	if len(results) > 1 && slices.ContainsFunc(results, (*edited).isUnsafe) {
		s.fixInTurn(in, run, results)
	}
	return results
}

func (s *session) printFixes(c *cli.Context, in *inputs, results []*edited) {
	var fixes, changedFiles int
	for _, result := range results {
		if result.Changes == nil {
			continue
		}
		fixes += len(result.Fixed)
		changedFiles++
		s.printDiff(c, result.Changes)
		s.warnAboutFixes(in, result)
	}
	if changedFiles > 0 {
		s.inform(
			"%s for %s. Use %s to apply the diff.",
			phrase.Count(fixes, "fix"),
			phrase.Count(changedFiles, "file"),
			writingFlag(c),
		)
	} else if s.code == exitClean {
		s.inform("Nothing to fix in %s.", phrase.Count(len(results), "file"))
	}
}

func (s *session) writeFixes(in *inputs, results []*edited) {
	var fixes, changedFiles int
	for _, result := range results {
		if s.interrupted && result.Changes != nil {
			s.fail(errStoppedWrite)
			break
		}
		if s.write(in, result) {
			fixes += len(result.Fixed)
			changedFiles++
			s.warnAboutFixes(in, result)
		}
	}
	if changedFiles > 0 && in.stdin == "" {
		s.inform("Applied %s in %s.", phrase.Count(fixes, "fix"), phrase.Count(changedFiles, "file"))
	}
}

// warnAboutFixes lists the fixes that may change what gets installed, and says if the lock file needs an update.
func (s *session) warnAboutFixes(in *inputs, result *edited) {
	for _, f := range result.Fixed {
		if !f.Fix.Safe {
			s.say("%s:%d: unsafe fix for %s: %s", f.File, f.Line, f.Rule, f.Fix.Description)
		}
	}
	if !result.NeedsLock && !result.isUnsafe() {
		return
	}
	p := openProject(manager.NewLoader(in.files), result.manifest)
	if result.NeedsLock {
		s.say(`%s: after this change, run %q.`, p.Path, lockCommand(p))
	}
	if result.isUnsafe() {
		s.sayLocksOfOtherTools(p, result.Changes[0].After)
	}
}
