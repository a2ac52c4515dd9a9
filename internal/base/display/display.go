// Package display formats output for terminals, Markdown and JSON. It escapes
// untrusted text, so that a manifest cannot inject control sequences or markup.
package display

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// needsEscape reports whether r moves the cursor, reorders text or is invalid in some output format.
func needsEscape(r rune) bool {
	switch {
	case unicode.IsControl(r):
		return true
	case r == '\u2028', r == '\u2029': // line and paragraph separators
		return true
	case r == '\u200e', r == '\u200f', '\u202a' <= r && r <= '\u202e', '\u2066' <= r && r <= '\u2069': // text direction
		return true
	}
	return r == '\ufeff' || r == '\ufffe' || r == '\uffff' // the byte-order mark, and noncharacters
}

func isPrintableASCII(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// Line returns text as a single line, with control characters and invalid UTF-8 escaped.
func Line(text string) string {
	if isPrintableASCII(text) {
		return text
	}
	var line strings.Builder
	for i, r := range text {
		_, size := utf8.DecodeRuneInString(text[i:])
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&line, `\x%02x`, text[i])
		case r == '\n':
			line.WriteString(`\n`)
		case needsEscape(r):
			fmt.Fprintf(&line, `\u%04x`, r)
		default:
			line.WriteRune(r)
		}
	}
	return line.String()
}

// Width returns how many terminal columns the result of [Line] occupies.
func Width(line string) int {
	if isPrintableASCII(line) {
		return len(line)
	}
	return uniseg.StringWidth(line)
}

// Markdown returns text as a [Line] that renders literally in Markdown,
// including in a table cell, and does not trigger an @-mention.
func Markdown(text string) string {
	var escaped strings.Builder
	for _, r := range Line(text) {
		switch {
		case r == '<':
			escaped.WriteString("&lt;")
		case r == '>':
			escaped.WriteString("&gt;")
		case r == '&':
			escaped.WriteString("&amp;")
		case r == '@':
			escaped.WriteString("@<!-- -->")
		case strings.ContainsRune("\\`*_[]|~#$", r):
			escaped.WriteString(`\` + string(r))
		default:
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

// Code returns text as a code span for a Markdown table cell. Backticks and
// backslashes cannot be escaped in a span, so it falls back to [Markdown] for those.
func Code(text string) string {
	if strings.ContainsAny(text, "`\\") {
		return Markdown(text)
	}
	return "`" + strings.ReplaceAll(Line(text), "|", `\|`) + "`"
}

// JSON writes value as indented JSON. It escapes the same characters as [Line].
func JSON[T any](w io.Writer, value T) error {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	// The encoder has escaped the characters below the space, except for its own newlines.
	stillUnescaped := func(r rune) bool { return r > '~' && needsEscape(r) }
	rest := buffer.Bytes()
	for {
		i := bytes.IndexFunc(rest, stillUnescaped)
		if i < 0 {
			_, err := w.Write(rest)
			return err
		}
		r, size := utf8.DecodeRune(rest[i:])
		fmt.Fprintf(w, `%s\u%04x`, rest[:i], r)
		rest = rest[i+size:]
	}
}
