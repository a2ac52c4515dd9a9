package fixer

import (
	"github.com/pylint-deps/pylint-deps/internal/model/impact"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/rules"
)

// fixesOf describes the fixes of findings, each of which has one.
func fixesOf(findings []rules.Finding) []impact.Fix {
	fixes := make([]impact.Fix, len(findings))
	for i, f := range findings {
		rule, _ := rules.Lookup(f.Rule) // an unknown rule gets the default traits
		fixes[i] = impact.FixOf(i, f.Dependency, f.Fix.Edits, trait.Of(rule))
		fixes[i].IsForError = f.Severity == rules.Error
		if f.Fix.Safe {
			fixes[i].Stage = trait.SafeStage
		}
	}
	return fixes
}

// nextBatch chooses the findings to fix in one pass. The others wait for the next.
func nextBatch(fixable []rules.Finding) []rules.Finding {
	fixes, _ := impact.NextBatch(fixesOf(fixable))
	return findingsOf(fixes, fixable)
}

// findingsOf takes some of the result of [fixesOf].
func findingsOf(fixes []impact.Fix, all []rules.Finding) []rules.Finding {
	batch := make([]rules.Finding, len(fixes))
	for i, fix := range fixes {
		batch[i] = all[fix.Index]
	}
	return batch
}
