package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/update"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/poetryhost"
)

// sayFaults says why a project could not be locked before the update.
func (s *session) sayFaults(file update.FileOutcome) {
	if file.Faults == nil {
		return
	}
	s.say("%s cannot be locked as it is:", file.Root)
	for _, fault := range file.Faults {
		if fault.File == filepath.ToSlash(file.Root) {
			s.say("  line %d: %s", fault.Line, fault.Message)
		} else {
			s.say("  line %d of %s: %s", fault.Line, fault.File, fault.Message)
		}
		for _, step := range fault.Steps {
			s.say("    %s", step)
		}
		if fault.Help != "" && !file.IsRepaired {
			s.say("    help: %s", fault.Help)
		}
	}
	if file.IsRepaired {
		s.say("This update fixes that.")
	}
}

func (s *session) writeUpdateTables(c *cli.Context, outcome update.Outcome) {
	_ = s.out.Flush() // the tables follow the diff; the last flush reports an error
	wroteAny := false
	for _, file := range outcome.Files {
		wroteAny = file.WriteTable(s.stderr, palette(c, s.stderr)) || wroteAny
	}
	if wroteAny {
		fmt.Fprintln(s.stderr)
	}
}

func (s *session) summarizeUpdates(c *cli.Context, outcome update.Outcome) {
	for _, err := range outcome.Failures {
		s.fail(err)
	}
	s.sayDoubts(outcome)
	totals := outcome.Totals()
	switch {
	case totals.Updates == 0 && s.code == exitFailure:
		return
	case totals.Updates == 0:
		s.say("Nothing to update%s.", describeRest(totals))
		return
	case c.Bool("write"):
		s.say("Made %s%s.", describeUpdates(totals), describeRest(totals))
	case os.Getenv(poetryhost.Variable) != "":
		s.say(`%s%s. Run "poetry upgrade" without --dry-run or --check to apply the diff.`,
			describeUpdates(totals), describeRest(totals))
	default:
		s.say("%s%s. Use --write to apply the diff.", describeUpdates(totals), describeRest(totals))
	}
	s.sayLockCommands(c, outcome)
	s.sayOtherLocks(outcome)
}

func (s *session) sayLockCommands(c *cli.Context, outcome update.Outcome) {
	commands := staleLockCommands(outcome)
	if commands == nil || c.Bool("lock") {
		return
	}
	if c.Bool("write") {
		s.say("Now run %s.", phrase.List(commands, "and"))
	} else {
		s.say("After updating, run %s.", phrase.List(commands, "and"))
	}
}

// sayOtherLocks names the stale lock files of a second package manager, which --lock does not run.
func (s *session) sayOtherLocks(outcome update.Outcome) {
	for _, file := range outcome.Files {
		if file.Changes != nil {
			s.sayLocksOfOtherTools(file.Project, file.Changes[0].After)
		}
	}
}

// sayDoubts says once for each project or workspace what was not proven.
func (s *session) sayDoubts(outcome update.Outcome) {
	var doubts []string
	for _, file := range outcome.Files {
		if file.HitLimit {
			doubts = append(doubts, file.Root+
				": the search for compatible versions reached its limit, so only what was proven to lock is updated.")
		}
		if file.Unverified != nil {
			doubts = append(doubts, fmt.Sprintf("%s: the updates are unverified, and may not lock: %s.",
				file.Root, strings.Join(file.Unverified, "; ")))
		}
	}
	for i, doubt := range doubts {
		if !slices.Contains(doubts[:i], doubt) {
			s.say("%s", doubt)
		}
	}
}

func describeUpdates(totals update.Totals) string {
	text := phrase.Count(totals.Updates, "update")
	if totals.Breaking > 0 {
		text += fmt.Sprintf(" (%d breaking)", totals.Breaking)
	}
	return text
}

func describeRest(totals update.Totals) string {
	text := ""
	if totals.HeldBack > 0 {
		text += fmt.Sprintf(", %d held back", totals.HeldBack)
	}
	if totals.UpToDate > 0 {
		text += fmt.Sprintf(", %d up to date", totals.UpToDate)
	}
	return text
}

// staleLockCommands returns, in quotes, each different command that the changes call for.
func staleLockCommands(outcome update.Outcome) []string {
	var commands []string
	for _, file := range outcome.Files {
		if !file.NeedsLock {
			continue
		}
		command, err := file.Project.Manager.LockCommand(file.Project)
		if quoted := fmt.Sprintf("%q", command); err == nil && !slices.Contains(commands, quoted) {
			commands = append(commands, quoted)
		}
	}
	return commands
}
