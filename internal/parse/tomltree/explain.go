package tomltree

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
)

// explain replaces the parser's error with the likely cause, where it recognizes one.
// Problems with the whole file come first, because they can make the parser fail anywhere.
func explain(source string, fault *Fault) *Fault {
	if fault.TooDeep {
		return fault
	}
	if cause := findInvalidUTF8(source); cause != nil {
		return cause
	}
	if cause := findMergeMarker(source); cause != nil {
		return cause
	}
	start := fault.Span.Start
	if rest := source[start:]; strings.HasPrefix(rest, "\r") && !strings.HasPrefix(rest, "\r\n") {
		return &Fault{
			Span:    fault.Span,
			Message: "a line ends in a lone carriage return",
			Help:    "save the file with LF or CRLF line ends",
		}
	}
	line := LineAt(source, start)
	if cause := lookalikeAt(source, start); cause != nil {
		return cause
	}
	if strings.Contains(fault.Message, "string") {
		// If a curly quote closes a string, the parser fails only at the end of the line.
		if quote := strings.LastIndexAny(source[line.Start:line.End], "“”‘’"); quote >= 0 {
			return lookalikeAt(source, line.Start+quote)
		}
	}
	r, size := utf8.DecodeRuneInString(source[start:])
	if size > 1 { // the parser would report only the first byte
		fault.Span.End = start + size
		fault.Message = fmt.Sprintf("unexpected character %q", r)
		fault.Help = "put keys and values with such characters in quotes"
	}
	// Skip digits and dots, because the parser reads the start of 1.2.3 as a number.
	before := strings.TrimRight(source[line.Start:start], " \t0123456789.")
	isInValue := strings.HasSuffix(before, "=") && start < line.End
	isQuote := r == '"' || r == '\''
	if fault.Help == "" && isInValue && !isQuote {
		fault.Help = `text needs quotes, as in name = "^1.2"`
	}
	return fault
}

// lookalikeAt reports the character at offset if it only looks like ASCII, such as a curly quote.
func lookalikeAt(source string, offset int) *Fault {
	r, size := utf8.DecodeRuneInString(source[offset:])
	name, plain, ok := suggest.Lookalike(r)
	if !ok {
		return nil
	}
	return &Fault{
		Span:    Span{Start: offset, End: offset + size},
		Message: fmt.Sprintf("TOML does not accept %s here", name),
		Help:    suggest.Retype(plain),
	}
}

func findMergeMarker(source string) *Fault {
	offset := 0
	for line := range strings.Lines(source) {
		opensOrCloses := strings.HasPrefix(line, "<<<<<<<") || strings.HasPrefix(line, ">>>>>>>")
		if opensOrCloses || strings.TrimSpace(line) == "=======" {
			return &Fault{
				Span:    Span{Start: offset, End: offset + len("=======")},
				Message: "the file has merge conflict markers",
				Help:    "finish the merge: keep one side, and delete the lines with <<<<<<<, ======= and >>>>>>>",
			}
		}
		offset += len(line)
	}
	return nil
}
