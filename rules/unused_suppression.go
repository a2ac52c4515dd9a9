package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/suppress"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

var unusedSuppression = Rule{
	Name:     "unused-suppression",
	Severity: Note,
	Summary:  "An ignore comment suppresses nothing.",
	Why:      `It could hide a real finding later, or the rule name in it has a typo.`,
	Fix:      "Safe: removes the rule from the comment, and the comment if no rule is left.",
	Bad:      poetryExample + "alpha = \"^1\"  # pylint-deps: ignore[marker-gap]\n",
	Good:     poetryExample + "alpha = \"^1\"\n",
	traits:   trait.Declare(trait.Set{Marks: trait.Unnecessary}),
	run:      runUnusedSuppression,
}

// This rule runs last, when the others have marked the comments that they needed.
func runUnusedSuppression(p *pass) {
	if p.directives == nil {
		return
	}
	for _, d := range p.directives.All {
		if d.Malformed {
			p.report(d.Span, nil, Finding{
				Message: "this comment has no effect",
				Help:    `use "# pylint-deps: ignore[rule-name]" or "# pylint-deps: hold"`,
			})
		} else {
			checkIgnoreComment(p, d)
		}
	}
}

func checkIgnoreComment(p *pass, d suppress.Directive) {
	known := namesOf(p.allRules)
	var kept, unused []string
	for _, named := range d.Rules {
		i := slices.Index(known, named.Name)
		if i < 0 {
			p.report(d.Span, nil, Finding{
				Message: fmt.Sprintf("unknown rule %s in the ignore comment%s",
					redact.Quote(named.Name), suggest.DidYouMean(named.Name, known)),
				Help: `"pylint-deps explain" lists the rules`,
			})
		}
		if i >= 0 && !named.Used && hasRunFully(p, p.allRules[i]) {
			unused = append(unused, named.Name)
		} else {
			kept = append(kept, named.Name)
		}
	}
	if unused != nil {
		p.report(d.Span, nil, Finding{
			Message: fmt.Sprintf("unused ignore comment: there is no %s finding here", phrase.List(unused, "or")),
			Fix:     keepOnlyRules(p, d, kept),
		})
	}
}

// hasRunFully reports whether a rule has had the chance to find everything that a comment could be meant for.
func hasRunFully(p *pass, rule *Rule) bool {
	lacksFiles := trait.Of(rule).ReadsOtherFiles && !p.SeesFiles()
	lacksResolver := trait.Of(rule).NeedsResolver && p.resolver == nil
	return rule != p.rule && !lacksFiles && !lacksResolver
}

// keepOnlyRules rewrites the list of an ignore comment, and removes the directive if no rule is left.
func keepOnlyRules(p *pass, d suppress.Directive, kept []string) *Fix {
	change, removesComment := d.KeepOnly(p.Document, kept)
	if removesComment {
		return safeFix("remove the comment", change)
	}
	return safeFix("remove the rule from the comment", change)
}
