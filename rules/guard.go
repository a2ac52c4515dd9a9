package rules

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/impact"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Each trial reads the whole manifest again, so their number falls as its size grows.
const (
	mostTrials, fewestTrials = 200, 4
	trialBytes               = 8 << 20
)

// guard tries unsafe fixes before they are offered.
type guard struct {
	*pass
	trialsLeft int
	passed     map[int]bool
	// knownErrors is computed on first use.
	knownErrors map[errorKey]int
}

// withholdHarmfulFixes removes each unsafe fix that would change more than its finding
// names, or add an error. One that there is no time to try is withheld too.
func (p *pass) withholdHarmfulFixes() {
	var unsafe []impact.Fix
	for i, f := range p.findings {
		if f.Fix != nil && !f.Fix.Safe {
			unsafe = append(unsafe, impact.FixOf(i, f.Dependency, f.Fix.Edits, p.traitsOf(f)))
		}
	}
	if unsafe == nil {
		return
	}
	g := guard{pass: p, passed: map[int]bool{}}
	hasSafeFix := func(f Finding) bool { return f.Fix != nil && f.Fix.Safe }
	if !impact.DefersUnsafe(p.linter) || !slices.ContainsFunc(p.findings, hasSafeFix) {
		g.trialsLeft = min(max(trialBytes/(len(p.Source)+1), fewestTrials), mostTrials)
	}
	for rest := unsafe; len(rest) > 0 && g.trialsLeft > 0; {
		var batch []impact.Fix
		batch, rest = impact.NextBatch(rest)
		g.try(batch)
	}
	for _, fix := range unsafe {
		if !g.passed[fix.Index] {
			p.withhold(fix.Index, g.trialsLeft > 0)
		}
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

// try notes the fixes of a batch that are harmless. After a failure, it tries the suspects apart from the others.
func (g *guard) try(batch []impact.Fix) {
	if len(batch) == 0 || g.trialsLeft == 0 {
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
	text := impact.Apply(g.Source, batch)
	m, err := manifest.Parse(g.Path, []byte(text))
	if err != nil || text == g.Source || tomltree.DocumentOf(m).Invalid != nil {
		return map[string]bool{"": true}
	}
	after, _ := g.linter.loader.Open(m) // an unreadable lock file was as unreadable before
	harmed := impact.Harmed(g.Project, after, batch)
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
	return harmed
}

// errorKey pairs errors by rule and package, because a fix may change their wording.
type errorKey struct{ rule, pkg string }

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
			counts[errorKey{rule: f.Rule, pkg: pkgname.Normalize(f.Dependency)}]++
		}
	}
	return counts
}
