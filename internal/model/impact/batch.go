// Package impact decides which fixes can be applied together, and whether unsafe ones do more than their findings say.
package impact

import (
	"cmp"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// Fix is what this package needs to know about the fix of a finding.
type Fix struct {
	// Index identifies the finding to the caller.
	Index int
	// Package is the normalized name that the finding is about, or "".
	Package   string
	Edits     []tomltree.Edit
	Stage     trait.Stage
	MayChange trait.Changes
	// IsForError gives the fix precedence over one that it cannot be applied with.
	IsForError bool
}

// FixOf describes the unsafe fix of a finding about a dependency, by a rule with these traits.
func FixOf(index int, dependency string, edits []tomltree.Edit, rule trait.Set) Fix {
	return Fix{
		Index:     index,
		Package:   pkgname.Normalize(dependency),
		Edits:     edits,
		Stage:     rule.FixStage,
		MayChange: rule.FixMayChange,
	}
}

// NextBatch returns, in file order, the fixes of the earliest stage that can be applied together, and the others.
func NextBatch(fixes []Fix) (batch, rest []Fix) {
	fixes = slices.Clone(fixes)
	slices.SortStableFunc(fixes, func(a, b Fix) int {
		return cmp.Or(cmp.Compare(a.Stage, b.Stage), tomltree.Reach(a.Edits).Start-tomltree.Reach(b.Edits).Start)
	})
	var previous tomltree.Span
	// Two rearrangements of one package can undo each other even if their edits do not overlap.
	rearranged := map[string]bool{}
	for _, fix := range fixes {
		span := tomltree.Reach(fix.Edits)
		// Two insertions at the same offset collide too, because their order is undefined.
		overlaps := len(batch) > 0 && (span.Start < previous.End || span.Start == previous.Start)
		if fix.Stage != fixes[0].Stage || overlaps || rearranged[fix.Package] {
			rest = append(rest, fix)
			continue
		}
		batch = append(batch, fix)
		previous = span
		if fix.Stage.Rearranges() {
			rearranged[fix.Package] = true
		}
	}
	return batch, rest
}

// BetterHalf returns the half of a harmful batch to try next: the fixes of errors, and then the earlier ones.
func BetterHalf(batch []Fix) []Fix {
	var forErrors, others []Fix
	for _, fix := range batch {
		if fix.IsForError {
			forErrors = append(forErrors, fix)
		} else {
			others = append(others, fix)
		}
	}
	return append(forErrors, others...)[:len(batch)/2]
}

// Apply returns a text with the edits of a batch.
func Apply(text string, batch []Fix) string {
	var edits []tomltree.Edit
	for _, fix := range batch {
		edits = append(edits, fix.Edits...)
	}
	return tomltree.Apply(text, edits)
}

// Handle lets the fixer tell a linter that embeds it that it lints the passes of one run. The linter then
// leaves out unsafe fixes while there are safe ones, which come first, and has one budget for all passes.
type Handle struct{ budget *Budget }

func (h *Handle) handle() *Handle { return h }

type holder interface{ handle() *Handle }

// DeferUnsafe sets that for a value that embeds a [Handle].
func DeferUnsafe(h holder, budget *Budget) { h.handle().budget = budget }

// DefersUnsafe reports whether [DeferUnsafe] was called.
func DefersUnsafe(h holder) bool { return h.handle().budget != nil }

// BudgetOf returns the budget that was given to [DeferUnsafe], or else a new one.
func BudgetOf(h holder) *Budget { return cmp.Or(h.handle().budget, &Budget{}) }
