// Package phrase writes lists and counts for messages.
package phrase

import (
	"fmt"
	"strings"
)

// List joins words as in a sentence: "a, b or c". A long list is cut short.
func List(words []string, conjunction string) string {
	const most = 16
	switch last := len(words) - 1; {
	case last < 1:
		return strings.Join(words, "")
	case last > most:
		return strings.Join(words[:most], ", ") + " " + conjunction + " others"
	default:
		return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
	}
}

// Count writes a number with its noun: "1 file", "2 files".
func Count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "x"):
		noun += "es"
	default:
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
