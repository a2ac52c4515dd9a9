package manifest

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// report records a problem, which spoils the entry e if there is one.
func (r *reader) report(e *Entry, p Problem) {
	if e != nil {
		p.Dependency = e.Name.Value
		e.Invalid = e.Invalid || !p.PoetryAccepts
	}
	r.Problems = append(r.Problems, p)
}

// has reports whether n is there with the right type, and records a problem if the type is wrong.
func (r *reader) has(n *tomltree.Node, want tomltree.Kind, kind ProblemKind) bool {
	if n != nil && n.Kind != want {
		r.report(nil, wrongType(n, want, kind))
	}
	return n.Is(want)
}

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
		p.Help = fmt.Sprintf("write %s = [%s]", n.Key, redact.Quote(n.Text))
	case want == tomltree.Array && n.Key == "source":
		p.Help = "write the header with two brackets: [[tool.poetry.source]]"
	case want == tomltree.Array:
		p.Help = fmt.Sprintf(`write a list of strings, as in %s = ["name"]`, n.Key)
	case want == tomltree.Bool:
		p.Help = "write true or false, without quotes"
	}
	return p
}

// strings reads an array of strings, and records a problem for whatever else is there.
func (r *reader) strings(e *Entry, n *tomltree.Node, kind ProblemKind) []Text {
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

// unreadable describes a text that a parser refused. what is its noun, such as "marker".
func unreadable(kind ProblemKind, at Text, what string, err error) Problem {
	p := Problem{Kind: kind, At: at}
	reason := err.Error()
	if cause, ok := errors.AsType[*constraints.SyntaxError](err); ok && cause.OverLimit {
		p.Kind, p.Message = OverLimit, fmt.Sprintf("a %s was not checked: %s", what, reason)
		return p
	}
	if i := strings.IndexFunc(at.Value, func(r rune) bool { _, _, odd := suggest.Lookalike(r); return odd }); i >= 0 {
		name, plain, _ := suggest.Lookalike([]rune(at.Value[i:])[0])
		reason, p.Help = "it contains "+name, suggest.Retype(plain)
	} else if kind == BadConstraint && strings.Contains(at.Value, "://") {
		reason, p.Help = "it is a URL", `write { git = "…" } for a repository, or { url = "…" } for an archive`
	} else if redact.HasSecret(at.Value) && !strings.Contains(reason, "URL") {
		reason = "it does not follow PEP 508" // the parser may have quoted a piece of the secret
	}
	p.Message = fmt.Sprintf("%s is not a valid %s: %s", redact.Quote(at.Value), what, reason)
	return p
}
