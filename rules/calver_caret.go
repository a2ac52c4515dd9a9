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
	Summary:  "A caret on a version that is a date.",
	Why: `In "^2024.1" the first number is a year and no promise of compatibility, so updates simply stop ` +
		`at New Year.`,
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
				Message: fmt.Sprintf("%s is versioned by date, so %q stops its updates after %s",
					subject(e, c), clause, major),
				Help: fmt.Sprintf(`write ">=%s"`, clause.Version),
			})
		}
	}
}
