package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/update"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

func (s *session) updateCommand() *cli.Command {
	return &cli.Command{
		Name:      "update",
		Usage:     "raise constraints to the newest releases that lock together",
		ArgsUsage: "[PATH…]",
		Description: `Prints a diff, and a table of what is outdated. If the project could be locked
before the update, it can be locked after it.

With 2.4 as the newest release, the strategy bump turns ">=1.2,<2" into ">=2.4,<3",
and widen into ">=1.2,<3". if-needed bumps only what does not allow 2.4 yet.

   pylint-deps update --level minor
   pylint-deps update --only requests --write --lock`,
		Flags: slices.Concat(editFlags(), []cli.Flag{
			switchFlag("lock", "with --write, also run the package manager to update the lock file"),
			choiceFlag("strategy", "the `STRATEGY` for rewriting a constraint", config.Strategies...),
			choiceFlag("level", "the largest `STEP` to take", config.Steps...),
			&cli.StringSliceFlag{Name: "only", Usage: "update only the package `NAME`"},
			&cli.StringSliceFlag{Name: "exclude", Usage: "do not update the package `NAME`"},
			&cli.StringSliceFlag{Name: "group", Usage: "update only the group or extra `NAME`, which can be main"},
			switchFlag("pinned", "also raise exact pins, and constraints with only an upper bound"),
			switchFlag("split", "split an entry by Python where the newest release needs a newer one"),
			&cli.UintFlag{
				Name: "min-age", Usage: "take only releases that are at least `DAYS` old",
				DefaultText: "the package manager's setting, or 0",
			},
			switchFlag("no-resolve", "raise each entry by itself, without checking that the result locks"),
			switchFlag("from-lock", "raise lower bounds to the locked versions, without using the network"),
		}, indexFlags(), []cli.Flag{
			choiceFlag("format", "the output `FORMAT`", "text", "json"),
		}, inputFlagsWith(excludeFlag()), []cli.Flag{colorFlag()}),
		Action: s.update,
	}
}

func (s *session) update(c *cli.Context) error {
	if err := checkUpdateFlags(c); err != nil {
		return err
	}
	in, err := s.findEditable(c)
	if err != nil {
		return err
	}
	if err := checkUpdatePaths(c, in); err != nil {
		return err
	}
	in.unreached.matters = config.Config.AffectsUpdate
	inputs := s.readUpdatable(c, in)
	outcome, err := s.planUpdates(c, in, inputs)
	if err != nil {
		return err
	}
	asJSON := c.String("format") == "json"
	for _, file := range outcome.Files {
		if file.Faults != nil && c.Bool("check") {
			s.exit(exitFindings)
		}
		if !asJSON {
			s.sayFaults(file)
		}
	}
	switch {
	case c.Bool("lock"):
		s.writeAndLock(&outcome)
	case c.Bool("write"):
		s.writeUpdates(in, inputs, &outcome)
	default:
		s.previewUpdates(c, outcome)
	}
	if asJSON {
		err = display.JSON(s.out, outcome.Report())
	} else {
		s.writeUpdateTables(c, outcome)
	}
	s.summarizeUpdates(c, outcome)
	return err
}

func checkUpdateFlags(c *cli.Context) error {
	if c.Bool("lock") && !c.Bool("write") {
		return errors.New("--lock needs --write")
	}
	if c.Uint("min-age") > math.MaxUint16 {
		return fmt.Errorf("--min-age must be at most %d days", math.MaxUint16)
	}
	for _, name := range list(c, "exclude") {
		if strings.ContainsAny(name, `/\`) {
			return fmt.Errorf("update --exclude takes packages; to exclude a path, use --extend-exclude %s", name)
		}
	}
	for _, name := range []string{"strategy", "split", "min-age", "no-resolve"} {
		if c.Bool("from-lock") && c.IsSet(name) {
			return fmt.Errorf("--from-lock cannot be used with --%s", name)
		}
	}
	return nil
}

func checkUpdatePaths(c *cli.Context, in *inputs) error {
	switch {
	case in.stdin != "" && c.Bool("lock"):
		return errors.New("--lock cannot be used with standard input")
	case in.stdin != "" && c.Bool("write") && c.String("format") == "json":
		return errors.New("with standard input, --write prints the new text, so it cannot be used with --format json")
	}
	// Other updaters take package names here.
	for _, path := range c.Args().Slice() {
		if _, err := os.Lstat(path); fsys.Absent(err) && pkgname.Valid(path) && filepath.Ext(path) != ".toml" {
			return fmt.Errorf("the path %s does not exist; to update one package, use --only %[1]s", path)
		}
	}
	return nil
}

// readUpdatable returns the manifests that are valid TOML, and reports the others.
func (s *session) readUpdatable(c *cli.Context, in *inputs) []*input {
	var readable []*input
	for _, file := range forEach(s, in, func(file input) (*input, error) { return &file, nil }) {
		if !s.noteUnreadable(*file) {
			readable = append(readable, file)
		} else if c.Bool("write") {
			s.write(in, &edited{input: *file}) // an editor that pipes its text through must get it back
		}
	}
	return readable
}

func (s *session) planUpdates(c *cli.Context, in *inputs, inputs []*input) (update.Outcome, error) {
	client, err := newIndexClient(c)
	if err != nil {
		return update.Outcome{}, err
	}
	jobs := make([]update.Job, len(inputs))
	for i, file := range inputs {
		settings := updateSettings(c, file.config.Update)
		jobs[i] = update.Job{
			Manifest:  file.manifest,
			Settings:  settings,
			OwnMinAge: c.IsSet("min-age") || settings.MinAge > 0,
		}
	}
	updater := update.Updater{
		Client:      client,
		Files:       in.files,
		Environment: project.SystemEnvironment(),
		Now:         time.Now(),
	}
	if c.Bool("no-resolve") {
		updater.Mode = update.NoResolve
	}
	if c.Bool("from-lock") {
		updater.Mode = update.FromLock
	} else {
		defer s.showProgress(client)()
	}
	ctx, stop := interruptible()
	defer stop()
	outcome := updater.Run(ctx, jobs)
	if ctx.Err() != nil {
		return outcome, errInterrupted
	}
	return outcome, nil
}

// updateSettings returns the configuration, with the flags that were given in place of its values.
func updateSettings(c *cli.Context, settings config.Update) config.Update {
	settings.Strategy = cmp.Or(ifSet[config.Strategy](c, "strategy"), settings.Strategy)
	settings.Level = cmp.Or(ifSet[config.Step](c, "level"), settings.Level)
	settings.IndexURL = cmp.Or(c.String("index-url"), settings.IndexURL)
	lists := map[string]*[]string{"only": &settings.Only, "exclude": &settings.Exclude, "group": &settings.Group}
	for name, setting := range lists {
		if c.IsSet(name) {
			*setting = list(c, name)
		}
	}
	for name, setting := range map[string]*bool{"pinned": &settings.Pinned, "split": &settings.Split} {
		if c.IsSet(name) {
			*setting = c.Bool(name)
		}
	}
	if c.IsSet("min-age") {
		settings.MinAge = int(c.Uint("min-age"))
	}
	return settings
}

func (s *session) previewUpdates(c *cli.Context, outcome update.Outcome) {
	for _, file := range outcome.Files {
		if file.Changes == nil {
			continue
		}
		if c.String("format") != "json" {
			s.printDiff(c, file.Changes)
		} else if c.Bool("check") {
			s.exit(exitFindings)
		}
	}
}

// writeUpdates writes all files or none, because projects that were solved together lock only together.
func (s *session) writeUpdates(in *inputs, inputs []*input, outcome *update.Outcome) {
	if in.stdin != "" {
		for i, file := range outcome.Files {
			s.write(in, &edited{input: *inputs[i], Result: fixer.Result{Changes: file.Changes}})
		}
		return
	}
	if err := s.writeUninterrupted(outcome.Changes()); err != nil {
		s.fail(err)
		outcome.Discard()
	}
}
