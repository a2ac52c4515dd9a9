package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/suppress"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var unusedSuppression = Rule{
	Name:     "unused-suppression",
	Severity: Note,
	Summary:  "An ignore comment that silences nothing.",
	Why:      "It would hide a real finding later, or it misspells the rule that it was meant for.",
	Fix:      "Safe: the rule is taken out of the comment, and the comment goes with its last rule.",
	Bad:      poetryExample + "alpha = \"^1\"  # pylint-deps: ignore[marker-gap]\n",
	Good:     poetryExample + "alpha = \"^1\"\n",
	check: func(p *pass) {
		if p.directives == nil {
			return
		}
		for _, d := range p.directives.All {
			p.checkDirective(d)
		}
	},
}

func (p *pass) checkDirective(d suppress.Directive) {
	if d.Malformed {
		p.report(d.Span, nil, Finding{Message: "this comment has no effect", Help: `write "# pylint-deps: ignore[rule-name]" or "# pylint-deps: hold"`})
		return
	}
	var kept, unused, known []string
	for _, rule := range p.known {
		known = append(known, rule.Name)
	}
	for _, named := range d.Rules {
		switch i := slices.Index(known, named.Name); {
		case i < 0:
			p.report(d.Span, nil, Finding{
				Message: fmt.Sprintf("there is no rule %s to ignore%s", redact.Quote(named.Name), suggest.DidYouMean(named.Name, known)),
				Help:    `"pylint-deps explain" lists the rules`,
			})
		case !named.Used && p.known[i] != p.rule && (!trait.Of(p.known[i]).ReadsOtherFiles || p.SeesFiles()):
			unused = append(unused, named.Name)
			continue
		}
		kept = append(kept, named.Name)
	}
	if unused == nil {
		return
	}
	fix := &Fix{Safe: true, Description: "take it out of the comment", Edits: []Edit{{Start: d.List.Start, End: d.List.End, Text: strings.Join(kept, ", ")}}}
	switch rest := strings.TrimLeft(p.Source[d.List.End+1:d.Comment.End], " \t"); {
	case kept != nil:
	case rest == "":
		fix.Description, fix.Edits[0] = "remove the comment", p.Document.Delete(manifest.Span{Start: d.Span.Start, End: d.Comment.End})
	case rest[0] == '#':
		fix.Edits[0] = Edit{Start: d.Span.Start, End: d.Comment.End - len(rest)}
	default: // the author's own words follow
		fix.Edits[0] = Edit{Start: d.Span.Start + 1, End: d.List.End + 1}
	}
	p.report(d.Span, nil, Finding{Message: fmt.Sprintf("there is no %s here to ignore", phrase.List(unused, "or")), Fix: fix})
}
