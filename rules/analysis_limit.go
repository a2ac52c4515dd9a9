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
	check: func(p *pass) {
		p.reportProblems(manifest.OverLimit, nil)
		var unchecked []*manifest.Entry
		for e := range p.entries() {
			if e.When.TooComplex() {
				unchecked = append(unchecked, e)
			}
		}
		_, unsolved := p.Conflicts()
		unchecked = append(unchecked, unsolved...)
		for _, entries := range project.GroupBy(unchecked, func(e *manifest.Entry) string { return e.Package }, 1) {
			p.report(placeOf(entries[0]), entries[0], Finding{
				Message: fmt.Sprintf("%s was not fully checked: its markers are too complex to compare", entries[0].Name.Value),
				Help:    "use fewer entries or shorter markers for it",
			})
		}
	},
}
