package manifest

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// report records a problem. If it belongs to an entry e, that entry becomes invalid unless Poetry accepts the value.
func (r *reader) report(e *Entry, p Problem) {
	if e != nil {
		p.Dependency = e.Name.Value
		e.Invalid = e.Invalid || !p.PoetryAccepts
	}
	p.Wrong = cmp.Or(p.Wrong, p.At.Span)
	r.Problems = append(r.Problems, p)
}

// expect reports whether n exists and has the wanted type. It records a problem if the type is wrong.
func (r *reader) expect(n *tomltree.Node, want tomltree.Kind, kind ProblemKind) bool {
	if n != nil && n.Kind != want {
		r.report(nil, wrongType(n, want, kind))
	}
	return n.Is(want)
}

// wrongType describes a value of the wrong TOML type, with advice for the common mistakes.
func wrongType(n *tomltree.Node, want tomltree.Kind, kind ProblemKind) Problem {
	subject := redact.Quote(n.Key)
	if n.Parent.Kind == tomltree.Array {
		subject = "an item of " + redact.Quote(n.Parent.Key)
	}
	p := Problem{Kind: kind, At: valueOf(n), Message: fmt.Sprintf("%s must be %s, not %s", subject, want, n.Kind)}
	switch {
	case want == tomltree.String && n.Kind != tomltree.Table && n.Kind != tomltree.Array:
		p.Help = "put it in quotes: " + redact.Quote(n.Text)
	case want == tomltree.Array && n.Kind == tomltree.String:
		p.Help = fmt.Sprintf("change it to %s = [%s]", n.Key, redact.Quote(n.Text))
	case want == tomltree.Array && n.Key == "source":
		p.Help = "use double brackets in the header: [[tool.poetry.source]]"
	case want == tomltree.Array:
		p.Help = fmt.Sprintf(`use a list of strings, as in %s = ["name"]`, n.Key)
	case want == tomltree.Bool:
		p.Help = "use true or false, without quotes"
	}
	return p
}

// readStrings reads an array of strings, and records a problem for any other value.
func (r *reader) readStrings(e *Entry, n *tomltree.Node, kind ProblemKind) []Text {
	if n != nil && n.Kind != tomltree.Array {
		r.report(e, wrongType(n, tomltree.Array, kind))
		return nil
	}
	var texts []Text
	for item := range n.Children() {
		if item.Kind == tomltree.String {
			texts = append(texts, valueOf(item))
		} else {
			r.report(e, wrongType(item, tomltree.String, kind))
		}
	}
	return texts
}

// syntaxProblem describes a value of which a parser rejected the part parsed, which may be all of it.
// noun says what the value should be, such as "marker".
func (r *reader) syntaxProblem(kind ProblemKind, at, parsed Text, noun string, err error) Problem {
	reason := err.Error()
	cause, isSyntaxError := errors.AsType[*constraints.SyntaxError](err)
	if isSyntaxError && cause.OverLimit {
		return Problem{Kind: OverLimit, At: at, Message: fmt.Sprintf("a %s was not checked: %s", noun, reason)}
	}
	p := Problem{Kind: kind, At: at}
	switch offset := strings.IndexFunc(at.Value, isLookalike); {
	case offset >= 0:
		character, size := utf8.DecodeRuneInString(at.Value[offset:])
		name, replacement, _ := suggest.Lookalike(character)
		reason = "it contains " + name
		p.Help = suggest.Retype(replacement)
		p.Wrong = r.partOf(at, offset, offset+size)
	case kind == BadConstraint && strings.Contains(at.Value, "://"):
		reason = "it is a URL"
		p.Help = `use { git = "…" } for a repository, or { url = "…" } for an archive`
	case redact.HasSecret(at.Value) && !strings.Contains(reason, "URL"):
		reason = "it does not follow PEP 508" // the parser's own message may quote part of the secret
	case isSyntaxError:
		p.Wrong = r.tokenAt(parsed, cause.Offset)
	}
	p.Message = fmt.Sprintf("%s is not a valid %s: %s", redact.Quote(at.Value), noun, reason)
	return p
}

// isLookalike reports whether a character looks like ASCII but is not, such as a typographic quote.
func isLookalike(r rune) bool {
	_, _, found := suggest.Lookalike(r)
	return found
}
