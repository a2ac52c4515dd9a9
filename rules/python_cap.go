package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

var pythonCap = Rule{
	Name:     "python-cap",
	Severity: Warning,
	Policy:   true,
	Summary:  "The project's Python range has an upper bound.",
	Why: `Every Poetry project that depends on this one must repeat the bound, and on a newer Python pip falls back to
an older release.`,
	Bad:  poetryExample,
	Good: "[tool.poetry.dependencies]\npython = \">=3.10\"\n",
	run:  runPythonCap,
}

func runPythonCap(p *pass) {
	c := p.PublishedPythonRange()
	if p.IsScript() || !p.PythonsDeclared || !c.Parsed.Set().HasUpperBound() {
		return
	}
	help := "replace it with a lower bound: the oldest Python that the project supports"
	if oldest := p.Published.Pythons()[0]; oldest != (constraints.Release{}) {
		help = fmt.Sprintf(`change it to ">=%s"`, oldest)
	}
	edges := p.Published.Pythons()
	if c == p.PythonRange() && len(edges)%2 == 0 {
		beyond := marker.ForReleases(edges[len(edges)-1])
		if locked := lockedThatNeeds(p, nil, p.Pythons, beyond); locked != nil {
			help = fmt.Sprintf("the locked %s has the same bound, so Poetry needs it: keep it as python in "+
				"[tool.poetry.dependencies], and publish a requires-python without it in [project]", locked)
		}
	}
	p.report(c.Span, nil, Finding{
		Message: redact.Quote(c.Value) + " puts an upper bound on Python for everyone who uses this package",
		Help:    help,
	})
}
