package fixer

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// nextBatch chooses the fixes for one pass: those of the earliest stage that do not collide.
// It reuses the slice, which must not be empty.
func nextBatch(fixable []rules.Finding) []rules.Finding {
	earliest := stageOf(fixable[0])
	for _, f := range fixable {
		earliest = min(earliest, stageOf(f))
	}
	inStage := slices.DeleteFunc(fixable, func(f rules.Finding) bool { return stageOf(f) != earliest })
	return withoutCollisions(inStage, earliest)
}

// stageOf says when the fix of a finding is applied.
func stageOf(f rules.Finding) trait.Stage {
	if f.Fix.Safe {
		return trait.SafeStage
	}
	rule, _ := rules.Lookup(f.Rule) // an unknown rule gets the default stage
	return trait.Of(rule).FixStage
}

// withoutCollisions keeps, in file order, the fixes that can be applied together. The others wait for the next pass.
func withoutCollisions(findings []rules.Finding, stage trait.Stage) []rules.Finding {
	slices.SortStableFunc(findings, func(a, b rules.Finding) int { return spanOfFix(a).Start - spanOfFix(b).Start })
	kept := findings[:0]
	var previous manifest.Span
	// Two rearrangements of one package can undo each other even if their edits do not overlap.
	rearranged := map[string]bool{}
	for _, f := range findings {
		span := spanOfFix(f)
		name := pkgname.Normalize(f.Dependency)
		// Two insertions at the same offset collide too, because their order is undefined.
		overlaps := len(kept) > 0 && (span.Start < previous.End || span.Start == previous.Start)
		if overlaps || rearranged[name] {
			continue
		}
		kept = append(kept, f)
		previous = span
		if stage.Rearranges() {
			rearranged[name] = true
		}
	}
	return kept
}

func spanOfFix(f rules.Finding) manifest.Span { return tomltree.Reach(f.Fix.Edits) }
