package rules

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/impact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// mostStepsAhead bounds how many of the fixer's passes are played through.
const mostStepsAhead = 3

// withholdBlocked takes the fixes that are harmless by themselves. It applies those that the fixer
// would apply first, and withholds each of the others whose finding is then left without a fix.
func (g *guard) withholdBlocked(fixes []impact.Fix) {
	if g.stepsAhead == mostStepsAhead || !mayInterfere(fixes) || !g.budget.Covers(g.trialCost) {
		return
	}
	batch, _ := impact.NextBatch(fixes)
	for len(batch) > 1 && len(g.harmedBy(batch)) > 0 {
		if !g.budget.Covers(g.trialCost) {
			return
		}
		batch = impact.BetterHalf(batch)
	}
	if len(batch) == len(fixes) {
		return
	}
	m, err := manifest.Parse(g.Path, []byte(impact.Apply(g.Source, batch)))
	if err != nil {
		return
	}
	opened, _ := g.linter.loader.Open(m)
	next := newPass(g.linter, opened, g.allRules)
	next.options = g.options
	next.stepsAhead = g.stepsAhead + 1
	next.budget = g.budget
	g.budget.Spend(g.trialCost)
	next.lint()
	if !g.budget.Covers(g.trialCost) { // a finding may then lack its fix only because that was not tried
		return
	}

	before, after := countUnfixable(g.findings), countUnfixable(next.findings)
	for _, fix := range fixes {
		isApplied := slices.ContainsFunc(batch, func(first impact.Fix) bool { return first.Index == fix.Index })
		if key := keyOf(g.findings[fix.Index]); !isApplied && after[key] > before[key] {
			after[key]--
			g.withhold(fix.Index, true)
		}
	}
}

// mayInterfere reports whether two of the fixes are about one package, or one of several is about none.
func mayInterfere(fixes []impact.Fix) bool {
	packages := map[string]bool{}
	for _, fix := range fixes {
		packages[fix.Package] = true
	}
	return len(packages) < len(fixes) || packages[""] && len(fixes) > 1
}

func countUnfixable(findings []Finding) map[errorKey]int {
	counts := map[errorKey]int{}
	for _, f := range findings {
		if f.Fix == nil {
			counts[keyOf(f)]++
		}
	}
	return counts
}
