package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/app/report"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/baseline"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/rules"
)

func (s *session) lintCommand() *cli.Command {
	return &cli.Command{
		Name:      "lint",
		Usage:     "report what is wrong with the dependencies",
		ArgsUsage: "[PATH…]",
		Description: `A PATH is a manifest, a poetry.lock, a folder to search, or - for standard input. The default is "."

   pylint-deps lint
   pylint-deps lint --since origin/main --format markdown`,
		Flags: slices.Concat([]cli.Flag{
			choiceFlag("format", "the output `FORMAT`", report.Formats...),
			&cli.StringFlag{Name: "output", Usage: "write the report to `FILE`"},
			choiceFlag("fail-on", "exit with 1 from this `LEVEL` on", config.Thresholds...),
			&cli.StringFlag{Name: "since", Usage: "report only findings that the git revision `REV` did not have"},
			switchFlag("fix", "first write what the fix command would, then report what is left"),
		}, ruleFlags(), inputFlags(), []cli.Flag{colorFlag()}),
		Action: s.lint,
	}
}

type linted struct {
	report.File
	fails bool
}

func (s *session) lint(c *cli.Context) error {
	paths := c.Args().Slice()
	switch {
	case c.Bool("fix") && slices.Contains(paths, stdinArgument):
		return errors.New("--fix cannot write to standard input; pylint-deps fix --write - prints the fixed text")
	case c.Bool("unsafe") && !c.Bool("fix"):
		return errors.New("--unsafe goes with --fix")
	}
	in, err := s.findInputs(c, paths)
	if err != nil {
		return err
	}
	if err := checkOutput(c.String("output"), in); err != nil {
		return err
	}
	past := newHistory(c.String("since"))
	defer past.close()
	if c.IsSet("since") {
		if err := past.openAll(in); err != nil {
			return err
		}
	}
	if c.Bool("fix") {
		s.writeFixes(in, s.computeFixes(in, c.Bool("unsafe")))
	}
	linter := rules.NewLinter(in.around)
	results := forEach(s, in, func(each input) (*linted, error) {
		m, options := each.manifest, each.config.Rules()
		findings, err := linter.Lint(m, options)
		if old, oldLinter := past.manifest(m.Path); old != nil {
			before, _ := oldLinter.Lint(old, options) // a lock that could not be read then hides nothing now
			findings = baseline.Added(before, old.Source, findings, m.Source)
		}
		fails := slices.ContainsFunc(findings, func(f rules.Finding) bool { return each.config.Fails(f.Severity) })
		return &linted{report.File{Path: m.Path, Source: m.Source, Findings: findings}, fails}, err
	})
	r := report.Report{Version: version, Files: make([]report.File, len(results))}
	for i, result := range results {
		if r.Files[i] = result.File; result.fails {
			s.exit(exitFindings)
		}
	}
	return s.writeReport(c, r)
}

func checkOutput(path string, in *inputs) error {
	if path == "" {
		return nil
	}
	info, err := os.Stat(path)
	isInput := func(f discover.Found) bool {
		other, err := os.Stat(f.Path)
		return err == nil && os.SameFile(info, other)
	}
	if name := filepath.Base(path); name == project.FileName || name == lockfile.FileName || name == config.FileName || err == nil && slices.ContainsFunc(in.found, isInput) {
		return fmt.Errorf("--output names where the report goes, and would overwrite %s", path)
	}
	return nil
}

func (s *session) writeReport(c *cli.Context, r report.Report) error {
	format, path := report.Format(c.String("format")), c.String("output")
	if len(r.Files) == 0 && s.code == exitFailure && format == report.Formats[0] {
		return nil // "no findings" would mislead
	}
	if path == "" || path == stdinArgument {
		r.Palette = palette(c, s.stdout)
		return r.Write(s.out, format)
	}
	file, err := os.Create(path)
	if err == nil {
		r.Palette = palette(c, file)
		w := bufio.NewWriter(file)
		err = cmp.Or(r.Write(w, format), w.Flush(), file.Close())
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, fsys.Cause(err))
	}
	return nil
}
