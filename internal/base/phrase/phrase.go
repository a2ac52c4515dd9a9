// Package phrase formats lists and counts for messages.
package phrase

import (
	"fmt"
	"strconv"
	"strings"
)

// List joins words as in a sentence: "a, b or c". A long list is truncated.
func List(words []string, conjunction string) string {
	const maxListed = 16
	last := len(words) - 1
	switch {
	case len(words) < 2:
		return strings.Join(words, "")
	case last > maxListed: // "others" always stands for at least two words
		return strings.Join(words[:maxListed], ", ") + " " + conjunction + " others"
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

// Count formats a number with its noun: "1 file", "2 files", "2 fixes".
func Count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "x"):
		return fmt.Sprintf("%d %ses", n, noun)
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Quoted returns each word in quotes.
func Quoted(words []string) []string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = strconv.Quote(word)
	}
	return quoted
}
