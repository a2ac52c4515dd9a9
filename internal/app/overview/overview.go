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
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Demand is what a dependency comes to in some environments.
type Demand struct {
	Versions constraints.Set
	Origin   string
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
		Clash:    d.Clash || other.Clash || d.Origin != "" && other.Origin != "" && !strings.EqualFold(d.Origin, other.Origin),
	}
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
	if !d.Versions.IsAny() || d.Origin == "" {
		parts = append(parts, d.Versions.String())
	}
	if d.Origin != "" {
		parts = append(parts, "from "+redact.Text(d.Origin))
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
	Needs []*project.Need
}

// Package returns the normalized name.
func (d Dependency) Package() string { return d.Needs[0].Package() }

// Dependencies returns the dependencies of a project by group, in written order.
func Dependencies(p *project.Project) []Dependency {
	groupName := func(n *project.Need) string { return string(n.Group.Kind) + " " + n.Group.Name }
	var all []Dependency
	for _, group := range project.ByPackage(p.Needs, groupName, 1) {
		for _, needs := range project.ByPackage(group, (*project.Need).Package, 1) {
			all = append(all, Dependency{needs[0].Entry.Name.Value, needs[0].Group, needs})
		}
	}
	return all
}

// Regions divides scope by what the dependency comes to. ok is false if that is too complex.
func (d Dependency) Regions(scope marker.Marker) (regions []marker.Case[Demand], ok bool) {
	cases := make([]marker.Case[Demand], len(d.Needs))
	for i, n := range d.Needs {
		demand := Demand{Versions: n.Versions, Origin: project.DescribeOrigin(n.Entry), Extras: project.ExtrasKey(n.Entry), Optional: n.Entry.Optional}
		if n.Enriches != nil {
			if demand.Extras = ""; n.Enriches.Origin != manifest.Index {
				demand.Origin = ""
			}
		}
		cases[i] = marker.Case[Demand]{When: n.When.And(scope), Value: demand}
	}
	regions, ok = marker.Partition(cases, Demand.and)
	slices.SortStableFunc(regions, func(a, b marker.Case[Demand]) int { return byOldestPython(a.When, b.When) })
	return regions, ok
}

func byOldestPython(a, b marker.Marker) int { return a.Pythons()[0].Compare(b.Pythons()[0]) }
