package edit

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Change is a set of edits with what they write, for a message.
type Change struct {
	Summary string // such as python = "<3.10"
	Edits   []Edit
}

// SetMarker gives a requirement string a marker, or removes its marker if text is "".
func (ed Editor) SetMarker(e *manifest.Entry, text string) Edit {
	if len(e.Restrictions) > 0 && text != "" {
		return ed.SetText(e.Restrictions[0].Text, text)
	}
	requirement := tomltree.Of(e).Text
	parts, _ := pep508.Split(requirement)
	if text != "" {
		text = markerSeparator(e) + text
	}
	return ed.document.Splice(e, len(parts.Head), len(requirement), text)
}

// markerSeparator has a space after a URL, because the semicolon would otherwise be part of it.
func markerSeparator(e *manifest.Entry) string {
	if e.Location != nil {
		return " ; "
	}
	return "; "
}

// Restrict returns the smallest change that makes an entry apply exactly in want, on the
// Pythons that the project supports. ok is false if that cannot be written.
func (ed Editor) Restrict(e *manifest.Entry, want marker.Marker) (change Change, ok bool) {
	scope := ed.project.Published.And(pyrange.Real())
	switch {
	case want.And(scope).IsEmpty():
		return Change{}, false
	case project.InPoetryTable(e):
		return ed.restrictByKey(e, want, scope)
	case project.IsRequirement(e):
		text, ok := ed.markerText(want.Given(scope))
		return Change{Summary: "the marker " + redact.Quote(text), Edits: []Edit{ed.SetMarker(e, text)}}, ok
	}
	return Change{}, false
}

// restrictByKey sets the python key if that is enough, and otherwise the markers key.
func (ed Editor) restrictByKey(e *manifest.Entry, want, scope marker.Marker) (change Change, ok bool) {
	isWanted := func(m marker.Marker) bool { return m.And(scope).Equal(want.And(scope)) }

	pythons := pyrange.Of(want)
	if isWanted(pythons.And(restrictionsExcept(e, "python"))) {
		// A single range that replaces one keeps its bounds. Otherwise, drop those that the project implies.
		isOneRange := len(pythons.Pythons()) <= 2
		if !isOneRange || tomltree.Of(e).Get("python") == nil {
			pythons = pythons.Given(scope)
		}
		return ed.setKey(e, "python", pyrange.Key(pythons)), true
	}
	others := restrictionsExcept(e, "markers")
	for _, candidate := range [...]marker.Marker{want.OnAnyPython(), want} {
		text, writable := ed.markerText(candidate.Given(scope))
		if writable && isWanted(candidate.And(others)) {
			return ed.setKey(e, "markers", text), true
		}
	}
	return Change{}, false
}

// restrictionsExcept returns where an entry would apply without one of its keys.
func restrictionsExcept(e *manifest.Entry, key string) marker.Marker {
	others := marker.Always()
	for _, r := range e.Restrictions {
		if tomltree.Of(r).Key != key {
			others = others.And(r.When)
		}
	}
	return others
}

func (ed Editor) setKey(e *manifest.Entry, key, value string) Change {
	return Change{
		Summary: keyValue(key, tomltree.Quote(value)),
		Edits:   ed.document.SetString(tomltree.Of(e), key, value),
	}
}

// markerText writes a marker. ok is false unless the package manager reads the text back as the same marker.
func (ed Editor) markerText(m marker.Marker) (text string, ok bool) {
	text = m.String()
	if m.IsAlways() {
		return text, true
	}
	parsed, err := marker.Parse(text)
	if err != nil || !parsed.Equal(m) {
		return text, false
	}
	isRejected := ed.project.Manager.Rejects(project.ReversedComparison) &&
		slices.ContainsFunc(parsed.Comparisons, project.IsReversed)
	return text, !isRejected
}
