package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var pythonBoundary = Rule{
	Name:     "python-boundary",
	Severity: Warning,
	Summary:  "A Python bound that cuts a minor version at .0.",
	Why: `3.12 means 3.12.0. So "<=3.12" leaves out 3.12.1, ">3.10" lets in 3.10.1, "!=3.9" drops only 3.9.0, and a
project's python = "3.11" allows 3.11.0 alone. The marker python_version has no third number and is not
affected, and neither is an entry's python = "3.11".`,
	Fix:  "Unsafe: the bound is moved to take or leave the whole minor version.",
	Bad:  "[tool.poetry.dependencies]\npython = \">=3.10,<=3.12\"\n",
	Good: "[tool.poetry.dependencies]\npython = \">=3.10,<3.13\"\n",
	check: func(p *pass) {
		for e, c := range p.constraints() {
			if e == nil {
				p.checkBoundaries(nil, c, marker.ForPythons(c.Parsed.Set()))
			}
		}
		for e := range p.entries() {
			for _, r := range e.Restrictions {
				if r.Python != nil {
					p.checkBoundaries(e, r.Python, r.When)
				}
				for _, c := range r.Comparisons {
					p.checkMarkerBoundary(e, r, c)
				}
			}
		}
	},
}

// boundary is a bound that takes the first release of a minor version apart from the rest.
type boundary struct {
	effect  string
	op      constraints.Op // with version, what takes or leaves the whole minor version
	version string
	reading string
}

// cutsMinor reports whether a clause of two segments makes when differ between .0 and .1, in this project.
func (p *pass) cutsMinor(e *manifest.Entry, clause constraints.Clause, when marker.Marker) (boundary, bool) {
	if clause.Wildcard || clause.Version.IsZero() || clause.Version.Precision() != 2 || clause.Version != clause.Version.Truncate(2) {
		return boundary{}, false
	}
	minor := clause.Version.String()
	var b boundary
	switch clause.Op {
	case constraints.LessEqual:
		b = boundary{"stops at %[1]s.0, and leaves out %[1]s.1 and later", constraints.Less, clause.Version.Next(2).String(), " to take all of "}
	case constraints.Greater:
		b = boundary{"leaves out only %[1]s.0, and lets in %[1]s.1 and later", constraints.GreaterEqual, clause.Version.Next(2).String(), " to leave out all of "}
	case constraints.NotEqual:
		b = boundary{"leaves out only %[1]s.0, and lets in %[1]s.1 and later", constraints.NotEqual, minor + ".*", " to leave out all of "}
	case constraints.Bare, constraints.Assign, constraints.Equal:
		b = boundary{"allows only %[1]s.0, and not %[1]s.1 and later", clause.Op, minor + ".*", " to take all of "}
	default:
		return b, false
	}
	b.effect, b.reading = fmt.Sprintf(b.effect, minor), b.reading+minor
	first := constraints.Clause{Version: clause.Version}.Set().Releases(3)
	if len(first) != 2 {
		return b, false
	}
	matters := pyrange.Real()
	if e != nil {
		matters = matters.And(p.Published)
	}
	on := func(from, to constraints.Release) marker.Marker {
		return when.And(marker.ForReleases(from, to)).OnAnyPython()
	}
	second := constraints.Release{first[1][0], first[1][1], 2}
	return b, !on(first[0], first[1]).Equal(on(first[1], second)) &&
		!matters.And(marker.ForReleases(first[1], constraints.Release{first[1][0], first[1][1] + 1})).IsEmpty()
}

func (p *pass) checkBoundaries(e *manifest.Entry, c *manifest.Constraint, when marker.Marker) {
	if c == p.RequiresPython && c.Dialect != constraints.PEP440 { // invalid-constraint speaks of it
		return
	}
	for _, clause := range c.Parsed.Clauses() {
		if b, cuts := p.cutsMinor(e, clause, when); cuts {
			meant := string(b.op) + b.version
			p.report(c.Span, e, Finding{
				Message: fmt.Sprintf("Python %q %s", clause, b.effect),
				Help:    fmt.Sprintf("write %q%s", meant, b.reading),
				Fix:     p.rewriteClause(c, clause, meant, b.reading),
			})
		}
	}
}

func (p *pass) checkMarkerBoundary(e *manifest.Entry, r manifest.Restriction, written marker.Comparison) {
	c, forward := written.Forward()
	if !forward || c.Variable != marker.PythonFullVersion {
		return
	}
	version, err := constraints.ParseVersion(c.Value, constraints.PEP440)
	if b, cuts := p.cutsMinor(e, constraints.Clause{Op: constraints.Op(c.Operator), Version: version}, r.When); err == nil && cuts {
		c.Variable = marker.PythonVersion
		p.report(r.Span, e, Finding{
			Message: fmt.Sprintf("%s %s", written, b.effect),
			Fix:     unsafeFix(fmt.Sprintf("write %s%s", c, b.reading), p.Document.Splice(r, c.Start, c.End, c.String())),
		})
	}
}
