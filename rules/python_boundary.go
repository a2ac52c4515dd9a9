package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var pythonBoundary = Rule{
	Name:     "python-boundary",
	Severity: Warning,
	Summary:  "A Python bound splits a minor version after its .0 release.",
	Why: `3.12 means 3.12.0. So "<=3.12" excludes 3.12.1, ">3.10" allows 3.10.1, "!=3.9" excludes only 3.9.0, and a
project's python = "3.11" allows only 3.11.0. This does not affect the marker python_version, which has no
patch number, or python = "3.11" on a dependency. A bound is not reported if poetry.lock shows that a package
has the same one, because Poetry then needs it.`,
	Fix:    "Unsafe: moves the bound to include or exclude the whole minor version.",
	Bad:    "[tool.poetry.dependencies]\npython = \">=3.10,<=3.12\"\n",
	Good:   "[tool.poetry.dependencies]\npython = \">=3.10,<3.13\"\n",
	traits: trait.Declare(trait.Set{FixMayChange: trait.Placement, Role: trait.Cause}),
	run:    runPythonBoundary,
}

func runPythonBoundary(p *pass) {
	for _, c := range [...]*manifest.Constraint{p.RequiresPython, p.PoetryPython} {
		if c != nil {
			checkBoundaries(p, nil, c, marker.ForPythons(c.Parsed.Set()))
		}
	}
	for e := range p.Entries() {
		for _, r := range e.Restrictions {
			if r.Python != nil {
				checkBoundaries(p, e, r.Python, r.When)
			}
			for _, c := range r.Comparisons {
				checkMarkerBoundary(p, e, r, c)
			}
		}
	}
}

// checkBoundaries checks a Python constraint that holds in when. The entry is nil for the project's own range.
func checkBoundaries(p *pass, e *manifest.Entry, c *manifest.Constraint, when marker.Marker) {
	if c == p.RequiresPython && c.Dialect != constraints.PEP440 { // invalid-constraint reports it
		return
	}
	for _, clause := range c.Parsed.Clauses() {
		b, ok := boundaryOf(clause)
		if !ok || !splitsMinor(p, e, clause.Version, when) {
			continue
		}
		advice := fmt.Sprintf("replace %q with %q %s", clause, b.replacement, b.purpose)
		p.report(c.Span, e, Finding{
			Message: fmt.Sprintf("Python %q %s", clause, b.effect),
			Help:    advice,
			Fix:     unsafeFix(advice, p.edit.ReplaceClause(c, clause, b.replacement)...),
		})
	}
}

func checkMarkerBoundary(p *pass, e *manifest.Entry, r manifest.Restriction, written marker.Comparison) {
	c, ok := written.Forward()
	if !ok || c.Variable != marker.PythonFullVersion {
		return
	}
	version, err := constraints.ParseVersion(c.Value, constraints.PEP440)
	if err != nil {
		return
	}
	b, ok := boundaryOf(constraints.Clause{Op: constraints.Op(c.Operator), Version: version})
	if !ok || !splitsMinor(p, e, version, r.When) {
		return
	}
	c.Variable = marker.PythonVersion // which has no third number
	change := p.edit.ReplaceRange(r.Text, c.Start, c.End, c.String())
	p.report(r.Span, e, Finding{
		Message: fmt.Sprintf("%s %s", written, b.effect),
		Fix:     unsafeFix(fmt.Sprintf("replace %s with %s %s", written, c, b.purpose), change),
	})
}

// boundary describes a clause that treats the first release of a minor version differently from the rest.
type boundary struct {
	effect string
	// replacement is the clause that includes or excludes the whole minor version, and purpose says which.
	replacement, purpose string
}

func boundaryOf(clause constraints.Clause) (b boundary, ok bool) {
	version := clause.Version
	namesMinor := !clause.Wildcard && !version.IsZero() && version.Precision() == 2 && version == version.Truncate(2)
	if !namesMinor {
		return boundary{}, false
	}
	const letsInRest = "excludes only %[1]s.0, and still allows %[1]s.1 and later"
	switch clause.Op {
	case constraints.LessEqual:
		b.effect = fmt.Sprintf("stops at %[1]s.0, and excludes %[1]s.1 and later", version)
		b.replacement = "<" + version.Next(2).String()
		b.purpose = "to allow all of " + version.String()
	case constraints.Greater:
		b.effect = fmt.Sprintf(letsInRest, version)
		b.replacement = ">=" + version.Next(2).String()
		b.purpose = "to exclude all of " + version.String()
	case constraints.NotEqual:
		b.effect = fmt.Sprintf(letsInRest, version)
		b.replacement = "!=" + version.String() + ".*"
		b.purpose = "to exclude all of " + version.String()
	case constraints.Bare, constraints.Assign, constraints.Equal:
		b.effect = fmt.Sprintf("allows only %[1]s.0, and not %[1]s.1 and later", version)
		b.replacement = string(clause.Op) + version.String() + ".*"
		b.purpose = "to allow all of " + version.String()
	default:
		return boundary{}, false
	}
	return b, true
}

// splitsMinor reports whether when differs between the .0 and the .1 of a minor
// version that matters to the project, although no locked release makes that necessary.
func splitsMinor(p *pass, e *manifest.Entry, version constraints.Version, when marker.Marker) bool {
	edges := constraints.Clause{Version: version}.Set().Releases(3)
	if len(edges) != 2 {
		return false
	}
	major, minor := edges[0][0], edges[0][1]
	wherePatchApplies := func(from, to constraints.Release) marker.Marker {
		return when.And(marker.ForReleases(from, to)).OnAnyPython()
	}
	dotZero := constraints.Release{major, minor, 0}
	dotOne := constraints.Release{major, minor, 1}
	dotTwo := constraints.Release{major, minor, 2}
	onDotZero, onDotOne := wherePatchApplies(dotZero, dotOne), wherePatchApplies(dotOne, dotTwo)
	if onDotZero.Equal(onDotOne) {
		return false
	}
	relevant := pyrange.Real()
	if e != nil {
		relevant = relevant.And(p.Published)
	}
	restOfMinor := marker.ForReleases(dotOne, constraints.Release{major, minor + 1})
	kept, leftOut := marker.ForReleases(dotZero, dotOne), restOfMinor
	if onDotZero.SubsetOf(onDotOne) {
		kept, leftOut = leftOut, kept
	}
	return !relevant.And(restOfMinor).IsEmpty() && lockedThatNeeds(p, e, kept, leftOut) == nil
}
