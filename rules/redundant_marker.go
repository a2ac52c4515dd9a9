package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var redundantMarker = Rule{
	Name:     "redundant-marker",
	Severity: Note,
	Summary:  "A marker or restriction is always true in this project.",
	Why: `It suggests that the dependency is sometimes not installed. It is usually left over from an older Python
range.`,
	Fix:    "Unsafe, because it matters again if the Python range is widened: removes the restriction.",
	Bad:    poetryExample + "alpha = { version = \"^1\", python = \">=3.7\" }\n",
	Good:   poetryExample + "alpha = { version = \"^1\" }\n",
	traits: trait.Declare(trait.Set{FixStage: trait.TidyingStage, Role: trait.Consequence}),
	run:    runRedundantMarker,
}

func runRedundantMarker(p *pass) {
	for e := range p.Entries() {
		for _, r := range e.Restrictions {
			alwaysHolds := r.When.IsAlways() || p.PythonsDeclared && p.Published.SubsetOf(r.When)
			if alwaysHolds && !e.Invalid && !namesPrereleasePython(r) {
				reportRedundantMarker(p, e, r)
			}
		}
	}
}

func reportRedundantMarker(p *pass, e *manifest.Entry, r manifest.Restriction) {
	f := Finding{
		Message: fmt.Sprintf("%s is always true in this project, so it does not restrict %s",
			redact.Quote(r.Value), e.Name.Value),
	}
	if project.IsRequirement(e) {
		f.Fix = unsafeFix("remove the marker", p.edit.SetMarker(e, ""))
	} else {
		key := tomltree.Of(r)
		f.Help = "remove the key " + key.Key
		if hasOtherKeys := tomltree.Of(e).Len() > 1; hasOtherKeys {
			f.Fix = unsafeFix(f.Help, p.edit.Remove(key)...)
		}
	}
	p.report(r.Span, e, f)
}
