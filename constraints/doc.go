// Package constraints models versions and the constraints on them.
//
// [Parse] reads a constraint in one of three dialects and keeps both what the
// author wrote (its clauses) and what it means (a [Set]). Sets have one
// canonical form, so two sets allow the same versions exactly when they are ==.
// [StringSet] does the same job for values with no order, such as platforms.
//
// Every value is immutable and safe for concurrent use.
package constraints

import "fmt"

// Dialect selects the syntax and the meaning of versions and constraints.
type Dialect uint8

const (
	// Poetry is the syntax of Poetry's tables, read exactly as Poetry reads it.
	Poetry Dialect = iota
	// PEP440 is the strict specifier syntax of requirement strings.
	PEP440
	// SemVer is Semantic Versioning 2.0 with carets and comparisons. A bare
	// version is exact, and only an exact version matches a pre-release.
	SemVer
)

// MaxLength is the size in bytes of the longest constraint or marker that is read.
const MaxLength = 16 << 10

// SyntaxError says where and why a text could not be read.
type SyntaxError struct {
	Offset int // in bytes from the start of the text
	Reason string
	// OverLimit says that the text is too large to read, and may well be valid.
	OverLimit bool
}

func (e *SyntaxError) Error() string { return e.Reason }

func errorAt(offset int, format string, args ...any) error {
	return &SyntaxError{Offset: offset, Reason: fmt.Sprintf(format, args...)}
}

func checkLength(text string) error {
	if len(text) > MaxLength {
		return &SyntaxError{MaxLength, fmt.Sprintf("it is longer than the limit of %d KiB", MaxLength>>10), true}
	}
	return nil
}
