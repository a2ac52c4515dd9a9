package lsp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// hover explains the Python range or the entry under the cursor.
func (s *server) hover(d *document, at position) *hover {
	if !d.isLinted() {
		return nil
	}
	p := s.workspace.project(d)
	offset := d.offset(at) - (len(d.source) - len(p.Source)) // the manifest's source has no byte-order mark
	cursor := manifest.Span{Start: offset, End: offset}
	for _, c := range [...]*manifest.Constraint{p.RequiresPython, p.PoetryPython} {
		if c != nil && tomltree.Of(c).Extent().Contains(cursor) {
			return d.hoverAt(c.Span, describePythonRange(p, c))
		}
	}
	for _, list := range p.Lists {
		for _, e := range list.Entries {
			span := tomltree.Of(e).Extent()
			underCursor := span.Contains(cursor) || e.Name.Span.Contains(cursor)
			if underCursor && !e.Invalid {
				return d.hoverAt(span, describeEntry(p, e))
			}
		}
	}
	return nil
}

func (d *document) hoverAt(span manifest.Span, paragraphs []string) *hover {
	return &hover{
		Contents: markup{Kind: "markdown", Value: strings.Join(paragraphs, "\n\n")},
		Range:    d.rangeInBuffer(span),
	}
}

func inlineCode(text string) string {
	return "`" + strings.ReplaceAll(display.Line(text), "`", "'") + "`"
}

func describeMeaning(written string, meaning constraints.Constraint) string {
	if meaning.Set().IsEmpty() {
		return inlineCode(written) + " cannot be satisfied."
	}
	return fmt.Sprintf("%s means %s.", inlineCode(written), inlineCode(meaning.Set().String()))
}

func describePythonRange(p *project.Project, c *manifest.Constraint) []string {
	meaning := p.Interpret(nil, c)
	return []string{
		describeMeaning(c.Value, meaning),
		"The project supports " + marker.ForPythons(meaning.Set()).Describe() + ".",
	}
}

func describeEntry(p *project.Project, e *manifest.Entry) []string {
	paragraphs := []string{"**" + display.Markdown(e.Name.Value) + "**"}
	if e.Version != nil {
		meaning := p.Interpret(e, e.Version)
		explanation := strings.Join(spelling.Explain(meaning, e.Version.Dialect), " ")
		paragraphs = append(paragraphs, describeMeaning(e.Version.Value, meaning)+" "+display.Markdown(explanation))
	}
	if e.Restrictions != nil {
		paragraphs = append(paragraphs, "Applies on "+display.Markdown(p.Describe(e.When))+".")
	}
	paragraphs = append(paragraphs, describeOrigins(p, e)...)
	// Build requirements are never locked, so their manager has no lock format.
	if format := p.ManagerFor(e).LockFormat(); p.Lock != nil && format != nil {
		paragraphs = append(paragraphs, describeLocked(p.Lock.Packages(e.Package), format))
		paragraphs = append(paragraphs, describeCaps(p, e)...)
	}
	return paragraphs
}

// describeOrigins says what the package manager's settings make of an entry, which its own text does not show.
func describeOrigins(p *project.Project, e *manifest.Entry) []string {
	var paragraphs []string
	displaced := ""
	for _, d := range p.Dependencies {
		if d.Entry != e {
			continue
		}
		displaced = d.Displaced
		if !d.Origin.IsSet() || project.OriginOf(e).IsSet() {
			continue
		}
		text := "Comes from " + redact.Text(d.Origin.String())
		if !d.When.Equal(e.When) {
			text += " on " + p.Describe(d.When)
		}
		paragraphs = append(paragraphs, display.Markdown(text)+".")
	}
	if displaced != "" {
		paragraphs = append(paragraphs, "It is "+display.Markdown(displaced)+".")
	}
	return paragraphs
}

func describeLocked(packages []*lockfile.Package, format lockfile.Format) string {
	if len(packages) == 0 {
		return "Not in " + format.FileName() + "."
	}
	var versions []string
	for _, locked := range packages {
		if version := locked.Version.String(); version != "" && !slices.Contains(versions, version) {
			versions = append(versions, version)
		}
	}
	if versions == nil {
		return "Locked with a dynamic version."
	}
	return "Locked at " + phrase.List(versions, "and") + "."
}
