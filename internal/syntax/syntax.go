// Package syntax has the two types that the public packages export as aliases.
// Their import path is part of their identity to API checkers and to reflection, so they do not move.
package syntax

// Span is a range of byte offsets. End is exclusive.
type Span struct{ Start, End int }

// Contains reports whether other lies within s.
func (s Span) Contains(other Span) bool { return s.Start <= other.Start && other.End <= s.End }

// Edit replaces the bytes from Start up to End with Text.
type Edit struct {
	Start, End int
	Text       string
}
