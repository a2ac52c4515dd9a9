package lsp

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// describeCaps says what keeps an entry's package from being upgraded, and what still would if the entry were raised.
func describeCaps(p *project.Project, e *manifest.Entry) []string {
	var caps []lockgraph.Cap
	applies := func(when marker.Marker) bool { return !p.Realistic(when.And(e.When)).IsEmpty() }
	isOwnLink := func(l *lockgraph.Link) bool {
		return l != nil && l.Start != nil && l.Start.Entry != nil && l.Start.Entry.Span == e.Span && p.Owns(l.Start)
	}
	isOwn := func(c lockgraph.Cap) bool { return isOwnLink(c.Link) }
	hasHiddenCaps := false
	for _, l := range p.LockGraph().Roots() {
		if isOwnLink(l) && l.To != nil {
			caps = append(caps, p.LockGraph().Caps(l.To.Package, applies)...)
			hasHiddenCaps = hasHiddenCaps || p.LockGraph().HasHiddenCaps(l.To.Package)
		}
	}
	var paragraphs []string
	prefix := "Capped by "
	if slices.ContainsFunc(lockgraph.Tightest(caps), isOwn) {
		paragraphs = []string{"Capped by this entry."}
		prefix = "Also capped by "
	}
	isShared := p.Manager.Workspace(p).IsShared()
	for _, c := range lockgraph.Tightest(slices.DeleteFunc(caps, isOwn)) {
		text := prefix + display.Markdown(project.CappedBy(c, isShared)) + ": " + inlineCode(redact.Text(c.Constraint))
		if where := p.LockGraph().Describe(c.When); where != "" {
			text += ", on " + display.Markdown(where)
		}
		if !slices.Contains(paragraphs, text+".") {
			paragraphs = append(paragraphs, text+".")
		}
	}
	const maxShown = 6
	if more := len(paragraphs) - maxShown; more > 0 {
		paragraphs = append(paragraphs[:maxShown], fmt.Sprintf("And by %d more.", more))
	}
	if hasHiddenCaps {
		paragraphs = append(paragraphs, lockgraph.HiddenCapsNote)
	}
	return paragraphs
}
