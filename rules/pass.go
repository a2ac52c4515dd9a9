package rules

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/names"
	"github.com/pylint-deps/pylint-deps/internal/project"
	"github.com/pylint-deps/pylint-deps/internal/secret"
	"github.com/pylint-deps/pylint-deps/internal/suppress"
	"github.com/pylint-deps/pylint-deps/internal/syntax"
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
	lines    *syntax.Lines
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
		*text = secret.Redact(*text)
	}
	for i := range f.Related {
		f.Related[i].Message = secret.Redact(f.Related[i].Message)
	}
	if f.Fix != nil && !p.canOffer(f.Fix) {
		f.Fix = nil
	}
	if f.Fix != nil {
		f.Fix.Description = secret.Redact(f.Fix.Description)
		if f.Help == "" {
			f.Help = f.Fix.Description
		}
	}
	p.findings = append(p.findings, f)
}

func (p *pass) canOffer(fix *Fix) bool {
	// Until the file is plain UTF-8, spans are not offsets in it.
	if p.Document.Encoding != nil && p.rule.Name != "invalid-toml" {
		return false
	}
	return len(fix.Edits) > 0 && !slices.ContainsFunc(fix.Edits, func(e Edit) bool { return secret.In(e.Text) })
}

// reportProblems reports what the loader could not read. repair may offer a fix, and may be nil.
func (p *pass) reportProblems(kind manifest.ProblemKind, repair func(manifest.Problem) *Fix) {
	for _, problem := range p.Problems {
		if problem.Kind != kind {
			continue
		}
		f := Finding{Dependency: problem.Dependency, Message: problem.Message, Help: problem.Help}
		if repair != nil {
			f.Fix = repair(problem)
		}
		if f.Help == "" && f.Fix == nil {
			f.Help = generalHelp(problem)
		}
		if problem.PoetryAccepts && p.Poetry && !p.inBuildSystem(problem.At.Span) {
			f.Severity, f.Label = Warning, "Poetry accepts this, but other tools refuse it"
		}
		p.report(problem.At.Span, nil, f)
	}
}

// generalHelp shows the right form where no one reading is plain.
func generalHelp(problem manifest.Problem) string {
	switch {
	case problem.Kind == manifest.BadConstraint && strings.HasSuffix(problem.At.Value, "]"):
		return `extras have a key of their own, as in { version = ">=1.2", extras = ["fast"] }`
	case problem.Kind == manifest.BadConstraint:
		return `give each clause one operator, and put commas between clauses, as in ">=1.2.0,<2.0.0"`
	case problem.Kind == manifest.BadRequirement:
		return `a requirement looks like "name[extra]>=1.2,<2; python_version < '3.12'" or "name @ URL"`
	case problem.Kind == manifest.BadMarker:
		return `a marker looks like "python_version < '3.12' and sys_platform == 'linux'"`
	case problem.Kind == manifest.OverLimit:
		return "write it more simply"
	}
	return ""
}

func (p *pass) inBuildSystem(at manifest.Span) bool {
	requires := p.Document.Root.Get("build-system", "requires")
	return requires != nil && requires.Span.Contains(at)
}

func (p *pass) locate(at manifest.Span) Location {
	if p.lines == nil {
		p.lines = syntax.NewLines(p.Source)
	}
	return locate(p.Path, p.lines, at)
}

func locate(file string, lines *syntax.Lines, at manifest.Span) Location {
	l := Location{File: file, Span: at}
	l.Line, l.Column = lines.Position(at.Start)
	l.EndLine, l.EndColumn = lines.Position(at.End)
	return l
}

func (p *pass) related(at manifest.Span, format string, args ...any) []Related {
	return []Related{{p.locate(at), fmt.Sprintf(format, args...)}}
}

func relatedIn(m *manifest.Manifest, at manifest.Span, message string) []Related {
	return []Related{{locate(m.Path, syntax.NewLines(m.Source), at), message}}
}

// nearest is [names.Nearest] among names from the manifest, of which a huge one could ask for too many.
func (p *pass) nearest(word string, candidates []string) string {
	const budget = 500_000
	if p.compared += len(candidates); p.compared > budget {
		return ""
	}
	return names.Nearest(word, candidates)
}

// onlyPoetry2 is the level of what Poetry 1 lets through.
func (p *pass) onlyPoetry2() Severity {
	if p.Lock != nil && p.Lock.ByPoetry1() {
		return Warning
	}
	return Error
}

// refusal is the level of an error about these entries. Poetry 1 does not read the standard lists.
func (p *pass) refusal(entries ...*manifest.Entry) Severity {
	if slices.ContainsFunc(entries, func(e *manifest.Entry) bool { return p.PoetryReads(e) && project.IsRequirement(e) }) {
		return p.onlyPoetry2()
	}
	return Error
}

// entries yields every entry, sound or not.
func (p *pass) entries() iter.Seq[*manifest.Entry] {
	return func(yield func(*manifest.Entry) bool) {
		for _, list := range p.Lists {
			for _, e := range list.Entries {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// ownEntries yields the entries that count, but not those that only add to another.
func (p *pass) ownEntries() iter.Seq2[*manifest.Entry, project.Group] {
	return func(yield func(*manifest.Entry, project.Group) bool) {
		for _, n := range p.Needs {
			if n.Enriches == nil && !yield(n.Entry, n.Group) {
				return
			}
		}
	}
}

// constraints yields every version constraint with its entry, which is nil for the project's Python range.
func (p *pass) constraints() iter.Seq2[*manifest.Entry, *manifest.Constraint] {
	return func(yield func(*manifest.Entry, *manifest.Constraint) bool) {
		more := func(e *manifest.Entry, c *manifest.Constraint) bool { return c == nil || yield(e, c) }
		if !more(nil, p.RequiresPython) || !more(nil, p.PoetryPython) {
			return
		}
		for e := range p.entries() {
			if !more(e, e.Version) {
				return
			}
			for i := range e.Restrictions {
				if !more(e, e.Restrictions[i].Python) {
					return
				}
			}
		}
	}
}

// repeats returns, for each package that one list has more than once, its entries there.
func (p *pass) repeats() [][]*manifest.Entry {
	if p.repeated == nil {
		p.repeated = new([][]*manifest.Entry)
		for _, list := range p.Lists {
			for _, group := range project.ByPackage(list.Entries, func(e *manifest.Entry) string { return e.Package }, 2) {
				if group[0].Package != "" {
					*p.repeated = append(*p.repeated, group)
				}
			}
		}
	}
	return *p.repeated
}

// inConflict reports whether conflicting-constraints speaks of the entry, which makes milder findings noise.
func (p *pass) inConflict(e *manifest.Entry) bool {
	if p.clashing == nil {
		p.clashing = map[*manifest.Entry]bool{}
		conflicts, _ := p.Conflicts()
		for _, c := range conflicts {
			for _, n := range c.Needs {
				p.clashing[n.Entry] = c.Cause != project.SplitByExtras || p.clashing[n.Entry]
			}
		}
	}
	return p.clashing[e]
}

// placeOf is what a finding about an entry points at.
func placeOf(e *manifest.Entry) manifest.Span {
	switch {
	case e.Version != nil:
		return e.Version.Span
	case e.Location != nil && e.Location.IsSet():
		return e.Location.Span
	}
	return e.Span
}

// subject names what a constraint is on.
func subject(e *manifest.Entry, c *manifest.Constraint) string {
	if e == nil || e.Version != c {
		return "Python"
	}
	return e.Name.Value
}
