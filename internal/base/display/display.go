// Package display keeps text from a manifest from acting on whatever displays it.
package display

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// unsafe reports whether r moves the cursor, reorders text or cannot be encoded everywhere.
func unsafe(r rune) bool {
	return r < ' ' || 0x7f <= r && r <= 0x9f || 0x2028 <= r && r <= 0x202e || 0x2066 <= r && r <= 0x2069 ||
		r == 0x200e || r == 0x200f || r == 0xfeff || r == 0xfffe || r == 0xffff
}

func isPlainASCII(text string) bool {
	for i := range len(text) {
		if text[i]-' ' > '~'-' ' {
			return false
		}
	}
	return true
}

// Line returns text on one line, with control characters and bad bytes as escapes.
func Line(text string) string {
	if isPlainASCII(text) {
		return text
	}
	var line strings.Builder
	for i, r := range text {
		switch _, size := utf8.DecodeRuneInString(text[i:]); {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&line, `\x%02x`, text[i])
		case r == '\n':
			line.WriteString(`\n`)
		case unsafe(r):
			fmt.Fprintf(&line, `\u%04x`, r)
		default:
			line.WriteRune(r)
		}
	}
	return line.String()
}

// Width estimates how many cells of a terminal a [Line] fills.
func Width(line string) int {
	if isPlainASCII(line) {
		return len(line)
	}
	width := 0
	for _, r := range line {
		switch {
		case unicode.In(r, unicode.Mn, unicode.Cf):
		case unicode.In(r, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana), 0x1f300 <= r && r <= 0x1faff, 0xff01 <= r && r <= 0xff60:
			width += 2
		default:
			width++
		}
	}
	return width
}

// Markdown returns text as a [Line] that stays plain text in Markdown, also in a table, and mentions nobody.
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

// Code returns text as a code span for a cell of a Markdown table.
func Code(text string) string {
	if strings.ContainsAny(text, "`\\") {
		return Markdown(text)
	}
	return "`" + strings.ReplaceAll(Line(text), "|", `\|`) + "`"
}

// JSON writes a value with indentation, and with every control character as an escape.
func JSON[T any](w io.Writer, value T) error {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	for rest := buffer.Bytes(); ; {
		i := bytes.IndexFunc(rest, func(r rune) bool { return r >= 0x7f && unsafe(r) })
		if i < 0 {
			_, err := w.Write(rest)
			return err
		}
		r, size := utf8.DecodeRune(rest[i:])
		fmt.Fprintf(w, `%s\u%04x`, rest[:i], r)
		rest = rest[i+size:]
	}
}
