package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidMarker = Rule{
	Name:     "invalid-marker",
	Severity: Error,
	Summary:  "A marker has invalid syntax, or a comparison that cannot be evaluated.",
	Why: `It is an error if the package manager rejects the marker. For example, Poetry rejects
'3.11' > python_version, and pip rejects os_name === 'posix'.

It is a warning if the package manager ignores or misreads a comparison, such as sys_platform > 'darwin'. In a
published dependency, it is also a warning if only the package manager understands the comparison. For example, only
Poetry understands python_version >= '3.10,<3.12'.`,
	Fix:    "Unsafe: adds missing quotes, corrects a misspelled variable or operator, and rewrites such a comparison.",
	Bad:    poetryExample + "alpha = { version = \"^1\", markers = \"sys_platform == linux\" }\n",
	Good:   poetryExample + "alpha = { version = \"^1\", markers = \"sys_platform == 'linux'\" }\n",
	traits: trait.Declare(trait.Set{FixMayChange: trait.Placement, Role: trait.Cause}),
	run:    runInvalidMarker,
}

func runInvalidMarker(p *pass) {
	p.reportProblems(manifest.BadMarker, fixMarker)
	for e := range p.Entries() {
		for _, r := range e.Restrictions {
			if flawed := p.FlawsIn(e, r); len(flawed) > 0 {
				reportFlaws(p, e, r, flawed)
			}
		}
	}
}

func fixMarker(p *pass, problem manifest.Problem) *Fix {
	repaired, ok := repairMarker(problem.At.Value)
	if !ok || !project.AcceptsMarker(p.Manager, repaired) {
		return nil
	}
	return rewrite(p, problem.At, repaired)
}

// reportFlaws names the worst comparison of a marker. It offers a fix only if that corrects all of them.
func reportFlaws(p *pass, e *manifest.Entry, r manifest.Restriction, flawed []project.FlawedComparison) {
	worst := slices.MaxFunc(flawed, func(a, b project.FlawedComparison) int { return cmp.Compare(a.Flaw, b.Flaw) })
	slip := diagnose(worst.Comparison)
	manager := p.ManagerFor(e).Name()
	f := Finding{Severity: Warning, Help: slip.help}
	switch worst.Flaw {
	case project.Rejected:
		f.Severity = p.severityFor(e)
		f.Message = fmt.Sprintf("%s rejects %.100s, because %s", manager, worst.Written, slip.cause)
	case project.Dropped:
		f.Message = fmt.Sprintf("%s ignores %.100s, because %s", manager, worst.Written, slip.cause)
	case project.Misread:
		f.Message = fmt.Sprintf("%s misreads %.100s, because %s", manager, worst.Written, slip.cause)
	case project.Unportable:
		f.Message = fmt.Sprintf("%s understands %.100s, but pip does not when it installs this package, because %s",
			manager, worst.Written, slip.cause)
	}
	var edits []Edit
	for _, c := range flawed {
		instead := understoodInstead(p, e, c.Comparison)
		if instead == "" {
			continue
		}
		edits = append(edits, p.edit.ReplaceRange(r.Text, c.Start, c.End, instead))
		if c.Start == worst.Start {
			f.Help = fmt.Sprintf("replace %s with %s", c.Written, instead)
		}
	}
	if len(edits) == len(flawed) {
		f.Fix = unsafeFix(f.Help, edits...)
	}
	p.report(p.Document.SpanIn(r.Text, worst.Start, worst.End), e, f)
}

// understoodInstead returns the text that says what a comparison appears to in a way that every tool reads, or "".
func understoodInstead(p *pass, e *manifest.Entry, c project.Comparison) string {
	instead := diagnose(c).instead
	if instead == "" || !p.IsUnderstood(e, instead) {
		return ""
	}
	return inPlaceOf(c, instead)
}
