package lsp

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

func (s *server) hover(d *document, at position) *hover {
	if d == nil || d.manifest == nil {
		return nil
	}
	p, _ := s.around.loader.Open(d.manifest) // without its lock, there is only less to say
	offset := d.offset(at) - (len(d.source) - len(p.Source))
	cursor := manifest.Span{Start: offset, End: offset}
	answer := func(span manifest.Span, paragraphs []string) *hover {
		return &hover{markup{"markdown", strings.Join(paragraphs, "\n\n")}, d.place(span)}
	}
	for _, c := range [...]*manifest.Constraint{p.RequiresPython, p.PoetryPython} {
		if c != nil && tomltree.Of(c).Extent().Contains(cursor) {
			return answer(c.Span, []string{meaning(p, nil, c), "The project supports " + marker.ForPythons(p.Interpret(nil, c).Set()).Describe() + "."})
		}
	}
	for _, list := range p.Lists {
		for _, e := range list.Entries {
			if span := tomltree.Of(e).Extent(); (span.Contains(cursor) || e.Name.Span.Contains(cursor)) && !e.Invalid {
				return answer(span, describe(p, e))
			}
		}
	}
	return nil
}

func code(text string) string { return "`" + strings.ReplaceAll(display.Line(text), "`", "'") + "`" }

func meaning(p *project.Project, e *manifest.Entry, c *manifest.Constraint) string {
	return fmt.Sprintf("%s means %s.", code(c.Value), code(p.Interpret(e, c).Set().String()))
}

func describe(p *project.Project, e *manifest.Entry) []string {
	paragraphs := []string{"**" + display.Markdown(e.Name.Value) + "**"}
	if e.Version != nil {
		explanation := strings.Join(spelling.Explain(p.Interpret(e, e.Version), e.Version.Dialect), " ")
		paragraphs = append(paragraphs, meaning(p, e, e.Version)+" "+display.Markdown(explanation))
	}
	if e.Restrictions != nil {
		paragraphs = append(paragraphs, "Applies on "+display.Markdown(p.Describe(e.When))+".")
	}
	if p.Lock == nil || p.ManagerFor(e).LockFormat() == nil {
		return paragraphs
	}
	var locked []string
	for _, each := range p.Lock.Packages(e.Package) {
		locked = append(locked, each.Version.String())
	}
	if locked == nil {
		return append(paragraphs, "Not in poetry.lock.")
	}
	return append(paragraphs, "Locked at "+phrase.List(locked, "and")+".")
}
