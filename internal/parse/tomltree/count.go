package tomltree

import (
	"fmt"
	"strings"
)

// maxValues limits the values of a manifest, because each takes some 200 bytes of memory however short it is.
const maxValues = 500_000

// ParseManifest is [Parse] with a limit on the number of values.
func ParseManifest(data []byte) *Document {
	if fault := checkCount(stringOver(data)); fault != nil {
		return &Document{Source: stringOver(data), Invalid: fault}
	}
	return Parse(data)
}

// checkCount estimates the number of values from the punctuation that each needs.
// It cannot wait for the parser, which holds a whole array in memory before it returns any of it.
func checkCount(text string) *Fault {
	if len(text) <= maxValues {
		return nil
	}
	count := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '#':
			comment, _, _ := strings.Cut(text[i:], "\n")
			i += len(comment)
		case '"', '\'':
			i += stringLength(text[i:]) - 1
		case ',', '=', '[', '.':
			count++
		}
		if count > maxValues {
			return &Fault{
				Span:    Span{Start: i, End: i + 1},
				Message: fmt.Sprintf("it has more than the limit of about %d values", maxValues),
				TooDeep: true,
			}
		}
	}
	return nil
}

// stringLength measures the string that a text starts with, including its quotes.
func stringLength(text string) int {
	quote := text[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(text, triple) {
		quote = triple
	}
	for i := len(quote); i < len(text); i++ {
		switch {
		case text[i] == '\\' && quote[0] == '"':
			i++
		case strings.HasPrefix(text[i:], quote):
			// A multi-line string can end in quotes of its own.
			return len(text) - len(strings.TrimLeft(text[i:], quote))
		}
	}
	return len(text)
}
