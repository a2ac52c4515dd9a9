package rules

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/impact"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Options chooses rules and levels. The zero value runs every rule that is not a policy.
type Options struct {
	// Select, unless it is nil, replaces the default rules. ExtendSelect adds to them, and Ignore removes.
	// The first two also take [SelectAll].
	Select, ExtendSelect, Ignore []string
	// Severity gives all findings of a rule one level.
	Severity map[string]Severity
	Style    Style
}

// SelectAll selects every rule, including the policy rules.
const SelectAll = "ALL"

// Style says which spelling of a range is normal.
type Style string

// The styles. The zero value is Keep.
const (
	Keep   Style = "keep"   // as the author wrote it
	PEP440 Style = "pep440" // comparisons in place of ^ and ~
	Poetry Style = "poetry" // ^ and ~ in Poetry's tables, where they are exactly equal
)

func (o *Options) runs(rule *Rule) bool {
	byDefault := o.Select == nil && !rule.Policy
	selected := byDefault || o.selects(rule.Name) || o.selects(SelectAll)
	return selected && !slices.Contains(o.Ignore, rule.Name)
}

func (o *Options) selects(name string) bool {
	return slices.Contains(o.Select, name) || slices.Contains(o.ExtendSelect, name)
}

// Validate returns an error for the first name that is not a rule.
func (o Options) Validate() error {
	selected := slices.Concat(o.Select, o.ExtendSelect)
	listed := slices.DeleteFunc(selected, func(name string) bool { return name == SelectAll })
	listed = append(listed, o.Ignore...)
	for name := range o.Severity {
		listed = append(listed, name)
	}
	slices.Sort(listed)
	for _, name := range listed {
		if _, err := Lookup(name); err != nil {
			return err
		}
	}
	return nil
}

// Files gives access to the files around a manifest: its lock file, and the targets of its paths.
// An error that is [fs.ErrNotExist] says that nothing is at the path. To find the members
// of a workspace by their patterns, it also needs the method ReadDir(path string) ([]fs.DirEntry, error).
type Files interface {
	// ReadFile fails for a file of more than limit bytes. Its result is kept, so do not change that afterwards.
	ReadFile(path string, limit int) ([]byte, error)
	Stat(path string) (fs.FileInfo, error)
}

// Linter checks manifests, and is safe for concurrent use. It caches the
// files around them, so make a new one after those change.
type Linter struct {
	loader         *project.Loader
	resolverHandle //nolint:unused // package project reads it through its promoted method
	impactHandle   //nolint:unused // package impact reads it through its promoted method
}

// impactHandle lets the fixer skip the work on unsafe fixes that it will not apply yet.
type impactHandle = impact.Handle //nolint:unused // Linter embeds it

// resolverHandle lets this module's command line supply a resolver, without exporting it.
type resolverHandle = project.ResolverHandle //nolint:unused // Linter embeds it

// NewLinter returns a linter that reads from files, or from the disk if that is nil.
func NewLinter(files Files) *Linter {
	if files == nil {
		files = fsys.Disk{}
	}
	return &Linter{loader: manager.NewLoader(files)}
}

// Lint returns the findings in the order of their locations. If the lock file exists
// but cannot be opened, it returns the findings that do not depend on it, and an error.
func (l *Linter) Lint(m *manifest.Manifest, options Options) ([]Finding, error) {
	switch {
	case l == nil || l.loader == nil:
		return nil, errors.New("the linter was not made by rules.NewLinter")
	case m == nil || tomltree.DocumentOf(m) == nil:
		return nil, errors.New("the manifest was not made by manifest.Load or manifest.Parse")
	}
	if err := options.Validate(); err != nil {
		return nil, err
	}
	opened, lockErr := l.loader.Open(m)
	p := newPass(l, opened, all[:])
	p.options = options
	p.resolver = project.ResolverOf(l)
	p.lint()
	slices.SortStableFunc(p.findings, compareFindings)
	return p.findings, lockErr
}

func (p *pass) lint() {
	for _, rule := range p.allRules {
		// A rule that is off still runs if a comment names it, to tell whether the comment is needed.
		isNeeded := p.options.runs(rule) || p.directives.Name(rule.Name)
		if isNeeded && rule != &unusedSuppression {
			p.run(rule)
		}
	}
	p.run(&unusedSuppression)
	p.dropConsequences()
	p.withholdHarmfulFixes()
}

// compareFindings orders by place, and then puts the most severe first.
func compareFindings(a, b Finding) int {
	return cmp.Or(
		cmp.Compare(a.Line, b.Line),
		cmp.Compare(a.Column, b.Column),
		cmp.Compare(b.Severity, a.Severity),
		strings.Compare(a.Rule, b.Rule),
	)
}
