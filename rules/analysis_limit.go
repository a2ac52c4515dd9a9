package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var analysisLimit = Rule{
	Name:     "analysis-limit",
	Severity: Warning,
	Summary:  "A dependency was too complex to check.",
	Why: `A constraint or marker is read up to 16 KiB and 64 parentheses deep, and comparing markers has a work
budget. Past those the dependency is not checked, and this says so rather than let it pass for sound.`,
	Bad: projectExample + "dependencies = [\"\"\"alpha; \\\n" +
		"  (((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((\\\n" +
		"  os_name == 'nt'\\\n" +
		"  )))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))\"\"\"]\n",
	Good: projectExample + "dependencies = [\"alpha; os_name == 'nt'\"]\n",
	run:  runAnalysisLimit,
}

func runAnalysisLimit(p *pass) {
	p.reportProblems(manifest.OverLimit, nil)
	var unchecked []*manifest.Entry
	for e := range p.Entries() {
		if e.When.TooComplex() {
			unchecked = append(unchecked, e)
		}
	}
	_, givenUp := p.Conflicts()
	unchecked = append(unchecked, givenUp...)
	for _, entries := range project.GroupBy(unchecked, packageOf, 1) {
		first := entries[0]
		p.report(project.SpanOf(first), first, Finding{
			Message: fmt.Sprintf("%s was not fully checked: its markers are too complex to compare", first.Name.Value),
			Help:    "use fewer entries or shorter markers for it",
		})
	}
}
