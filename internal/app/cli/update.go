package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/update"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
)

func (s *session) updateCommand() *cli.Command {
	return &cli.Command{
		Name:      "update",
		Usage:     "print constraints raised to newer releases as a diff",
		ArgsUsage: "[PATH…]",
		Description: `Gives each entry the newest release that works on every Python where the entry applies. This is the only command that uses the network.

   pylint-deps update --level minor
   pylint-deps update --split --write`,
		Flags: slices.Concat(editFlags(), []cli.Flag{
			choiceFlag("strategy", "the `STRATEGY` for rewriting", config.Strategies...),
			choiceFlag("level", "the largest `STEP` to take", config.Steps...),
			&cli.StringSliceFlag{Name: "only", Usage: "update only the package `NAME`"},
			&cli.StringSliceFlag{Name: "exclude", Usage: "leave the package `NAME` alone"},
			&cli.StringSliceFlag{Name: "group", Usage: "update only the group or extra `NAME`; the main list is main"},
			switchFlag("pinned", "also raise exact pins and lone upper bounds"),
			switchFlag("split", "split an entry by Python where the newest release needs a newer one"),
			&cli.UintFlag{Name: "min-age", Usage: "take only releases that are at least `DAYS` old"},
			&cli.StringFlag{Name: "index-url", Usage: "ask the Simple API at `URL` in place of PyPI"},
			&cli.Float64Flag{Name: "timeout", Value: 10, Usage: "give up on an index that is silent for `SECONDS`"},
			switchFlag("no-cache", "neither read nor write the cache of index pages"),
			choiceFlag("format", "the output `FORMAT`", "text", "json"),
		}, inputFlags(), []cli.Flag{colorFlag()}),
		Action: s.update,
	}
}

// updateSettings lays the flags over a configuration.
func updateSettings(c *cli.Context, settings config.Update) config.Update {
	settings.Strategy = cmp.Or(ifSet[config.Strategy](c, "strategy"), settings.Strategy)
	settings.Level = cmp.Or(ifSet[config.Step](c, "level"), settings.Level)
	settings.IndexURL = cmp.Or(c.String("index-url"), settings.IndexURL)
	for name, target := range map[string]*[]string{"only": &settings.Only, "exclude": &settings.Exclude, "group": &settings.Group} {
		if c.IsSet(name) {
			*target = list(c, name)
		}
	}
	for name, target := range map[string]*bool{"pinned": &settings.Pinned, "split": &settings.Split} {
		if c.IsSet(name) {
			*target = c.Bool(name)
		}
	}
	if c.IsSet("min-age") {
		settings.MinAge = int(min(c.Uint("min-age"), 1<<16))
	}
	return settings
}

func (s *session) update(c *cli.Context) error {
	asJSON := c.String("format") == "json"
	if seconds := c.Float64("timeout"); !(seconds > 0 && seconds <= 3600) {
		return errors.New("--timeout takes a number of seconds above 0 and up to 3600")
	}
	in, err := s.findEditable(c)
	if err != nil {
		return err
	}
	if asJSON && c.Bool("write") && in.stdin != "" {
		return errors.New("with standard input, --write prints the new text, so it excludes --format json")
	}
	inputs := slices.DeleteFunc(forEach(s, in, func(each input) (*input, error) { return &each, nil }), func(each *input) bool {
		if s.noteUnreadable(*each) && c.Bool("write") {
			s.write(in, &edited{input: *each})
		}
		return unreadableTOML(each.manifest) != nil
	})
	jobs := make([]update.Job, len(inputs))
	for i, each := range inputs {
		jobs[i] = update.Job{Manifest: each.manifest, Settings: updateSettings(c, each.config.Update)}
	}
	outcome, err := s.planUpdates(c, in, jobs)
	if err != nil {
		return err
	}
	for i, change := range outcome.Changes {
		result := &edited{input: *inputs[i]}
		if change.Path != "" {
			result.Changes = []fixer.Change{change}
		}
		switch {
		case c.Bool("write"):
			if !s.write(in, result) {
				outcome.Updates = slices.DeleteFunc(outcome.Updates, func(u update.Update) bool { return u.File == filepath.ToSlash(change.Path) })
			}
		case result.Changes == nil:
		case !asJSON:
			s.printDiff(c, result.Changes)
		case c.Bool("check"):
			s.exit(exitFindings)
		}
	}
	if asJSON {
		err = display.JSON(s.out, outcome)
	} else {
		_ = s.out.Flush() // the table follows the diff; the last flush reports an error
		outcome.WriteTable(s.stderr, palette(c, s.stderr))
	}
	s.summarize(outcome, c.Bool("write"))
	return err
}

func (s *session) planUpdates(c *cli.Context, in *inputs, jobs []update.Job) (update.Outcome, error) {
	client := index.NewClient("pylint-deps/"+version, time.Duration(c.Float64("timeout")*float64(time.Second)))
	if dir, err := os.UserCacheDir(); err == nil && !c.Bool("no-cache") {
		client.CacheDir = filepath.Join(dir, "pylint-deps")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	updater := update.Updater{Index: client, Files: in.files, Now: time.Now(), Environment: project.SystemEnvironment()}
	if isTerminal(s.stderr) {
		updater.Progress = s.drawProgress
	}
	outcome := updater.Run(ctx, jobs)
	if updater.Progress != nil {
		fmt.Fprint(s.stderr, "\r\x1b[K")
	}
	if ctx.Err() != nil {
		return outcome, errors.New("interrupted; nothing was written")
	}
	return outcome, nil
}

func (s *session) drawProgress(done, total int) {
	const width = 30
	filled := width * done / total
	fmt.Fprintf(s.stderr, "\rAsking the indexes [%s%s] %d/%d", strings.Repeat("#", filled), strings.Repeat(" ", width-filled), done, total)
}

func (s *session) summarize(outcome update.Outcome, written bool) {
	for _, err := range outcome.Faults {
		s.fail(err)
	}
	switch count := phrase.Count(len(outcome.Updates), "update"); {
	case len(outcome.Updates) == 0 && s.code == exitClean:
		s.say("Nothing to update.")
	case len(outcome.Updates) == 0:
		return
	case written:
		s.say("Made %s.", count)
	default:
		s.say("%s; --write applies them.", count)
	}
	if outcome.NeedsLock {
		s.say(`After updating, run "poetry lock".`)
	}
}
