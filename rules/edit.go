package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

func unsafeFix(description string, edits ...Edit) *Fix {
	return &Fix{Description: description, Edits: edits}
}

// replace swaps a whole string value, or the part of a requirement that text is.
func (p *pass) replace(text manifest.Text, with string) Edit {
	return p.Document.Splice(text, 0, len(text.Value), with)
}

// rewrite is the unsafe fix that replaces a value.
func (p *pass) rewrite(text manifest.Text, with string) *Fix {
	return unsafeFix("write "+redact.Quote(with), p.replace(text, with))
}

// rewriteClause is the unsafe fix that replaces one clause.
func (p *pass) rewriteClause(c *manifest.Constraint, clause constraints.Clause, with, reading string) *Fix {
	if tomltree.Of(c).Kind != tomltree.String {
		return nil
	}
	return unsafeFix(fmt.Sprintf("write %q%s", with, reading), p.Document.Splice(c, clause.Start, clause.End, with))
}

// remove deletes an entry, and its key if nothing else is left under it.
func (p *pass) remove(e *manifest.Entry) []Edit {
	n := tomltree.Of(e)
	if key := tomltree.Of(e.Name); key != n && key.Len() == 1 {
		n = key
	}
	return p.Document.Remove(n)
}

// restriction is a change to where an entry applies.
type restriction struct {
	text  string // such as python = "<3.10"
	edits []Edit
}

// restrictTo finds the smallest change that makes an entry apply exactly in want, as far as the project goes.
func (p *pass) restrictTo(e *manifest.Entry, want marker.Marker) (restriction, bool) {
	scope := p.Published.And(pyrange.Real())
	fits := func(m marker.Marker) bool { return m.And(scope).Equal(want.And(scope)) }
	if want.And(scope).IsEmpty() || e.List.Table == manifest.SemVerDependencies {
		return restriction{}, false
	}
	if project.IsRequirement(e) {
		text, ok := p.markerText(want.Given(scope))
		return restriction{"the marker " + redact.Quote(text), []Edit{p.setMarker(e, text)}}, ok
	}
	without := func(key string) marker.Marker {
		others := marker.Always()
		for _, r := range e.Restrictions {
			if tomltree.Of(r).Key != key {
				others = others.And(r.When)
			}
		}
		return others
	}
	set := func(key, value string) restriction {
		return restriction{key + " = " + tomltree.Quote(value), p.Document.SetString(tomltree.Of(e), key, value)}
	}
	if versions := pyrange.Of(want); fits(versions.And(without("python"))) {
		if len(versions.Pythons()) > 2 || tomltree.Of(e).Get("python") == nil {
			versions = versions.Given(scope)
		}
		return set("python", pyrange.Key(versions)), true
	}
	others := without("markers")
	for _, candidate := range [...]marker.Marker{want.OnAnyPython(), want} {
		if text, ok := p.markerText(candidate.Given(scope)); ok && fits(candidate.And(others)) {
			return set("markers", text), true
		}
	}
	return restriction{}, false
}

// markerText writes m, if the result reads back as m.
func (p *pass) markerText(m marker.Marker) (string, bool) {
	text := m.String()
	parsed, err := marker.Parse(text)
	return text, m.IsAlways() || err == nil && parsed.Equal(m) && (!p.poetryReads(nil) || !slices.ContainsFunc(parsed.Comparisons, poetryRefuses))
}

// setMarker gives a requirement string this marker, or none for "".
func (p *pass) setMarker(e *manifest.Entry, text string) Edit {
	whole := tomltree.Of(e).Text
	if len(e.Restrictions) > 0 && text != "" {
		return p.replace(e.Restrictions[0].Text, text)
	}
	parts, _ := pep508.Split(whole)
	switch {
	case text == "":
	case e.Location != nil:
		text = " ; " + text
	default:
		text = "; " + text
	}
	return p.Document.Splice(e, len(parts.Head), len(whole), text)
}

// separate gives what two entries of one list share to one of them: the later, unless that would leave the earlier nothing.
func (p *pass) separate(earlier, later *manifest.Entry) *Fix {
	shared := p.Describe(earlier.When.And(later.When))
	for _, pair := range [...][2]*manifest.Entry{{earlier, later}, {later, earlier}} {
		loser, winner := pair[0], pair[1]
		rest := loser.When.Without(winner.When)
		if _, left := p.Realistic(rest).Witness(); !left {
			continue
		}
		if change, ok := p.restrictTo(loser, rest); ok {
			line := p.locate(loser.Span).Line
			return unsafeFix(fmt.Sprintf("give %s to one entry, for example with %s on line %d", shared, change.text, line), change.edits...)
		}
	}
	return nil
}
