package fixer

import (
	"math/rand/v2"
	"testing"
)

// longestCommon is the textbook method, in quadratic time.
func longestCommon(a, b []string) int {
	above := make([]int, len(b)+1)
	for _, line := range a {
		row := make([]int, len(b)+1)
		for j, other := range b {
			row[j+1] = max(row[j], above[j+1])
			if line == other {
				row[j+1] = above[j] + 1
			}
		}
		above = row
	}
	return above[len(b)]
}

func TestCommonLinesAreEqualInOrderAndAsManyAsPossible(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2))
	randomLines := func() []string {
		lines, kinds := make([]string, dice.IntN(1+dice.IntN(40))), 1+dice.IntN(8)
		for i := range lines {
			lines[i] = string(rune('a' + dice.IntN(kinds)))
		}
		return lines
	}
	for range 50_000 {
		before, after := randomLines(), randomLines()
		common := commonLines(before, after)
		previous := linePair{before: -1, after: -1}
		for _, pair := range common {
			if pair.before <= previous.before || pair.after <= previous.after || before[pair.before] != after[pair.after] {
				t.Fatalf("%v and %v: %v are not equal lines in order", before, after, common)
			}
			previous = pair
		}
		if want := longestCommon(before, after); len(common) != want {
			t.Fatalf("%v and %v: got %v, want %d lines", before, after, common, want)
		}
	}
}
