package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var analysisLimit = Rule{
	Name:     "analysis-limit",
	Severity: Warning,
	Summary:  "A dependency is too complex to check.",
	Why: `Constraints and markers are limited to 16 KiB and 64 levels of parentheses, and comparing markers has a
limit on its work. In a uv project, one package is limited to 100 sources, overrides and constraints each. A
dependency beyond those limits is not checked. This rule reports that, so that it is not mistaken for a valid one.`,
	Bad: projectExample + "dependencies = [\"\"\"alpha; \\\n" +
		"  (((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((\\\n" +
		"  os_name == 'nt'\\\n" +
		"  )))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))\"\"\"]\n",
	Good: projectExample + "dependencies = [\"alpha; os_name == 'nt'\"]\n",
	run:  runAnalysisLimit,
}

func runAnalysisLimit(p *pass) {
	p.reportProblems(manifest.OverLimit, nil)
	p.reportObjections(project.AnalysisLimits)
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
