package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidMarker = Rule{
	Name:     "invalid-marker",
	Severity: Error,
	Summary:  "A marker has invalid syntax or an unknown variable.",
	Why: `The package manager rejects the whole manifest. Poetry also rejects a comparison with the value on the left,
such as '3.11' > python_version, although PEP 508 allows it.`,
	Fix:    "Unsafe: adds missing quotes, and corrects a misspelled variable or operator.",
	Bad:    poetryExample + "alpha = { version = \"^1\", markers = \"sys_platform == linux\" }\n",
	Good:   poetryExample + "alpha = { version = \"^1\", markers = \"sys_platform == 'linux'\" }\n",
	traits: trait.Declare(trait.Set{FixMayChange: trait.Placement}),
	run:    runInvalidMarker,
}

func runInvalidMarker(p *pass) {
	p.reportProblems(manifest.BadMarker, fixMarker)
	for e := range p.Entries() {
		for _, r := range e.Restrictions {
			hasReversed := slices.ContainsFunc(r.Comparisons, project.IsReversed)
			if hasReversed && p.ManagerFor(e).Rejects(project.ReversedComparison) {
				reportReversed(p, e, r)
			}
		}
	}
}

func fixMarker(p *pass, problem manifest.Problem) *Fix {
	repaired, ok := repairMarker(problem.At.Value)
	if !ok {
		return nil
	}
	return rewrite(p, problem.At, repaired)
}

// reportReversed names the first reversed comparison of a marker, and fixes all that can be turned around.
func reportReversed(p *pass, e *manifest.Entry, r manifest.Restriction) {
	const advice = "put the variable on the left"
	var edits []Edit
	for _, c := range r.Comparisons {
		if forward, ok := c.Forward(); ok && project.IsReversed(c) {
			edits = append(edits, p.edit.ReplaceRange(r.Text, c.Start, c.End, forward.String()))
		}
	}
	first := r.Comparisons[slices.IndexFunc(r.Comparisons, project.IsReversed)]
	help := advice
	if forward, ok := first.Forward(); ok {
		help = fmt.Sprintf("replace %s with %s", first, forward)
	}
	p.report(r.Span, e, Finding{
		Severity: p.severityFor(e),
		Message:  fmt.Sprintf("%s rejects %s, because the value is on the left", p.Manager.Name(), first),
		Help:     help,
		Fix:      unsafeFix(advice, edits...),
	})
}
