// Package pyspace knows what Python, and so pip and Poetry, takes for white space.
package pyspace

import (
	"strings"
	"unicode"
)

// Is reports whether r is white space to Python.
func Is(r rune) bool { return unicode.IsSpace(r) || IsSeparator(r) }

// IsSeparator reports whether r is one of the four ASCII separators, which are no white space to Go or Rust.
func IsSeparator(r rune) bool { return '\x1c' <= r && r <= '\x1f' }

// Trim removes white space from both ends, as Python's str.strip does.
func Trim(text string) string { return strings.TrimFunc(text, Is) }
