package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/suppress"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// pass is one run of the rules over one project.
type pass struct {
	*project.Project
	options    Options
	directives *suppress.Directives
	known      []*Rule
	rule       *Rule
	findings   []Finding
	compared   int // names that suggestions have looked at

	// Worked out on first use.
	lines    *tomltree.Lines
	repeated *[][]*manifest.Entry
	clashing map[*manifest.Entry]bool
	troubled map[manifest.Span]bool
}

func (p *pass) run(rule *Rule) {
	p.rule = rule
	rule.check(p)
}

// report completes a finding and keeps it, unless it is silenced. e is the entry that it is about, or nil.
func (p *pass) report(at manifest.Span, e *manifest.Entry, f Finding) {
	f.Location, f.Rule = p.locate(at), p.rule.Name
	if p.directives.Silence(f.Rule, f.Line) || !p.options.runs(p.rule) {
		return
	}
	if e != nil {
		f.Dependency = e.Name.Value
	}
	f.Severity = cmp.Or(p.options.Severity[f.Rule], f.Severity, p.rule.Severity)
	for _, text := range [...]*string{&f.Dependency, &f.Message, &f.Label, &f.Help} {
		*text = redact.Text(*text)
	}
	for i := range f.Related {
		f.Related[i].Message = redact.Text(f.Related[i].Message)
	}
	if f.Fix != nil && !p.canOffer(f.Fix) {
		f.Fix = nil
	}
	if f.Fix != nil {
		f.Fix.Description = redact.Text(f.Fix.Description)
		if f.Help == "" {
			f.Help = f.Fix.Description
		}
	}
	p.findings = append(p.findings, f)
}

func (p *pass) canOffer(fix *Fix) bool {
	// Until the file is plain UTF-8, spans are not offsets in it.
	if p.Document.Encoding != nil && !trait.Of(p.rule).FixesEncoding {
		return false
	}
	return len(fix.Edits) > 0 && !slices.ContainsFunc(fix.Edits, func(e Edit) bool { return redact.HasSecret(e.Text) })
}

func (p *pass) locate(at manifest.Span) Location {
	if p.lines == nil {
		p.lines = tomltree.NewLines(p.Source)
	}
	return locate(p.Path, p.lines, at)
}

func locate(file string, lines *tomltree.Lines, at manifest.Span) Location {
	l := Location{File: file, Span: at}
	l.Line, l.Column = lines.Position(at.Start)
	l.EndLine, l.EndColumn = lines.Position(at.End)
	return l
}

func (p *pass) related(at manifest.Span, format string, args ...any) []Related {
	return []Related{{p.locate(at), fmt.Sprintf(format, args...)}}
}

func relatedIn(m *manifest.Manifest, at manifest.Span, message string) []Related {
	return []Related{{locate(m.Path, tomltree.NewLines(m.Source), at), message}}
}

// nearest is [suggest.Nearest] among names from the manifest, of which a huge one could ask for too many.
func (p *pass) nearest(word string, candidates []string) string {
	const budget = 500_000
	if p.compared += len(candidates); p.compared > budget {
		return ""
	}
	return suggest.Nearest(word, candidates)
}

func (p *pass) poetryReads(e *manifest.Entry) bool {
	return p.ManagerFor(e).Habits().SpecifierDialect == constraints.Poetry
}

// onlyPoetry2 is the level of what Poetry 1 lets through.
func (p *pass) onlyPoetry2() Severity {
	if p.Manager.Excuses(p.Project, nil) {
		return Warning
	}
	return Error
}

// refusal is the level of an error about these entries. Poetry 1 does not read the standard lists.
func (p *pass) refusal(entries ...*manifest.Entry) Severity {
	if slices.ContainsFunc(entries, func(e *manifest.Entry) bool { return p.poetryReads(e) && project.IsRequirement(e) }) {
		return p.onlyPoetry2()
	}
	return Error
}
