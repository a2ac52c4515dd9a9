package changes

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/app/demand"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// transition is the demand on a package in some environments, before and after.
type transition struct {
	before, after              demand.Demand
	existedBefore, existsAfter bool
}

// then joins the old half of t with the new half of next.
func (t transition) then(next transition) transition {
	t.after = next.after
	t.existsAfter = next.existsAfter
	return t
}

// comparePackage returns a change for each region of scope in which the demand differs.
// If there is none but the entries are written differently, it returns one change that says so.
func comparePackage(before, after demand.Package, scope marker.Marker) []Change {
	from, to := asWritten(before), asWritten(after)
	regions, ok := transitions(before, after, scope)
	if !ok {
		if from == to {
			return nil
		}
		return []Change{{Kind: Unchecked, Where: "too complex to compare"}}
	}
	var changes []Change
	for _, region := range regions {
		t := region.Value
		when := region.When.And(pyrange.Real())
		if !t.before.Same(t.after) && !project.Impossible(when) {
			changes = append(changes, t.change(when, scope.And(pyrange.Real())))
		}
	}
	if from == to { // a new URL for the same origin is still worth listing
		from += originsAsWritten(before)
		to += originsAsWritten(after)
	}
	if changes != nil || from == to {
		return changes
	}
	d := difference{existedBefore: before.Entries != nil, existsAfter: after.Entries != nil}
	c := Change{Kind: d.kind(), From: from, To: to, Where: "same meaning everywhere"}
	if len(regions) == 0 {
		c.Where = "nowhere: it never applies"
	}
	return []Change{c}
}

// transitions overlays the regions of both versions, oldest Python first. ok is false if the markers are too complex.
func transitions(before, after demand.Package, scope marker.Marker) (regions []marker.Case[transition], ok bool) {
	oldRegions, oldOK := before.Regions(scope)
	newRegions, newOK := after.Regions(scope)
	if !oldOK || !newOK {
		return nil, false
	}
	var cases []marker.Case[transition]
	for _, region := range oldRegions {
		half := transition{before: region.Value, existedBefore: true}
		cases = append(cases, marker.Case[transition]{When: region.When, Value: half})
	}
	for _, region := range newRegions {
		half := transition{after: region.Value, existsAfter: true}
		cases = append(cases, marker.Case[transition]{When: region.When, Value: half})
	}
	regions, ok = marker.Partition(cases, transition.then)
	if !ok {
		return nil, false
	}
	slices.SortStableFunc(regions, func(a, b marker.Case[transition]) int {
		return demand.CompareOldestPython(a.When, b.When)
	})
	return regions, true
}

// change describes the transition in the environments of when, which is a part of scope.
func (t transition) change(when, scope marker.Marker) Change {
	// Another origin or other extras are neither wider nor narrower.
	incomparable := !t.before.SameExceptVersions(t.after)
	d := difference{
		existedBefore: t.existedBefore,
		existsAfter:   t.existsAfter,
		gained:        incomparable || t.after.AllowsMoreThan(t.before),
		lost:          incomparable || t.before.AllowsMoreThan(t.after),
	}
	simplified := when.Given(scope)
	c := Change{Kind: d.kind(), When: simplified.String()}
	switch {
	case simplified.IsAlways():
		c.Where = everywhere
	case simplified.Mentions(marker.PythonVersion):
		c.Where = when.Describe() // with both ends of the Python range
	default:
		c.Where = simplified.Describe()
	}
	if t.existedBefore {
		c.From = t.before.String()
	}
	if t.existsAfter {
		c.To = t.after.String()
	}
	if t.before.ReferenceKindDiffers(t.after) {
		c.From += " (" + t.before.ReferenceKind + ")"
		c.To += " (" + t.after.ReferenceKind + ")"
	}
	return c
}

// asWritten returns the names, constraints and restrictions of a package's entries, without TOML's syntax.
func asWritten(pkg demand.Package) string {
	var entries []string
	for _, d := range pkg.Entries {
		parts := []string{d.Entry.Name.Value}
		if d.Entry.Version != nil {
			parts = append(parts, d.Entry.Version.Value)
		}
		for _, r := range d.Entry.Restrictions {
			parts = append(parts, "("+r.Value+")")
		}
		entries = append(entries, strings.Join(parts, " "))
	}
	return redact.Text(strings.Join(entries, "; "))
}

func originsAsWritten(pkg demand.Package) string {
	var text strings.Builder
	for _, d := range pkg.Entries {
		if d.Origin.IsSet() {
			text.WriteString(" from " + redact.Text(d.Origin.String()))
		}
		if d.ReferenceKey != "" {
			text.WriteString(" (" + d.ReferenceKey + ")")
		}
	}
	return text.String()
}
