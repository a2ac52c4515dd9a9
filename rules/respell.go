package rules

import (
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// mayRespell reports whether writing c as respelled is sure to mean the same to the package manager.
func (p *pass) mayRespell(e *manifest.Entry, c *manifest.Constraint, respelled constraints.Constraint) bool {
	reading := p.Interpret(e, c)
	switch {
	case p.hasProblem(c), reading.Set().IsEmpty(), len(respelled.String()) > constraints.MaxLength:
		return false
	case p.poetryReads(e) && (spelling.Misread(reading) || c.Dialect == constraints.PEP440 && strings.HasSuffix(c.Value, ",")):
		return false
	case e != nil && e.Version != c:
		return pyrange.OfKey(c.Parsed).Equal(pyrange.OfKey(respelled))
	}
	return true
}

// respellAs is the safe fix that gives a constraint another spelling.
func (p *pass) respellAs(e *manifest.Entry, c *manifest.Constraint, text string) *Fix {
	edit := p.replace(c.Text, text)
	if e != nil && project.IsRequirement(e) {
		// Whoever writes "alpha >= 1" spaces the operator on both sides; "alpha >=1" is a style of its own.
		first := c.Parsed.Clauses()[0]
		parts, _ := pep508.Split(tomltree.Of(e).Text)
		before := tomltree.Of(e).Text[:parts.Specifier.Start]
		if strings.ContainsAny(c.Value[first.Start:first.End], " \t") {
			edit = p.Document.Splice(e, len(strings.TrimRight(before, " \t")), len(before)+len(c.Value), text)
		}
	}
	return &Fix{Safe: true, Description: "write " + redact.Quote(text), Edits: []Edit{edit}}
}
