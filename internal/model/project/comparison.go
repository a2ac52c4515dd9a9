package project

import (
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
)

// Comparison is one comparison in a marker. It has no Variable if it compares two variables or two values.
type Comparison struct {
	marker.Comparison
	Written string
	// IsAlone means that the marker has nothing else.
	IsAlone bool
}

// Reading is what a package manager makes of a comparison.
type Reading struct {
	// When is where the comparison holds, or [marker.Unknown] if nothing can be claimed.
	When marker.Marker
	Flaw Flaw
}

// Flaw says how a package manager fails to do what a comparison says. Zero means that it does not fail.
type Flaw uint8

// The flaws, mildest first.
const (
	Unportable Flaw = iota + 1 // the manager understands it, but installers of the built package do not
	Misread                    // it holds in other environments than it appears to
	Dropped                    // the manager takes it out of the marker
	Rejected                   // the manager stops with an error
)

// ComparisonIn returns one of the comparisons of a marker's text.
func ComparisonIn(text string, c marker.Comparison) Comparison {
	written := text[c.Start:c.End]
	return Comparison{Comparison: c, Written: written, IsAlone: written == strings.Trim(text, "() \t")}
}

// Standard returns where a comparison holds under PEP 508. known is false if installers disagree on that.
func (c Comparison) Standard() (when marker.Marker, known bool) {
	unknown := marker.Unknown(c.Written)
	parsed, err := marker.Parse(c.Written)
	if err != nil {
		return unknown, false
	}
	return parsed.Marker, !parsed.Equal(unknown)
}

// Unknown returns the reading that claims nothing. Even where a manager's mistaken
// reading is known, other findings and their fixes must not build on it.
func (c Comparison) Unknown(flaw Flaw) Reading {
	return Reading{When: marker.Unknown(c.Written), Flaw: flaw}
}

// IsAboutPython reports whether the variable is Python's version.
func (c Comparison) IsAboutPython() bool {
	return c.Variable == marker.PythonVersion || c.Variable == marker.PythonFullVersion
}

// IsAboutVersion reports whether the standard compares the variable as a version.
func (c Comparison) IsAboutVersion() bool {
	return c.IsAboutPython() || c.Variable == marker.PlatformRelease || c.Variable == marker.ImplementationVersion
}

// IsEquality reports whether the operator is "==" or "!=".
func (c Comparison) IsEquality() bool { return c.Operator == "==" || c.Operator == "!=" }

// IsMembership reports whether the operator is "in" or "not in".
func (c Comparison) IsMembership() bool { return c.Operator == marker.In || c.Operator == marker.NotIn }

// Words returns the value as a list, whose items are separated by spaces, commas or "|".
func (c Comparison) Words() []string {
	return strings.FieldsFunc(c.Value, func(r rune) bool { return r == ' ' || r == ',' || r == '|' })
}

// EqualsAny returns where the variable equals one of the values, or for "not in" and "!=" where it equals none.
func (c Comparison) EqualsAny(values []string) (when marker.Marker, known bool) {
	markers := make([]marker.Marker, len(values))
	for i, value := range values {
		equality := Comparison{Written: marker.Comparison{Variable: c.Variable, Operator: "==", Value: value}.String()}
		markers[i], known = equality.Standard()
		if !known {
			return marker.Unknown(c.Written), false
		}
	}
	when = marker.AnyOf(markers...)
	if c.Operator == marker.NotIn || c.Operator == "!=" {
		return when.Not(), true
	}
	return when, true
}

// IsReversed reports whether a comparison is a [ReversedComparison]. With "in", a value on the left is normal.
func IsReversed(c marker.Comparison) bool {
	return c.Reversed && !Comparison{Comparison: c}.IsMembership()
}
