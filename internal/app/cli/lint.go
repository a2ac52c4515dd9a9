package cli

import (
	"bufio"
	"bytes"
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
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/baseline"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/rules"
)

func (s *session) lintCommand() *cli.Command {
	return &cli.Command{
		Name:      "lint",
		Usage:     "report problems with the dependencies",
		ArgsUsage: "[PATH…]",
		Description: "A PATH is a manifest, a " + phrase.List(manager.LockFiles(), "or") + `, a Python script
with inline metadata, a directory to search, or - for standard input. The default is "."

   pylint-deps lint
   pylint-deps lint --since origin/main --format markdown`,
		Flags: slices.Concat([]cli.Flag{
			choiceFlag("format", "the output `FORMAT`", report.Formats...),
			&cli.StringFlag{Name: "output", Usage: "write the report to `FILE`"},
			choiceFlag("fail-on", "exit with 1 on findings of this `LEVEL` or above", config.Thresholds...),
			&cli.StringFlag{Name: "since", Usage: "report only findings that are new since the git revision `REV`"},
			switchFlag("fix", "apply fixes, then report the remaining findings"),
			switchFlag("resolve", "also ask the indexes whether the project can be locked"),
		}, indexFlags(), ruleFlags(), inputFlags(), []cli.Flag{colorFlag()}),
		Action: s.lint,
	}
}

// linted is the result for one manifest.
type linted struct {
	report.File
	// fails says that a finding reaches the manifest's fail-on level.
	fails bool
}

func (s *session) lint(c *cli.Context) error {
	paths := c.Args().Slice()
	switch {
	case c.Bool("fix") && slices.Contains(paths, stdinArgument):
		return errors.New("--fix cannot write to standard input; pylint-deps fix --write - prints the fixed text")
	case c.Bool("unsafe") && !c.Bool("fix"):
		return errors.New("--unsafe needs --fix")
	}
	in, err := s.findInputs(c, paths)
	if err != nil {
		return err
	}
	in.lints = true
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
		s.fixBeforeLint(in, c.Bool("unsafe"))
	}
	linter := rules.NewLinter(manager.ShareWith(in.files, in.run()))
	resolver, err := s.newLintResolver(c)
	if err != nil {
		return err
	}
	resolver.readRun(in)
	results := forEach(s, in, func(file input) (*linted, error) { return lintFile(linter, resolver, past, file) })
	if err := s.finishResolving(resolver); err != nil {
		return err
	}
	r := report.Report{Version: version, Files: make([]report.File, len(results))}
	for i, result := range results {
		r.Files[i] = result.File
		if result.fails {
			s.exit(exitFindings)
		}
	}
	return s.writeReport(c, r)
}

func (in *inputs) run() *project.Run {
	paths := make([]string, len(in.found))
	for i, found := range in.found {
		paths[i] = found.Path
	}
	return project.NewRun(manager.NewLoader(in.files), paths)
}

// fixBeforeLint writes the fixes. It drops the manifests that failed to load, so that their errors are reported once.
func (s *session) fixBeforeLint(in *inputs, unsafe bool) {
	results := s.computeFixes(in, unsafe)
	s.writeFixes(in, results)
	loaded := map[string]bool{}
	for _, result := range results {
		loaded[result.manifest.Path] = true
	}
	in.found = slices.DeleteFunc(in.found, func(f discover.Found) bool { return !loaded[f.Path] })
}

// lintFile lints one manifest. With --since, it leaves out the findings that the old version already had.
func lintFile(linter *rules.Linter, resolver *lintResolver, past *history, file input) (*linted, error) {
	m := file.manifest
	options := file.config.Rules()
	findings, err := resolver.attach(linter, file, true).Lint(m, options)
	if old, then := past.manifest(m.Path); old != nil {
		// An unreadable old lock file only means fewer old findings.
		oldFindings, _ := resolver.attach(then.linter, file, false).Lint(old, options)
		findings = baseline.Added(oldFindings, old.Source, findings, m.Source)
	}
	return &linted{
		File:  report.File{Path: m.Path, Source: m.Source, Findings: findings},
		fails: slices.ContainsFunc(findings, func(f rules.Finding) bool { return file.config.Fails(f.Severity) }),
	}, err
}

// checkOutput rejects an --output that would overwrite a project's file, as when it is mistaken for the input.
func checkOutput(path string, in *inputs) error {
	if path == "" {
		return nil
	}
	name := filepath.Base(path)
	isProjectFile := name == project.FileName || manager.IsLockFile(name) || name == config.FileName
	script, _ := manager.ScriptOfLock(name)
	if isProjectFile || tomltree.HasScriptExtension(script) || in.contains(path) {
		return fmt.Errorf("--output is the file for the report, so it would overwrite %s", path)
	}
	return nil
}

// contains reports whether the file at path is one of the manifests, under any name.
func (in *inputs) contains(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return false
	}
	return slices.ContainsFunc(in.found, func(f discover.Found) bool {
		other, err := os.Stat(f.Path)
		return err == nil && os.SameFile(info, other)
	})
}

func (s *session) writeReport(c *cli.Context, r report.Report) error {
	format := report.Format(c.String("format"))
	nothingWasLinted := len(r.Files) == 0 && s.code == exitFailure
	if nothingWasLinted && format == report.Text {
		return nil // "No findings" would be misleading
	}
	path := c.String("output")
	if path == "" || path == stdinArgument {
		r.Palette = palette(c, s.stdout)
		s.out.Write(s.render(r, format))
		return nil
	}
	if err := s.writeReportFile(c, r, format, path); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, fsys.Cause(err))
	}
	return nil
}

func (s *session) writeReportFile(c *cli.Context, r report.Report, format report.Format, path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	r.Palette = palette(c, file)
	_, writeErr := file.Write(s.render(r, format))
	return cmp.Or(writeErr, file.Close())
}

// render returns the text of a report, without any file whose findings trigger a bug.
func (s *session) render(r report.Report, format report.Format) []byte {
	pathOf := func(file report.File) string { return file.Path }
	text, err := crash.Isolate(r.Files, pathOf, func(files []report.File) []byte {
		r.Files = files
		var text bytes.Buffer
		w := bufio.NewWriter(&text)
		s.fail(cmp.Or(r.Write(w, format), w.Flush()))
		return text.Bytes()
	})
	s.fail(err)
	return text
}
