package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidMarker = Rule{
	Name:     "invalid-marker",
	Severity: Error,
	Summary:  "A marker with bad syntax or an unknown variable.",
	Why: `The package manager refuses the whole manifest. Poetry also refuses a comparison with the value on the
left, such as '3.11' > python_version, though PEP 508 allows it.`,
	Fix:  "Unsafe: quotes are added, and a misspelt variable or operator is corrected.",
	Bad:  poetryExample + "alpha = { version = \"^1\", markers = \"sys_platform == linux\" }\n",
	Good: poetryExample + "alpha = { version = \"^1\", markers = \"sys_platform == 'linux'\" }\n",
	check: func(p *pass) {
		p.reportProblems(manifest.BadMarker, func(problem manifest.Problem) *Fix {
			if meant, ok := repairMarker(problem.At.Value); ok {
				return p.rewrite(problem.At, meant)
			}
			return nil
		})
		for e := range p.entries() {
			for _, r := range e.Restrictions {
				if p.poetryReads(e) && slices.ContainsFunc(r.Comparisons, poetryRefuses) {
					p.reportReversed(e, r)
				}
			}
		}
	},
}

func poetryRefuses(c marker.Comparison) bool {
	return c.Reversed && c.Operator != marker.In && c.Operator != marker.NotIn
}

func (p *pass) reportReversed(e *manifest.Entry, r manifest.Restriction) {
	f := Finding{Severity: p.refusal(e), Help: "put the variable on the left", Fix: unsafeFix("put the variable on the left")}
	for _, c := range r.Comparisons {
		if !poetryRefuses(c) {
			continue
		}
		forward, turned := c.Forward()
		if f.Message == "" {
			if f.Message = fmt.Sprintf("Poetry refuses %s, which has the value on the left", c); turned {
				f.Help = "write " + forward.String()
			}
		}
		if turned {
			f.Fix.Edits = append(f.Fix.Edits, p.Document.Splice(r, c.Start, c.End, forward.String()))
		}
	}
	p.report(r.Span, e, f)
}
