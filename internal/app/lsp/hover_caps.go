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
	for _, locked := range p.Lock.Packages(e.Package) {
		caps = append(caps, p.LockGraph().Caps(locked, applies)...)
	}
	isOwn := func(c lockgraph.Cap) bool {
		return c.Link != nil && p.Owns(c.Link.Start) && c.Link.Start.Entry != nil && c.Link.Start.Entry.Span == e.Span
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
		return append(paragraphs[:maxShown], fmt.Sprintf("And by %d more.", more))
	}
	return paragraphs
}
