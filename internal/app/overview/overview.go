// Package overview tabulates what each dependency comes to in each environment, and how that changed.
package overview

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// Demand is what a dependency comes to in some environments.
type Demand struct {
	Versions constraints.Set
	Origin   project.Origin
	Extras   string // sorted, with commas between them
	Optional bool
	// Clash says that the entries name different origins.
	Clash bool
}

// Conflicts reports whether nothing can meet the demand.
func (d Demand) Conflicts() bool { return d.Clash || d.Versions.IsEmpty() }

func (d Demand) and(other Demand) Demand {
	extras := strings.FieldsFunc(d.Extras+","+other.Extras, func(r rune) bool { return r == ',' })
	slices.Sort(extras)
	return Demand{
		Versions: d.Versions.Intersect(other.Versions),
		Origin:   cmp.Or(d.Origin, other.Origin),
		Extras:   strings.Join(slices.Compact(extras), ","),
		Optional: d.Optional && other.Optional,
		Clash:    d.Clash || other.Clash || d.Origin.IsSet() && other.Origin.IsSet() && !d.Origin.Same(other.Origin),
	}
}

// same reports whether two demands are equal, however their origins are spelled.
func (d Demand) same(other Demand) bool {
	sameOrigin := d.Origin.Same(other.Origin)
	other.Origin = d.Origin
	return sameOrigin && d == other
}

// String describes the demand in a few words.
func (d Demand) String() string {
	switch {
	case d.Clash:
		return "conflict: two origins"
	case d.Versions.IsEmpty():
		return "conflict: no version fits"
	}
	var parts []string
	if !d.Versions.IsAny() || !d.Origin.IsSet() {
		parts = append(parts, d.Versions.String())
	}
	if d.Origin.IsSet() {
		parts = append(parts, "from "+redact.Text(d.Origin.String()))
	}
	if d.Extras != "" {
		parts = append(parts, "with ["+d.Extras+"]")
	}
	if d.Optional {
		parts = append(parts, "(optional)")
	}
	return strings.Join(parts, " ")
}

// Dependency is one package in one group.
type Dependency struct {
	Name  string // as first written
	Group project.Group
	Needs []*project.Dependency
}

// Package returns the normalized name.
func (d Dependency) Package() string { return d.Needs[0].Package }

// Dependencies returns the dependencies of a project by group, in written order.
func Dependencies(p *project.Project) []Dependency {
	groupName := func(n *project.Dependency) string { return string(n.Group.Kind) + " " + n.Group.Name }
	var all []Dependency
	for _, group := range project.GroupBy(p.Dependencies, groupName, 1) {
		for _, needs := range project.ByPackage(group, 1) {
			all = append(all, Dependency{needs[0].Entry.Name.Value, needs[0].Group, needs})
		}
	}
	return all
}

// Regions divides scope by what the dependency comes to. ok is false if that is too complex.
func (d Dependency) Regions(scope marker.Marker) (regions []marker.Case[Demand], ok bool) {
	cases := make([]marker.Case[Demand], len(d.Needs))
	for i, n := range d.Needs {
		demand := Demand{Versions: n.Versions, Origin: n.Origin, Extras: strings.Join(n.Extras, ","), Optional: n.Entry.Optional}
		cases[i] = marker.Case[Demand]{When: n.When.And(scope), Value: demand}
	}
	regions, ok = marker.Partition(cases, Demand.and)
	slices.SortStableFunc(regions, func(a, b marker.Case[Demand]) int { return byOldestPython(a.When, b.When) })
	return regions, ok
}

func byOldestPython(a, b marker.Marker) int { return a.Pythons()[0].Compare(b.Pythons()[0]) }
