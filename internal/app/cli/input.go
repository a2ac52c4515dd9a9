package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

const (
	stdinArgument = "-"
	unnamedStdin  = "<stdin>"
)

func stdinNameFlag() cli.Flag {
	return &cli.StringFlag{Name: "stdin-filename", Usage: "the `PATH` that standard input stands for, so that its lock, paths and configuration are found"}
}

func inputFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "config", Usage: "read the configuration from `FILE` only"},
		switchFlag("force-exclude", "apply the configuration's exclude to files that are named too"),
		stdinNameFlag(),
	}
}

func ruleFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "select", Usage: "run only these `RULES`, with commas between them"},
		&cli.StringSliceFlag{Name: "extend-select", Usage: "also run these `RULES`"},
		&cli.StringSliceFlag{Name: "ignore", Usage: "do not run these `RULES`"},
		choiceFlag("style", "the normal `STYLE` of ranges", config.Styles...),
		switchFlag("unsafe", "also apply fixes that may change what gets installed"),
	}
}

// inputs are the manifests of one run.
type inputs struct {
	found []discover.Found
	cache *fsys.Cache
	// around is where the manifests' neighbours are read from.
	around  fsys.Source
	configs *config.Finder
	flags   config.Config
	// stdin is the path that standard input goes by, or "".
	stdin string
}

// input is one manifest, read and configured.
type input struct {
	data     []byte
	manifest *manifest.Manifest
	config   config.Config
}

func (s *session) findInputs(c *cli.Context, paths []string) (*inputs, error) {
	in := &inputs{cache: fsys.NewCache(fsys.Disk{})}
	in.around = in.cache
	in.cache.Keep = func(path string) bool { return filepath.Base(path) != lockfile.FileName }
	in.flags = config.Config{
		Select: list(c, "select"), ExtendSelect: list(c, "extend-select"), Ignore: list(c, "ignore"),
		FailOn: ifSet[config.Level](c, "fail-on"), Style: ifSet[rules.Style](c, "style"),
	}
	err := in.flags.Rules().Validate()
	if err != nil {
		return nil, err
	}
	if in.configs, err = config.NewFinder(in.cache, c.String("config")); err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		paths = []string{"."}
	}
	onDisk := slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return path == stdinArgument })
	in.found = discover.Manifests(onDisk, in.cache)
	if len(onDisk) < len(paths) {
		if err := in.readStdin(s, c.String("stdin-filename")); err != nil {
			return nil, err
		}
	}
	force, named := c.Bool("force-exclude"), slices.ContainsFunc(in.found, func(f discover.Found) bool { return f.Named })
	in.found = slices.DeleteFunc(in.found, func(f discover.Found) bool {
		return f.Path != in.stdin && (force || !f.Named) && in.configs.Excludes(f.Path)
	})
	if len(in.found) == 0 && !named {
		return in, fmt.Errorf("%w in %s", errNoManifest, strings.Join(paths, ", "))
	}
	return in, nil
}

var errNoManifest = errors.New("found no " + project.FileName)

func (in *inputs) readStdin(s *session, name string) error {
	if in.stdin = name; name == "" {
		if in.stdin = unnamedStdin; len(in.found) == 0 {
			in.around = fsys.Nowhere{}
		}
	}
	data, err := fsys.ReadAll(s.stdin, manifest.MaxSize)
	if err != nil {
		return fmt.Errorf("cannot read standard input: %w", err)
	}
	in.cache.Set(in.stdin, data)
	in.found = slices.DeleteFunc(in.found, func(f discover.Found) bool { return fsys.Absolute(f.Path) == fsys.Absolute(in.stdin) })
	in.found = append(in.found, discover.Found{Path: in.stdin, Named: true})
	return nil
}

func (in *inputs) load(found discover.Found) (loaded input, err error) {
	if found.Err != nil {
		return loaded, found.Err
	}
	if loaded.data, err = in.cache.ReadFile(found.Path, manifest.MaxSize); err != nil {
		return loaded, fmt.Errorf("cannot read %s: %w", found.Path, err)
	}
	if loaded.manifest, err = manifest.Parse(found.Path, loaded.data); err != nil {
		return loaded, err
	}
	loaded.config, err = in.configs.For(loaded.manifest)
	loaded.config = loaded.config.WithFlags(in.flags)
	return loaded, err
}

// forEach works on all manifests in parallel. It reports the errors, and returns the results, in the order of the paths.
// work returns a nil result for a manifest that it could not handle.
func forEach[T any](s *session, in *inputs, work func(input) (*T, error)) []*T {
	results, failures := make([]*T, len(in.found)), make([]error, len(in.found))
	var next atomic.Int64
	worker := func() {
		for i := next.Add(1) - 1; i < int64(len(in.found)); i = next.Add(1) - 1 {
			var loaded input
			if loaded, failures[i] = in.load(in.found[i]); failures[i] == nil {
				results[i], failures[i] = work(loaded)
			}
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(in.found)) - 1 {
		helpers.Go(worker)
	}
	worker()
	helpers.Wait()
	reported := map[string]bool{} // one bad configuration fails every manifest below it
	for _, err := range failures {
		if err != nil && !reported[err.Error()] {
			reported[err.Error()] = true
			s.fail(err)
		}
	}
	return slices.DeleteFunc(results, func(result *T) bool { return result == nil })
}

// unreadableTOML says why a manifest has no content, or returns nil.
func unreadableTOML(m *manifest.Manifest) error {
	d := tomltree.DocumentOf(m)
	if d.Invalid == nil {
		return nil
	}
	return fmt.Errorf("%s:%d is not valid TOML: %w", m.Path, d.LineOf(d.Invalid.Span), d.Invalid)
}
