package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

var redundantMarker = Rule{
	Name:     "redundant-marker",
	Severity: Note,
	Summary:  "A restriction that always holds in this project.",
	Why:      "It suggests that the entry is sometimes left out. Usually it is left over from an older Python range.",
	Fix:      "Unsafe, because it matters again if the Python range widens: the restriction is removed.",
	Bad:      poetryExample + "alpha = { version = \"^1\", python = \">=3.7\" }\n",
	Good:     poetryExample + "alpha = { version = \"^1\" }\n",
	traits:   trait.Declare(trait.Set{FixStage: trait.TidyingStage}),
	check: func(p *pass) {
		for e := range p.entries() {
			for _, r := range e.Restrictions {
				if e.Invalid || !r.When.IsAlways() && (!p.PythonsDeclared || !p.Published.SubsetOf(r.When)) || namesPrereleasePython(r) {
					continue
				}
				f := Finding{Message: fmt.Sprintf("%s always holds in this project, so it does not restrict %s", redact.Quote(r.Value), e.Name.Value)}
				if project.IsRequirement(e) {
					f.Fix = unsafeFix("remove the marker", p.setMarker(e, ""))
				} else if f.Help = "remove the key " + tomltree.Of(r).Key; tomltree.Of(e).Len() > 1 {
					f.Fix = unsafeFix(f.Help, p.Document.Remove(tomltree.Of(r))...)
				}
				p.report(r.Span, e, f)
			}
		}
	},
}
