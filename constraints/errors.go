package constraints

import "fmt"

// MaxLength is the maximum length of a constraint or marker, in bytes.
const MaxLength = 16 << 10

// SyntaxError says where and why parsing failed.
type SyntaxError struct {
	Offset int // in bytes from the start of the text
	Reason string
	// OverLimit means that the text is too large to parse. It may still be valid.
	OverLimit bool
}

func (e *SyntaxError) Error() string { return e.Reason }

func errorAt(offset int, format string, args ...any) error {
	return &SyntaxError{Offset: offset, Reason: fmt.Sprintf(format, args...)}
}

func checkLength(text string) error {
	if len(text) <= MaxLength {
		return nil
	}
	return &SyntaxError{
		Offset:    MaxLength,
		Reason:    fmt.Sprintf("it is longer than the limit of %d KiB", MaxLength>>10),
		OverLimit: true,
	}
}
