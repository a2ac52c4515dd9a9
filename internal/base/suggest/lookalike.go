package suggest

import (
	"fmt"
	"strings"
)

// Lookalike recognizes a character that word processors and web pages substitute
// for ASCII. It returns a description of the character and its ASCII equivalent.
func Lookalike(r rune) (name, plain string, ok bool) {
	switch r {
	case '“', '”', '„':
		return fmt.Sprintf("a curly quote (%c)", r), `"`, true
	case '‘', '’':
		return fmt.Sprintf("a curly quote (%c)", r), "'", true
	case '\u00a0', '\u202f', '\u2007':
		return fmt.Sprintf("a no-break space (%U)", r), " ", true
	case '\u2002', '\u2003', '\u2009', '\u3000':
		return fmt.Sprintf("a typographic space (%U)", r), " ", true
	case '\u200b', '\u200c', '\u200d', '\u200e', '\u200f', '\u2060', '\u00ad':
		return fmt.Sprintf("an invisible character (%U)", r), "", true
	case '\ufeff':
		return "a byte-order mark (U+FEFF)", "", true
	case '–', '—', '−', '\u2011':
		return fmt.Sprintf("a typographic dash (%c)", r), "-", true
	}
	if plain := plainSymbol(r); plain != "" {
		return fmt.Sprintf("the character %c", r), plain, true
	}
	return "", "", false
}

// plainSymbol returns the ASCII form of a mathematical or full-width symbol, or "".
func plainSymbol(r rune) string {
	switch r {
	case '≥':
		return ">="
	case '≤':
		return "<="
	case '≠':
		return "!="
	case 'ˆ':
		return "^"
	case '∼':
		return "~"
	case '，':
		return ","
	case '＝':
		return "="
	}
	return ""
}

// Retype returns the help text for replacing a [Lookalike] with plain.
func Retype(plain string) string {
	switch plain {
	case "":
		return "delete it"
	case " ":
		return "replace it with an ordinary space"
	}
	return "replace it with " + plain
}

// Plain replaces every [Lookalike] in text with its ASCII equivalent.
func Plain(text string) string {
	var result strings.Builder
	for _, r := range text {
		if _, plain, ok := Lookalike(r); ok {
			result.WriteString(plain)
		} else {
			result.WriteRune(r)
		}
	}
	return result.String()
}
