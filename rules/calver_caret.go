package rules

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
)

var calverCaret = Rule{
	Name:     "calver-caret",
	Severity: Warning,
	Policy:   true,
	Summary:  "A caret constraint on a calendar version.",
	Why: `In "^2024.1" the first number is a year, which says nothing about compatibility. The caret only stops
updates at the end of that year.`,
	Bad:  poetryExample + "alpha = \"^2024.1\"\n",
	Good: poetryExample + "alpha = \">=2024.1\"\n",
	run:  runCalverCaret,
}

func runCalverCaret(p *pass) {
	for e, c := range p.constraints() {
		for _, clause := range c.Parsed.Clauses() {
			if clause.Op != constraints.Caret {
				continue
			}
			major := clause.Version.Truncate(1).String()
			if isDate := len(major) >= 4 && strings.HasPrefix(major, "20"); !isDate {
				continue
			}
			p.report(c.Span, e, Finding{
				Message: fmt.Sprintf("%s uses calendar versions, so %q blocks its releases after %s",
					subject(e, c), clause, major),
				Help: fmt.Sprintf(`change it to ">=%s"`, clause.Version),
			})
		}
	}
}
