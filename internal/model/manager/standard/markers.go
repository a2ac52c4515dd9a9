package standard

import (
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// ReadComparison follows the packaging library, which pip and the build backends use.
// It compares versions if the operator and the value make a specifier, and text otherwise.
func (Manager) ReadComparison(c project.Comparison) project.Reading {
	when, known := c.Standard()
	comparesTwoValues := c.Variable == "" && strings.ContainsAny(c.Written, `'"`)
	switch {
	case comparesTwoValues:
		return c.Unknown(project.Rejected)
	case strings.HasSuffix(c.Written, `\"`): // it takes that for an escape
		return c.Unknown(project.Rejected)
	case c.Operator == "===" && (!c.IsAboutVersion() || !c.Reversed && len(strings.Fields(c.Value)) != 1):
		return c.Unknown(project.Rejected)
	case known:
		return project.Reading{When: when}
	case c.Operator == "~=" && (!c.Reversed || !c.IsAboutVersion()): // text has no such operator
		return c.Unknown(project.Rejected)
	case c.Operator == "~=" && c.Variable == marker.PlatformRelease: // a release such as "10" makes no specifier
		return c.Unknown(project.Rejected)
	case c.Variable == "", c.Reversed && (c.IsMembership() || c.IsAboutVersion()):
		return c.Unknown(0)
	case c.Variable == marker.Extra && c.IsEquality(): // with "", it tests that no extra is selected
		return c.Unknown(0)
	}
	return c.Unknown(project.Misread)
}

// Tolerates is true only for a marker with a value that is not a version, which is then compared as text.
func (m Manager) Tolerates(problem manifest.Problem) bool {
	return problem.Kind == manifest.BadMarker && project.AcceptsMarker(m, problem.At.Value)
}
