package tomltree

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
)

// explain puts the cause that a person would recognise in place of the parser's complaint.
func explain(source string, fault *Fault) *Fault {
	if fault.TooDeep {
		return fault
	}
	if legacy := legacyEncoding(source); legacy != nil {
		return legacy
	}
	if merge := mergeMarker(source); merge != nil {
		return merge
	}
	start := fault.Span.Start
	line := LineAt(source, start)
	r, size := utf8.DecodeRuneInString(source[start:])
	if r == '\r' && !strings.HasPrefix(source[start:], "\r\n") {
		return &Fault{Span: fault.Span, Message: "a line ends in a lone carriage return", Help: "save the file with LF or CRLF line ends"}
	}
	if _, _, odd := suggest.Lookalike(r); !odd && strings.Contains(fault.Message, "string") {
		// A string that a curly quote closes fails only at the end of its line.
		if quote := strings.LastIndexAny(source[line.Start:line.End], "“”‘’"); quote >= 0 {
			start = line.Start + quote
			r, size = utf8.DecodeRuneInString(source[start:])
		}
	}
	if name, plain, odd := suggest.Lookalike(r); odd {
		return &Fault{Span: Span{start, start + size}, Message: fmt.Sprintf("TOML does not accept %s here", name), Help: suggest.Retype(plain)}
	}
	if r >= utf8.RuneSelf && size > 1 { // the parser would name only the first byte
		fault.Span.End = start + size
		fault.Message, fault.Help = fmt.Sprintf("unexpected character %q", r), "put keys and values with such characters in quotes"
	}
	before := strings.TrimRight(source[line.Start:start], " \t0123456789.")
	if fault.Help == "" && strings.HasSuffix(before, "=") && start < line.End && r != '"' && r != '\'' {
		fault.Help = `text needs quotes, as in name = "^1.2"`
	}
	return fault
}

func mergeMarker(source string) *Fault {
	offset := 0
	for line := range strings.Lines(source) {
		if strings.HasPrefix(line, "<<<<<<<") || strings.HasPrefix(line, ">>>>>>>") || strings.TrimSpace(line) == "=======" {
			return &Fault{
				Span:    Span{offset, offset + len("=======")},
				Message: "the file has merge conflict markers",
				Help:    "finish the merge: keep one side, and delete the lines with <<<<<<<, ======= and >>>>>>>",
			}
		}
		offset += len(line)
	}
	return nil
}
