package cli

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
)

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
		s.say("%s for %s; --write applies them.", phrase.Count(fixes, "fix"), phrase.Count(changed, "file"))
	} else if s.code == exitClean {
		s.say("Nothing to fix in %s.", phrase.Count(len(results), "file"))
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
		s.say("Made %s in %s.", phrase.Count(fixes, "fix"), phrase.Count(changed, "file"))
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
