package manifest

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/names"
	"github.com/pylint-deps/pylint-deps/internal/secret"
	"github.com/pylint-deps/pylint-deps/internal/syntax"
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
func (r *reader) has(n *syntax.Node, want syntax.Kind, kind ProblemKind) bool {
	if n != nil && n.Kind != want {
		r.report(nil, wrongType(n, want, kind))
	}
	return n.Is(want)
}

func wrongType(n *syntax.Node, want syntax.Kind, kind ProblemKind) Problem {
	subject := secret.Quote(n.Key)
	if n.Parent.Kind == syntax.Array {
		subject = "an item of " + secret.Quote(n.Parent.Key)
	}
	p := Problem{Kind: kind, At: valueOf(n), Message: fmt.Sprintf("%s must be %s, not %s", subject, want, n.Kind)}
	switch {
	case want == syntax.String && n.Kind != syntax.Table && n.Kind != syntax.Array:
		p.Help = "put it in quotes: " + secret.Quote(n.Text)
	case want == syntax.Array && n.Kind == syntax.String:
		p.Help = fmt.Sprintf("write %s = [%s]", n.Key, secret.Quote(n.Text))
	case want == syntax.Array && n.Key == "source":
		p.Help = "write the header with two brackets: [[tool.poetry.source]]"
	case want == syntax.Array:
		p.Help = fmt.Sprintf(`write a list of strings, as in %s = ["name"]`, n.Key)
	case want == syntax.Bool:
		p.Help = "write true or false, without quotes"
	}
	return p
}

// strings reads an array of strings, and records a problem for whatever else is there.
func (r *reader) strings(e *Entry, n *syntax.Node, kind ProblemKind) []Text {
	if n != nil && n.Kind != syntax.Array {
		r.report(e, wrongType(n, syntax.Array, kind))
		return nil
	}
	var texts []Text
	for item := range n.Children() {
		if item.Kind == syntax.String {
			texts = append(texts, valueOf(item))
		} else {
			r.report(e, wrongType(item, syntax.String, kind))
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
	if i := strings.IndexFunc(at.Value, func(r rune) bool { _, _, odd := names.Lookalike(r); return odd }); i >= 0 {
		name, plain, _ := names.Lookalike([]rune(at.Value[i:])[0])
		reason, p.Help = "it contains "+name, names.Retype(plain)
	} else if kind == BadConstraint && strings.Contains(at.Value, "://") {
		reason, p.Help = "it is a URL", `write { git = "…" } for a repository, or { url = "…" } for an archive`
	} else if secret.In(at.Value) && !strings.Contains(reason, "URL") {
		reason = "it does not follow PEP 508" // the parser may have quoted a piece of the secret
	}
	p.Message = fmt.Sprintf("%s is not a valid %s: %s", secret.Quote(at.Value), what, reason)
	return p
}
