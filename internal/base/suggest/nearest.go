// Package suggest finds what a mistyped name or character was meant to be.
package suggest

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

// Nearest returns the candidate that word is most likely a slip for, or "" if none is close.
func Nearest(word string, candidates []string) string {
	return closest(word, candidates, min(max(len(word)/3, 1), 3))
}

// Closest returns the candidate that is most like word, however far that is.
func Closest(word string, candidates []string) string {
	return closest(word, candidates, len(word)+maxLength)
}

// DidYouMean returns a clause that suggests the [Nearest] candidate, or "".
func DidYouMean(word string, candidates []string) string {
	if nearest := Nearest(word, candidates); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

// These bound the cost of a suggestion, of which one manifest can ask for very many.
const (
	maxLength     = 64
	maxCandidates = 200
)

func closest(word string, candidates []string, limit int) string {
	if len(word) > maxLength {
		return ""
	}
	best := ""
	folded := pkgname.Normalize(word)
	for _, candidate := range candidates[:min(len(candidates), maxCandidates)] {
		if len(candidate) > maxLength || len(candidate)-len(word) > limit || len(word)-len(candidate) > limit {
			continue
		}
		if d := distance(folded, pkgname.Normalize(candidate)); d <= limit && candidate != word {
			best, limit = candidate, d-1
		}
	}
	return best
}

// distance counts the insertions, deletions, replacements and swaps of neighbours between a and b.
func distance(a, b string) int {
	var rows [3][maxLength + 1]uint8
	for i := range len(a) + 1 {
		row, above, twoAbove := &rows[i%3], &rows[(i+2)%3], &rows[(i+1)%3]
		for j := range len(b) + 1 {
			switch {
			case i == 0 || j == 0:
				row[j] = uint8(i + j)
			case a[i-1] == b[j-1]:
				row[j] = above[j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				row[j] = 1 + min(twoAbove[j-2], above[j], row[j-1])
			default:
				row[j] = 1 + min(above[j-1], above[j], row[j-1])
			}
		}
	}
	return int(rows[len(a)%3][len(b)])
}
