package cli

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/app/report"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/baseline"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/rules"
)

func (s *session) lintCommand() *cli.Command {
	return &cli.Command{
		Name:      "lint",
		Aliases:   []string{"check"},
		Usage:     "report problems with the dependencies",
		ArgsUsage: "[PATH…]",
		Description: "A PATH is a manifest, a " + phrase.List(manager.LockFiles(), "or") + `, a Python script
with inline metadata, a directory to search, or - for standard input. The default is "."

   pylint-deps lint
   pylint-deps lint --since origin/main --format markdown`,
		Flags:  lintFlags(),
		Action: s.lint,
	}
}

// linted is the result for one manifest.
type linted struct {
	report.File
	failOn config.Level
}

// fails reports whether a finding reaches the manifest's fail-on level.
func (l *linted) fails() bool {
	return slices.ContainsFunc(l.Findings, func(f rules.Finding) bool { return l.failOn.IsReachedBy(f.Severity) })
}

// hideNotes keeps the notes that fail the run, which would otherwise fail without a word.
func (l *linted) hideNotes() {
	if !l.failOn.IsReachedBy(rules.Note) {
		l.Findings = slices.DeleteFunc(l.Findings, func(f rules.Finding) bool { return f.Severity == rules.Note })
	}
}

func (s *session) lint(c *cli.Context) error {
	if err := checkLintFlags(c); err != nil {
		return err
	}
	s.quiet = c.Bool("quiet")
	in, err := s.findInputs(c, c.Args().Slice())
	if err != nil {
		return err
	}
	in.unreached.matters = config.Config.AffectsLint
	if c.Bool("diff") {
		s.fixInputs(c, in)
	} else {
		err = s.lintInputs(c, in)
	}
	if c.Bool("exit-zero") && s.code == exitFindings {
		s.code = exitClean
	}
	return err
}

func (s *session) lintInputs(c *cli.Context, in *inputs) error {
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
	r := report.Report{Version: version, Statistics: c.Bool("statistics"), Quiet: s.quiet, Unsafe: c.Bool("unsafe")}
	r.Files = make([]report.File, 0, len(results))
	for _, result := range results {
		if s.quiet {
			result.hideNotes()
		}
		r.Files = append(r.Files, result.Split(in.files)...)
		if result.fails() {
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
	all := in.found
	in.found = slices.DeleteFunc(slices.Clone(all), func(f discover.Found) bool { return in.reportOnly[f.Path] })
	results := s.computeFixes(in, unsafe)
	s.writeFixes(in, results)
	loaded := map[string]bool{}
	for _, result := range results {
		loaded[result.manifest.Path] = true
	}
	in.found = slices.DeleteFunc(all, func(f discover.Found) bool { return !loaded[f.Path] && !in.reportOnly[f.Path] })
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
		File:   report.File{Path: m.Path, Source: m.Source, Findings: findings},
		failOn: file.config.FailOn,
	}, err
}
