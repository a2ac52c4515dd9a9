package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

const (
	stdinArgument = "-"
	unnamedStdin  = "<stdin>"
)

func stdinNameFlag() cli.Flag {
	return &cli.StringFlag{
		Name:  "stdin-filename",
		Usage: "the `PATH` of the file on standard input, used to find the files around it",
	}
}

func noSkipFlag() cli.Flag { return switchFlag("no-skip", "do not skip templates and test fixtures") }

func inputFlags() []cli.Flag { return inputFlagsWith(excludeFlag("exclude")) }

func excludeFlag(aliases ...string) cli.Flag {
	const usage = "also exclude these comma-separated paths or `PATTERNS` from a search"
	return &cli.StringSliceFlag{Name: "extend-exclude", Aliases: aliases, Usage: usage}
}

// inputFlagsWith is for update, whose --exclude takes packages.
func inputFlagsWith(exclude cli.Flag) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "config", Usage: "read the configuration from `FILE` only"},
		switchFlag("isolated", "ignore all configuration"),
		exclude,
		switchFlag("force-exclude", "exclude and skip files named on the command line as a search would"),
		noSkipFlag(),
		stdinNameFlag(),
	}
}

func ruleFlags() []cli.Flag {
	return []cli.Flag{
		ruleList("select", "run only these comma-separated `RULES`, or ALL", rules.SelectAll),
		ruleList("extend-select", "also run these `RULES`", rules.SelectAll),
		ruleList("ignore", "do not run these `RULES`"),
		choiceFlag("style", "the `STYLE` to normalize ranges to", config.Styles...),
		switchFlag("unsafe", "also apply fixes that may change what is installed", "unsafe-fixes"),
	}
}

// inputs are the manifests of one run.
type inputs struct {
	found []discover.Found
	// reportOnly has the paths that are in the run only because their configuration is.
	reportOnly map[string]bool
	cache      *fsys.Cache
	// files is where lock files and path dependencies are read from.
	files   fsys.Source
	configs *config.Finder
	// flags are the settings from the command line, which override each manifest's configuration.
	flags config.Config
	// stdin is the path that stands for standard input, or "" if it is not read.
	stdin string
	// noSkip keeps templates and test fixtures, and lints says that the command reports findings.
	noSkip, lints bool
	notes         notes
	unreached     unreached
}

// input is one manifest with its raw content and its configuration.
type input struct {
	data     []byte
	manifest *manifest.Manifest
	config   config.Config
}

func newInputs(c *cli.Context) (*inputs, error) {
	flags := config.Config{
		Select:       list(c, "select"),
		ExtendSelect: list(c, "extend-select"),
		Ignore:       list(c, "ignore"),
		FailOn:       ifSet[config.Level](c, "fail-on"),
		Style:        ifSet[rules.Style](c, "style"),
	}
	if err := flags.Rules().Validate(); err != nil {
		return nil, err
	}
	cache := fsys.NewCache(fsys.Disk{})
	// Lock files are large, and each is used by only one manifest.
	cache.Keep = func(path string) bool { return !manager.IsLockFile(filepath.Base(path)) }
	configs, err := newFinder(c, cache)
	if err != nil {
		return nil, err
	}
	configs.Exclude(list(c, "extend-exclude"))
	return &inputs{
		reportOnly: map[string]bool{},
		cache:      cache,
		files:      cache,
		configs:    configs,
		flags:      flags,
		noSkip:     c.Bool("no-skip"),
	}, nil
}

func newFinder(c *cli.Context, files fsys.Source) (*config.Finder, error) {
	switch {
	case !c.Bool("isolated"):
		return config.NewFinder(files, c.String("config"))
	case c.IsSet("config"):
		return nil, errors.New("--isolated ignores all configuration, so it cannot be used with --config")
	}
	return config.Isolated(), nil
}

// addStdin adds standard input as the manifest at path, in place of the file on disk. The path may be empty.
func (in *inputs) addStdin(stdin io.Reader, path string) error {
	data, err := fsys.ReadAll(stdin, manifest.MaxSize)
	if err != nil {
		return fmt.Errorf("cannot read standard input: %w", err)
	}
	if path == "" && len(in.found) == 0 {
		in.files = fsys.Nowhere{} // the files in the current directory may have nothing to do with it
	}
	in.stdin = cmp.Or(path, unnamedStdin)
	in.cache.Set(in.stdin, data)
	absolute := fsys.Absolute(in.stdin)
	in.found = slices.DeleteFunc(in.found, func(f discover.Found) bool { return fsys.Absolute(f.Path) == absolute })
	in.found = append(in.found, discover.Found{Path: in.stdin, Named: true})
	return nil
}

func (in *inputs) load(found discover.Found) (input, error) {
	if found.Err != nil {
		return input{}, found.Err
	}
	data, err := in.cache.ReadFile(found.Path, manifest.MaxSize)
	if err != nil {
		return input{}, fmt.Errorf("cannot read %s: %w", found.Path, err)
	}
	m, err := manifest.Parse(found.Path, data)
	if err != nil {
		return input{}, err
	}
	if err := checkFormat(m); err != nil {
		return input{}, err
	}
	if note := in.noteAbout(found, m); note != "" {
		in.notes.add(m.Path, note)
	}
	settings, err := in.configs.For(m)
	if err != nil {
		return input{}, err
	}
	in.unreached.check(m, settings)
	return input{data: data, manifest: m, config: settings.WithFlags(in.flags)}, nil
}

// unreadableTOML returns an error if a manifest is not valid TOML, in which case nothing was read from it.
func unreadableTOML(m *manifest.Manifest) error {
	document := tomltree.DocumentOf(m)
	if document.Invalid == nil {
		return nil
	}
	line := document.LineOf(document.Invalid.Span)
	if document.Script != nil {
		return fmt.Errorf("%s:%d: cannot read the script's metadata: %w", m.Path, line, document.Invalid)
	}
	return fmt.Errorf("%s:%d is not valid TOML: %w", m.Path, line, document.Invalid)
}
