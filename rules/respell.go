package rules

import (
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/normal"
	"github.com/pylint-deps/pylint-deps/internal/project"
	"github.com/pylint-deps/pylint-deps/internal/pythons"
	"github.com/pylint-deps/pylint-deps/internal/requirement"
	"github.com/pylint-deps/pylint-deps/internal/secret"
	"github.com/pylint-deps/pylint-deps/internal/syntax"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// mayRespell reports whether writing c as respelled is sure to mean the same to the package manager.
func (p *pass) mayRespell(e *manifest.Entry, c *manifest.Constraint, respelled constraints.Constraint) bool {
	reading := p.ReadingIn(e, c)
	switch {
	case p.hasProblem(c), reading.Set().IsEmpty(), len(respelled.String()) > constraints.MaxLength:
		return false
	case p.PoetryReads(e) && (normal.Misread(reading) || c.Dialect == constraints.PEP440 && strings.HasSuffix(c.Value, ",")):
		return false
	case e != nil && e.Version != c:
		return pythons.OfKey(c.Parsed).Equal(pythons.OfKey(respelled))
	}
	return true
}

// respellAs is the safe fix that gives a constraint another spelling.
func (p *pass) respellAs(e *manifest.Entry, c *manifest.Constraint, text string) *Fix {
	edit := p.replace(c.Text, text)
	if e != nil && project.IsRequirement(e) {
		// Whoever writes "alpha >= 1" spaces the operator on both sides; "alpha >=1" is a style of its own.
		first := c.Parsed.Clauses()[0]
		parts, _ := requirement.Split(syntax.Of(e).Text)
		before := syntax.Of(e).Text[:parts.Specifier.Start]
		if strings.ContainsAny(c.Value[first.Start:first.End], " \t") {
			edit = p.Document.Splice(e, len(strings.TrimRight(before, " \t")), len(before)+len(c.Value), text)
		}
	}
	return &Fix{Safe: true, Description: "write " + secret.Quote(text), Edits: []Edit{edit}}
}
