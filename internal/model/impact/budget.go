package impact

import "github.com/pylint-deps/pylint-deps/internal/model/project"

// Work is counted in entries that are read, so that a result is the same on every machine.
const (
	totalWork = 100_000
	// bytesPerEntry is how much other text takes as long as an entry.
	bytesPerEntry = 100
	// pairsPerEntry is how many pairs of entries for one package take as long to compare.
	pairsPerEntry = 10
)

// Budget bounds the work on the unsafe fixes of one manifest. The zero value is a full budget.
type Budget struct{ spent int }

// CostOf returns the work of reading and checking a project once.
func CostOf(p *project.Project) int {
	cost := 1 + len(p.Source)/bytesPerEntry
	counts := map[string]int{}
	for e := range p.Entries() {
		counts[e.Package]++
		cost += 1 + counts[e.Package]/pairsPerEntry
	}
	return cost
}

// Covers reports whether there is enough left for some work.
func (b *Budget) Covers(cost int) bool { return b.spent+cost <= totalWork }

// Spend counts work, even beyond what is left.
func (b *Budget) Spend(cost int) { b.spent += cost }
