package fixer

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/baseline"
	"github.com/pylint-deps/pylint-deps/internal/model/impact"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// maxPasses stops fixes that keep colliding with each other.
const maxPasses = 40

// readingsPerPass is about how often a pass of unsafe fixes reads the manifest, apart from the linter's trials.
const readingsPerPass = 4

// draft is a manifest that is being fixed in memory.
type draft struct {
	options Options
	loader  *project.Loader
	linter  *rules.Linter
	proof   proof
	// budget is shared with the linter, which offers no unsafe fix once it is spent.
	budget impact.Budget

	// text is the current content, and manifest is the result of parsing it.
	text     string
	manifest *manifest.Manifest
	fixed    []rules.Finding
	// unsafeLeft is as in [Result].
	unsafeLeft int
	// rejected holds the findings whose unsafe fix did harm in the current text, so that it is not tried again.
	rejected map[findingKey]bool
}

// findingKey identifies a finding across passes, in which its position changes.
type findingKey struct{ rule, dependency, message string }

func keyOf(f rules.Finding) findingKey {
	return findingKey{rule: f.Rule, dependency: f.Dependency, message: f.Message}
}

// applyAll lints and fixes in passes, because one fix can reveal or resolve other findings.
func (d *draft) applyAll() error {
	for range maxPasses {
		findings, err := d.linter.Lint(d.manifest, d.options.Rules)
		if err != nil {
			return err
		}
		isUnfixable := func(f rules.Finding) bool { return f.Fix == nil || d.rejected[keyOf(f)] }
		fixable := slices.DeleteFunc(findings, isUnfixable)
		if len(fixable) == 0 {
			return nil
		}
		batch := nextBatch(fixable)
		if !batch[0].Fix.Safe && !d.options.Unsafe {
			d.unsafeLeft = len(fixable)
			return nil
		}
		if err := d.apply(batch); err != nil {
			return err
		}
	}
	return nil
}

// apply takes fixes that are either all safe or all unsafe.
func (d *draft) apply(batch []rules.Finding) error {
	if batch[0].Fix.Safe {
		return d.applySafe(batch)
	}
	d.applyUnsafe(batch)
	return nil
}

// applySafe fails if the fixes change the meaning, which would be a bug in a rule.
func (d *draft) applySafe(batch []rules.Finding) error {
	text := d.textWith(batch)
	next, err := manifest.Parse(d.manifest.Path, []byte(text))
	if err != nil {
		return err
	}
	before, after, err := tomlOf(d.manifest, next)
	if err != nil {
		return err
	}
	if err := d.proof.proveSame(before, after); err != nil {
		return err
	}
	d.accept(batch, text, next)
	return nil
}

// applyUnsafe checks the fixes once more, because the linter may have tried them in other combinations.
// It keeps halving a harmful batch, and leaves the rest to later passes. A single fix that still fails is rejected.
func (d *draft) applyUnsafe(batch []rules.Finding) {
	knownErrors := baseline.Errors(d.linter, d.manifest)
	for !d.tryUnsafe(batch, knownErrors) {
		if len(batch) == 1 {
			d.rejected[keyOf(batch[0])] = true
			return
		}
		batch = findingsOf(impact.BetterHalf(fixesOf(batch)), batch)
	}
}

// tryUnsafe applies the batch unless it has no effect, does harm or adds an error. It reports whether it did.
func (d *draft) tryUnsafe(batch, knownErrors []rules.Finding) bool {
	text := d.textWith(batch)
	if text == d.text {
		return false
	}
	next, err := parseTwice(d.manifest, text)
	if err != nil {
		return false
	}
	// The lock file could be read at the start.
	before, _ := d.loader.Open(d.manifest)
	after, _ := d.loader.Open(next)
	d.budget.Spend(readingsPerPass * impact.CostOf(before))
	if len(impact.Harmed(before, after, fixesOf(batch))) > 0 {
		return false
	}
	if added := baseline.AddedErrors(knownErrors, baseline.Errors(d.linter, next)); added != nil {
		return false
	}
	d.accept(batch, text, next)
	return true
}

func (d *draft) textWith(batch []rules.Finding) string { return impact.Apply(d.text, fixesOf(batch)) }

func (d *draft) accept(batch []rules.Finding, text string, parsed *manifest.Manifest) {
	d.fixed = append(d.fixed, batch...)
	d.text = text
	d.manifest = parsed
	clear(d.rejected)
}
