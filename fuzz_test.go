package main

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/app/changes"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/lsp"
	"github.com/pylint-deps/pylint-deps/internal/app/report"
	"github.com/pylint-deps/pylint-deps/internal/app/show"
	"github.com/pylint-deps/pylint-deps/internal/app/update"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

func FuzzCommands(f *testing.F) {
	// The bytes are the generator's random numbers, and it skips an input that has too few.
	for _, seed := range []string{"poetry", "uv", "pdm", "a script"} {
		f.Add(bytes.Repeat([]byte(seed+"\x00\xff\x7f"), 1000))
	}
	f.Fuzz(rapid.MakeFuzz(noCommandPanics(f)))
}

func TestNoCommandPanics(t *testing.T) { rapid.Check(t, noCommandPanics(t)) }

// noCommandPanics returns the property that every rule and the core of every command survive a damaged project.
func noCommandPanics(tb testing.TB) func(*rapid.T) {
	tb.Setenv(crash.TracebackVariable, "1")
	mutator := testkit.NewMutator(tb)
	client := oneIndex{client: index.NewClient("test", time.Minute), url: testkit.Serve(tb, fuzzIndex())}
	return func(t *rapid.T) {
		mutant, original := mutator.Draw(t)
		files := fsys.NewCache(fsys.Disk{})
		for path, text := range mutant.Files {
			files.Set(path, []byte(text))
			t.Logf("%s:\n%s", path, text)
		}
		m, err := manifest.Parse(mutant.Path, []byte(mutant.Files[mutant.Path]))
		if err != nil {
			return
		}
		s := subject{T: t, manifest: m, text: mutant.Files[mutant.Path], files: files, client: client}
		s.lint()
		s.fix()
		s.showAndCompare(testkit.Parse(t, mutant.Path, original))
		s.update()
		s.edit()
	}
}

func fuzzIndex() *testkit.Index {
	var spec strings.Builder
	for _, name := range append([]string{"alpha", "beta", "gamma"}, testkit.UniversePackages...) {
		spec.WriteString(name + " 1.0\n" + name + " 1.5 needs beta<2\n" + name + " 2.0 python=>=3.11\n" + name + " 3.0rc1\n")
	}
	return &testkit.Index{Spec: spec.String()}
}

// oneIndex sends all requests to the index at url, whichever one a manifest names.
type oneIndex struct {
	client *index.Client
	url    string
}

func (o oneIndex) Page(ctx context.Context, _ index.Source, pkg string) (index.Page, error) {
	return o.client.Page(ctx, index.Source{URL: o.url}, pkg)
}

func (o oneIndex) Metadata(ctx context.Context, _ index.Source, pkg string, release index.Release) (index.Metadata, error) {
	return o.client.Metadata(ctx, index.Source{URL: o.url}, pkg, release)
}

// subject is one generated project. Its methods ignore errors, because those are the right answer to bad input.
type subject struct {
	*rapid.T
	manifest *manifest.Manifest
	text     string
	files    fsys.Source
	client   resolve.Client
}

func (s subject) allRules() rules.Options {
	options := rules.Options{Style: testkit.Pick(s.T, config.Styles...)}
	for _, rule := range rules.All() {
		options.Select = append(options.Select, rule.Name)
	}
	return options
}

// Faults makes the linter resolve.
func (s subject) Faults(p *project.Project) []project.Unresolvable {
	resolver := resolve.New(s.Context(), s.client)
	defer resolver.Close()
	diagnosis, _ := resolver.NewProblem(resolve.Indexes{Project: p}).Diagnose(s.Context())
	return diagnosis.UnresolvableIn(p)
}

func (s subject) lint() {
	if configs, err := config.NewFinder(s.files, ""); err == nil {
		_, _ = configs.For(s.manifest)
	}
	linter := rules.NewLinter(s.files)
	project.SetResolver(linter, s)
	findings, _ := linter.Lint(s.manifest, s.allRules())
	r := report.Report{Files: report.File{Path: s.manifest.Path, Source: s.manifest.Source, Findings: findings}.Split(s.files)}
	for _, format := range report.Formats {
		if err := r.Write(bufio.NewWriter(io.Discard), format); err != nil {
			s.Fatalf("%s: %v", format, err)
		}
	}
}

func (s subject) fix() {
	options := fixer.Options{Rules: s.allRules(), Unsafe: testkit.Pick(s.T, true, false), Files: s.files}
	result, _ := fixer.Fix(s.manifest.Path, []byte(s.text), options)
	for _, change := range result.Changes {
		_, _ = change.Diff()
	}
}

func (s subject) showAndCompare(original *manifest.Manifest) {
	before, _ := manager.NewLoader(fsys.Disk{}).Open(original)
	after, _ := manager.NewLoader(s.files).Open(s.manifest)
	filter, err := show.NewFilter(testkit.Pick(s.T, nil, []string{"sys_platform=linux", "extra=x"}))
	if err != nil {
		s.Fatal(err)
	}
	show.New(after, filter).WriteText(io.Discard, false)
	if after.Lock != nil {
		show.NewTree(after, filter).WriteText(io.Discard, false)
		for _, locked := range after.Lock.All {
			show.NewWhy(after, locked.Name, filter).WriteText(io.Discard, false)
		}
	}
	for _, pair := range [][2]*project.Project{{before, after}, {after, before}} {
		changes.Report{
			Changes:     changes.Compare(s.manifest.Path, pair[0], pair[1]),
			LockChanges: changes.CompareLocks(s.manifest.Path, pair[0], pair[1]),
		}.WriteMarkdown(io.Discard, "HEAD")
	}
}

func (s subject) update() {
	updater := update.Updater{
		Client: s.client,
		Files:  s.files,
		Mode:   testkit.Pick(s.T, update.Resolve, update.NoResolve, update.FromLock),
	}
	settings := config.Update{
		Strategy: testkit.Pick(s.T, config.Strategies...),
		Pinned:   testkit.Pick(s.T, false, true),
		Split:    testkit.Pick(s.T, false, true),
	}
	outcome := updater.Run(s.Context(), []update.Job{{Manifest: s.manifest, Settings: settings}})
	outcome.Report()
	for _, file := range outcome.Files {
		file.WriteTable(io.Discard, false)
	}
}

// edit opens the manifest in the language server, and asks for a hover on each line and for all fixes.
func (s subject) edit() {
	var requests, responses bytes.Buffer
	editor := testkit.NewEditor(&requests, &responses)
	editor.Send(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}`)
	uri := editor.Open(s.manifest.Path, s.text)
	const request = `{"jsonrpc":"2.0","id":1,"method":"textDocument/%s","params":{"textDocument":{"uri":%q},` +
		`"position":{"line":%d,"character":%d},"range":{"end":{"line":%[3]d}}}}`
	lines := strings.Split(s.text, "\n")
	for i, line := range lines {
		editor.Send(request, "hover", uri, i, len(line)/2)
	}
	editor.Send(request, "codeAction", uri, len(lines), 0)
	editor.Send(`{"jsonrpc":"2.0","id":1,"method":"shutdown"}`)
	if isOrderly := lsp.Serve(&requests, &responses, "test", 0); !isOrderly {
		s.Fatalf("the server stopped early:\n%s", responses.String())
	}
}
