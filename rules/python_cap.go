package rules

import (
	"cmp"
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

var pythonCap = Rule{
	Name:     "python-cap",
	Severity: Warning,
	Policy:   true,
	Summary:  "A cap on the project's Python range.",
	Why:      "Every Poetry project that depends on this one must repeat the cap, and on a newer Python pip falls back to an older release.",
	Bad:      poetryExample,
	Good:     "[tool.poetry.dependencies]\npython = \">=3.10\"\n",
	check: func(p *pass) {
		if c := cmp.Or(p.RequiresPython, p.PoetryPython); c != nil && c.Parsed.Set().HasUpperBound() && p.PythonsDeclared {
			p.report(c.Span, nil, Finding{
				Message: fmt.Sprintf("%s caps the supported Pythons, also for everyone who uses this package", redact.Quote(c.Value)),
				Help:    fmt.Sprintf(`write ">=%s"`, p.Published.Pythons()[0]),
			})
		}
	},
}
