package rules

import (
	"cmp"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/model/impact"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/suppress"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// pass is one run of the rules over one project. Its methods are what all rules share.
type pass struct {
	*project.Project
	linter     *Linter
	edit       edit.Editor
	options    Options
	directives *suppress.Directives
	// resolver is nil unless the indexes may be asked.
	resolver project.Resolver
	// allRules is a field because a rule that read the package's list would be an initialization cycle.
	allRules []*Rule
	rule     *Rule // the one that is running
	findings []Finding
	// generalHelp has the help that a finding goes back to if its fix is withheld.
	generalHelp map[*Fix]string
	// reportsEchoes keeps the findings that another manifest of the run has too.
	reportsEchoes bool
	// stepsAhead is how many batches of fixes have been applied on trial to get this manifest.
	stepsAhead int
	// budget is for trying unsafe fixes, and is shared with the passes that look ahead. It may still be nil.
	budget *impact.Budget

	// These are computed on first use.
	lines        *tomltree.Lines
	lockLines    *tomltree.Lines
	repeated     *[][]*manifest.Entry
	conflicting  map[*manifest.Entry]bool
	problemSpans map[manifest.Span]bool
}

func newPass(l *Linter, opened *project.Project, allRules []*Rule) *pass {
	return &pass{
		Project:    opened,
		edit:       edit.For(opened),
		linter:     l,
		directives: suppress.Find(opened.Manifest),
		allRules:   allRules,
	}
}

func (p *pass) run(rule *Rule) {
	p.rule = rule
	rule.run(p)
}

// report completes a finding and keeps it, unless it is suppressed. e is the entry that it is about, or nil.
// A finding about the text of the lock file already has its location.
func (p *pass) report(at manifest.Span, e *manifest.Entry, f Finding) {
	inManifest := p.locate(at)
	f.Location = cmp.Or(f.Location, inManifest)
	f.Rule = p.rule.Name
	// This comes first, because it marks a comment as used even if the rule is off.
	suppressed := p.directives.Silence(f.Rule, inManifest.Line)
	if suppressed || !p.options.runs(p.rule) {
		return
	}
	if e != nil {
		f.Dependency = e.Name.Value
	}
	f.Severity = cmp.Or(p.options.Severity[f.Rule], f.Severity, p.rule.Severity)
	if f.Fix != nil && !canOffer(p, f.Fix) {
		f.Fix = nil
	}
	if f.Fix != nil && f.Help == "" {
		f.Help = f.Fix.Description
	}
	redactFinding(&f)
	p.findings = append(p.findings, f)
}

// traitsOf returns what the rule of a finding declares.
func (p *pass) traitsOf(f Finding) trait.Set {
	i := slices.IndexFunc(p.allRules, func(rule *Rule) bool { return rule.Name == f.Rule })
	return trait.Of(p.allRules[i])
}

// dropConsequences removes the findings that may only follow from another one about the same package.
func (p *pass) dropConsequences() {
	var hasCause map[string]bool
	for _, f := range p.findings {
		if f.Dependency == "" || p.traitsOf(f).Role != trait.Cause {
			continue
		}
		if hasCause == nil {
			hasCause = map[string]bool{}
		}
		hasCause[pkgname.Normalize(f.Dependency)] = true
	}
	p.findings = slices.DeleteFunc(p.findings, func(f Finding) bool {
		return hasCause[pkgname.Normalize(f.Dependency)] && p.traitsOf(f).Role == trait.Consequence
	})
}

func canOffer(p *pass, fix *Fix) bool {
	// Until the file is plain UTF-8, a span in the text is not a range of the file's bytes.
	if p.Document.Encoding != nil && !trait.Of(p.rule).FixesEncoding {
		return false
	}
	writesSecret := func(e Edit) bool { return redact.HasSecret(e.Text) }
	return len(fix.Edits) > 0 && !slices.ContainsFunc(fix.Edits, writesSecret)
}

func redactFinding(f *Finding) {
	for _, text := range [...]*string{&f.Dependency, &f.Message, &f.Label, &f.Help} {
		*text = redact.Text(*text)
	}
	for i := range f.Related {
		f.Related[i].Message = redact.Text(f.Related[i].Message)
	}
	if f.Fix != nil {
		f.Fix.Description = redact.Text(f.Fix.Description)
	}
}

// reportObjections reports what the package manager objects to on a topic.
func (p *pass) reportObjections(topic project.Topic) {
	for _, objection := range p.Manager.Review(p.Project, topic) {
		if !p.reportsCause(objection.CausedBy) {
			p.reportObjection(objection)
		}
	}
}

// reportsCause reports whether the rule for the cause of an objection runs. Correcting that settles both.
// It goes by names, because the rules themselves would be an initialization cycle.
func (p *pass) reportsCause(cause project.Topic) bool {
	var name string
	switch cause {
	case project.ExtraMembers:
		name = "invalid-extra"
	case project.TablePlacement:
		name = "misplaced-table"
	default:
		return false
	}
	return slices.ContainsFunc(p.allRules, func(rule *Rule) bool { return rule.Name == name && p.options.runs(rule) })
}

func (p *pass) reportObjection(objection project.Objection) {
	f := Finding{
		Dependency: objection.Dependency,
		Message:    objection.Message,
		Help:       objection.Help,
		Witness:    objection.Witness,
		Fix:        fixFrom(objection.Remedy),
	}
	f.Severity = severityOf(objection.Weight)
	if objection.AtInLock != nil {
		f.Location = p.locateInLock(*objection.AtInLock)
		f.Related = p.related(objection.At, "the project that it is for")
	}
	for _, remark := range objection.Related {
		if remark.IsInLock {
			f.Related = append(f.Related, Related{Location: p.locateInLock(remark.At), Message: remark.Message})
		} else {
			f.Related = append(f.Related, p.relatedIn(remark.In, remark.At, remark.Message)...)
		}
	}
	p.reportUnlessEcho(objection.At, objection.EchoOf, f)
}

// severityOf is zero for the usual weight.
func severityOf(weight project.Weight) Severity {
	return [...]Severity{project.Harmless: Note, project.Mild: Warning, project.Fatal: Error}[weight]
}

// reportUnlessEcho leaves a finding to the manifest at original, if that is linted in the same run.
func (p *pass) reportUnlessEcho(at manifest.Span, original string, f Finding) {
	if !p.reportsEchoes && p.linter.loader.Run.Has(original) {
		p.directives.Silence(p.rule.Name, p.locate(at).Line) // a comment is still needed when this file is linted alone
		return
	}
	p.report(at, nil, f)
}

// severityFor returns the level for rejected entries: an error, unless the release of the package
// manager that the project uses accepts one of them. A nil entry stands for a check that older releases lack.
func (p *pass) severityFor(entries ...*manifest.Entry) Severity {
	for _, e := range entries {
		if p.ManagerFor(e).Excuses(p.Project, e) {
			return Warning
		}
	}
	return Error
}

func (p *pass) locate(at manifest.Span) Location {
	if p.lines == nil {
		p.lines = tomltree.NewLines(p.Source)
	}
	return locationIn(p.Path, p.lines, at)
}

// locateInLock takes a place in the lock file, whether or not that can be read.
func (p *pass) locateInLock(at manifest.Span) Location {
	if p.LockError != nil {
		return locationIn(p.LockPath(), tomltree.NewLines(p.LockError.Source), at)
	}
	if p.lockLines == nil {
		p.lockLines = tomltree.NewLines(p.Lock.Source)
	}
	return locationIn(p.LockPath(), p.lockLines, at)
}

func locationIn(file string, lines *tomltree.Lines, at manifest.Span) Location {
	l := Location{File: file, Span: at}
	l.Line, l.Column = lines.Position(at.Start)
	l.EndLine, l.EndColumn = lines.Position(at.End)
	return l
}

// related returns one related place in this manifest.
func (p *pass) related(at manifest.Span, message string) []Related {
	return []Related{{Location: p.locate(at), Message: message}}
}

// relatedIn returns one related place in a manifest. Nil stands for this one.
func (p *pass) relatedIn(m *manifest.Manifest, at manifest.Span, message string) []Related {
	if m == nil {
		return p.related(at, message)
	}
	return []Related{{Location: locationIn(m.Path, tomltree.NewLines(m.Source), at), Message: message}}
}
