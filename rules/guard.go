package rules

import (
	"cmp"
	"maps"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/impact"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

const (
	// mostTrials is for one pass. Each reads the whole manifest again, so a large one runs out of its budget first.
	mostTrials = 200
	// mostUsers bounds the projects that depend on the manifest, because a trial reads those too.
	mostUsers = 20
)

// guard tries unsafe fixes before they are offered.
type guard struct {
	*pass
	trialsLeft int
	trialCost  int
	passed     map[int]bool
	// knownErrors is computed on first use.
	knownErrors map[errorKey]int
	// users are the other manifests that depend on this one by path, and usersErrors what they have without a fix.
	users       []project.User
	usersErrors map[errorKey]int
}

// withholdHarmfulFixes removes each unsafe fix that would change more than its finding
// names, or add an error. One that there is no time to try is withheld too.
func (p *pass) withholdHarmfulFixes() {
	var unsafe []impact.Fix
	for i, f := range p.findings {
		if f.Fix != nil && !f.Fix.Safe {
			fix := impact.FixOf(i, f.Dependency, f.Fix.Edits, p.traitsOf(f))
			fix.IsForError = f.Severity == Error
			unsafe = append(unsafe, fix)
		}
	}
	if unsafe == nil {
		return
	}
	g := guard{pass: p, passed: map[int]bool{}, users: p.linter.loader.Run.UsersOf(p.Project)}
	hasSafeFix := func(f Finding) bool { return f.Fix != nil && f.Fix.Safe }
	isDeferred := impact.DefersUnsafe(p.linter) && slices.ContainsFunc(p.findings, hasSafeFix)
	if !isDeferred && len(g.users) <= mostUsers {
		g.trialsLeft = mostTrials
	}
	g.trialCost = impact.CostOf(p.Project)
	p.budget = cmp.Or(p.budget, impact.BudgetOf(p.linter))
	for rest := unsafe; len(rest) > 0 && g.canTry(); {
		var batch []impact.Fix
		batch, rest = impact.NextBatch(rest)
		g.try(batch)
	}
	for _, fix := range unsafe {
		if !g.passed[fix.Index] {
			p.withhold(fix.Index, g.canTry())
		}
	}
	// The fixer finds that out by itself, because it lints again after each batch.
	if !impact.DefersUnsafe(p.linter) {
		g.withholdBlocked(slices.DeleteFunc(unsafe, func(fix impact.Fix) bool { return !g.passed[fix.Index] }))
	}
}

// helpWithFix lets the description of a finding's fix replace its general help, unless the fix is withheld.
func (p *pass) helpWithFix(f *Finding) {
	if f.Fix == nil {
		return
	}
	if p.generalHelp == nil {
		p.generalHelp = map[*Fix]string{}
	}
	p.generalHelp[f.Fix] = f.Help
	f.Help = f.Fix.Description
}

// withhold takes the fix from a finding. If it was found harmful, the help must not recommend it as it stands.
func (p *pass) withhold(index int, isHarmful bool) {
	f := &p.findings[index]
	if help, ok := p.generalHelp[f.Fix]; ok {
		f.Help = redact.Text(help)
	} else if isHarmful && f.Help == f.Fix.Description {
		f.Help += "; this is left to you, because it would affect other entries too"
	}
	f.Fix = nil
}

func (g *guard) canTry() bool { return g.trialsLeft > 0 && g.budget.Covers(g.trialCost) }

// try notes the fixes of a batch that are harmless. After a failure, it tries the suspects apart from the others.
func (g *guard) try(batch []impact.Fix) {
	if len(batch) == 0 || !g.canTry() {
		return
	}
	g.trialsLeft--
	harmed := g.harmedBy(batch)
	if len(harmed) == 0 {
		for _, fix := range batch {
			g.passed[fix.Index] = true
		}
		return
	}
	if len(batch) == 1 {
		return
	}
	var suspects, others []impact.Fix
	for _, fix := range batch {
		if harmed[fix.Package] {
			suspects = append(suspects, fix)
		} else {
			others = append(others, fix)
		}
	}
	if suspects == nil || others == nil {
		others, suspects = batch[:len(batch)/2], batch[len(batch)/2:]
	}
	g.try(others)
	g.try(suspects)
}

// harmedBy returns the packages that a batch harms. The name "" stands for the manifest as a whole.
func (g *guard) harmedBy(batch []impact.Fix) map[string]bool {
	g.budget.Spend(g.trialCost)
	text := impact.Apply(g.Source, batch)
	m, err := manifest.Parse(g.Path, []byte(text))
	if err != nil || text == g.Source || tomltree.DocumentOf(m).Invalid != nil {
		return map[string]bool{"": true}
	}
	after, _ := g.linter.loader.Open(m) // an unreadable lock file was as unreadable before
	harmed := impact.Harmed(g.Project, after, batch)
	for _, user := range g.users {
		maps.Copy(harmed, impact.LostWithin(g.Project, after, user.Needs))
	}
	if len(harmed) > 0 {
		return harmed
	}
	for key, count := range countErrors(newPass(g.linter, after, g.allRules)) {
		if g.knownErrors == nil {
			g.knownErrors = countErrors(newPass(g.linter, g.Project, g.allRules))
		}
		if count > g.knownErrors[key] {
			harmed[key.pkg] = true
		}
	}
	if len(harmed) == 0 && g.harmsUsers(text) {
		harmed[""] = true
	}
	return harmed
}

// harmsUsers reports whether a new text of the manifest adds an error to a project that depends on it.
func (g *guard) harmsUsers(text string) bool {
	for key, count := range g.countErrorsOfUsers(text) {
		if g.usersErrors == nil {
			g.usersErrors = g.countErrorsOfUsers(g.Source)
		}
		if count > g.usersErrors[key] {
			return true
		}
	}
	return false
}

func (g *guard) countErrorsOfUsers(text string) map[errorKey]int {
	counts := map[errorKey]int{}
	linter := NewLinter(fsys.Overlay(g.Files(), map[string]string{fsys.Absolute(g.Path): text}))
	for _, user := range g.users {
		data, _ := g.Files().ReadFile(user.Path, manifest.MaxSize) // it was read to find that it is a user
		if m, err := manifest.Parse(user.Path, data); err == nil {
			opened, _ := linter.loader.Open(m)
			maps.Copy(counts, countErrors(newPass(linter, opened, g.allRules)))
		}
	}
	return counts
}

// errorKey pairs findings by file, rule and package, because a fix may change their wording.
type errorKey struct{ file, rule, pkg string }

func keyOf(f Finding) errorKey {
	return errorKey{file: f.File, rule: f.Rule, pkg: pkgname.Normalize(f.Dependency)}
}

// countErrors counts what the package manager rejects, whatever the configuration says and wherever it is reported.
func countErrors(p *pass) map[errorKey]int {
	p.reportsEchoes = true
	for _, rule := range p.allRules {
		if rule.Severity == Error && !rule.Policy && !trait.Of(rule).JudgesLock {
			p.run(rule)
		}
	}
	counts := map[errorKey]int{}
	for _, f := range p.findings {
		if f.Severity == Error {
			counts[keyOf(f)]++
		}
	}
	return counts
}
