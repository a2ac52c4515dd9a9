package rules

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var unresolvable = Rule{
	Name:     "unresolvable",
	Severity: Error,
	Summary:  "No set of published releases meets the requirements.",
	Why: `Locking fails. The cause is in the requirements of published releases, so this rule runs only with
"lint --resolve", which asks the project's indexes. The most common cause is a dependency that supports fewer
Python versions than the project. The finding gives the shortest chain from the entries to the conflict, and a
change that was checked to resolve it.

In the examples, the index has no release of alpha that supports Python 3.13 or later.`,
	Bad:    poetryExample + "alpha = \"^1\"\n",
	Good:   "[tool.poetry.dependencies]\npython = \">=3.10,<3.13\"\nalpha = \"^1\"\n",
	traits: trait.Declare(trait.Set{ReadsOtherFiles: true, NeedsResolver: true}),
	run:    runUnresolvable,
}

func runUnresolvable(p *pass) {
	if p.resolver == nil || p.Document.Root == nil || project.IsSemVer(p.Manifest) {
		return
	}
	for _, fault := range p.resolver.Faults(p.Project) {
		// Other rules report what the manifests alone show.
		isReported := func(e *manifest.Entry) bool { return p.inConflict(e) || !p.IsValid(e) }
		isReportedElsewhere := func(other project.ForeignEntry) bool { return isReported(other.Entry) }
		if slices.ContainsFunc(fault.Entries, isReported) || slices.ContainsFunc(fault.Others, isReportedElsewhere) {
			continue
		}
		isSameFault := func(f Finding) bool { return f.Rule == selfDependency.Name && f.Span == fault.At }
		if !fault.IsLocalPythonMismatch && !slices.ContainsFunc(p.findings, isSameFault) {
			p.reportUnresolvable(fault)
		}
	}
}

func (p *pass) reportUnresolvable(fault project.Unresolvable) {
	f := Finding{Message: fault.Summary, Help: fault.Help}
	if len(fault.Entries)+len(fault.Others) == 1 && len(fault.Steps) == 1 {
		f.Label = fault.Steps[0]
	} else if len(fault.Steps) > 0 {
		f.Message += ": " + strings.Join(fault.Steps, "; ")
	}
	if fault.IsPostponed {
		f.Severity = Warning
		f.Message += "; locking fails once the lock file is out of date"
	}
	remark := "conflicts with this entry"
	if fault.Entries == nil {
		f.Dependency = fault.Others[0].Name.Value
		remark = "leads to the conflict"
	} else {
		f.Dependency = fault.Entries[0].Name.Value
		for _, other := range fault.Entries[1:] {
			f.Related = append(f.Related, p.related(project.SpanOf(other), remark)...)
		}
	}
	for _, other := range fault.Others {
		f.Related = append(f.Related, p.relatedIn(other.In, project.SpanOf(other.Entry), remark)...)
	}
	p.reportUnlessEcho(fault.At, fault.EchoOf, f)
}
