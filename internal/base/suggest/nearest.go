// Package suggest finds the intended spelling of a mistyped name or character.
package suggest

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

// Nearest returns the candidate that word is most likely a typo of, or "" if none is close.
// It tolerates one edit for every three bytes of word, but at least one and at most three.
// The dashes of a flag do not count, and a word of one or two letters has none to replace.
func Nearest(word string, candidates []string) string {
	maxDistance := min(max(len(strings.TrimLeft(word, "-"))/3, 1), 3)
	return closest(word, candidates, maxDistance)
}

// IsTypo takes a word and its [Nearest] name, and reports whether the word can hardly be a name of its own.
// Names of one family differ in a digit, a replaced letter or a prefix: cu118 and cu121, cpu and gpu, redis and
// aredis. That leaves a swap of two letters, and one that is added or left out after the first.
func IsTypo(word, meant string) bool {
	word, meant = pkgname.Normalize(word), pkgname.Normalize(meant)
	switch {
	case word == "" || meant == "" || len(meant) > maxLength || len(word) > maxLength:
		return false
	case distance(word, meant) > 1 || digitsIn(word) != digitsIn(meant):
		return false
	case len(word) != len(meant):
		return word[0] == meant[0]
	}
	return haveSameLetters(word, meant)
}

func haveSameLetters(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values([]byte(a))), slices.Sorted(slices.Values([]byte(b))))
}

// isOtherShortName reports whether two normalized names are too short for a different letter to be a slip.
func isOtherShortName(a, b string) bool {
	const longest = 2
	a, b = strings.TrimLeft(a, "-"), strings.TrimLeft(b, "-")
	return len(a) <= longest && len(b) <= len(a) && !haveSameLetters(a, b)
}

func digitsIn(name string) string {
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsDigit(r) }), ".")
}

// DidYouMean returns a suffix for a message that suggests the [Nearest] candidate, or "".
func DidYouMean(word string, candidates []string) string {
	if nearest := Nearest(word, candidates); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

// These limit the cost of one suggestion, because a manifest can need thousands.
const (
	maxLength     = 64
	maxCandidates = 200
)

// closest returns the first of the most similar candidates, other than word itself.
// It compares normalized names, so case and separators do not count as edits.
func closest(word string, candidates []string, maxDistance int) string {
	if len(word) > maxLength {
		return ""
	}
	best := ""
	normalized := pkgname.Normalize(word)
	for _, candidate := range candidates[:min(len(candidates), maxCandidates)] {
		lengthDifference := max(len(candidate)-len(word), len(word)-len(candidate))
		if candidate == word || len(candidate) > maxLength || lengthDifference > maxDistance {
			continue
		}
		other := pkgname.Normalize(candidate)
		if d := distance(normalized, other); d <= maxDistance && !isOtherShortName(normalized, other) {
			best = candidate
			maxDistance = d - 1 // a later candidate must be strictly better
		}
	}
	return best
}

// distance counts the insertions, deletions, substitutions and swaps of adjacent bytes
// that turn a into b (the optimal string alignment distance). b must not exceed maxLength.
func distance(a, b string) int {
	// A cell depends only on its own row and the two above, so three rows are reused in turn.
	var rows [3][maxLength + 1]uint8
	for i := range len(a) + 1 {
		row := &rows[i%3]
		above := &rows[(i+2)%3]
		twoAbove := &rows[(i+1)%3]
		for j := range len(b) + 1 {
			switch {
			case i == 0 || j == 0:
				row[j] = uint8(i + j)
			case a[i-1] == b[j-1]:
				row[j] = above[j-1]
			case endsInSwap(a[:i], b[:j]):
				row[j] = 1 + min(twoAbove[j-2], above[j], row[j-1])
			default:
				row[j] = 1 + min(above[j-1], above[j], row[j-1])
			}
		}
	}
	return int(rows[len(a)%3][len(b)])
}

// endsInSwap reports whether a and b end in the same two bytes in opposite order.
func endsInSwap(a, b string) bool {
	if len(a) < 2 || len(b) < 2 {
		return false
	}
	return a[len(a)-1] == b[len(b)-2] && a[len(a)-2] == b[len(b)-1]
}
