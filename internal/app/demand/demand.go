// Package demand works out what all the entries for a package add up to in each environment.
// The show and changes commands both present this.
package demand

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// Demand is the combined requirement of the entries that apply in some environments.
// It is comparable, so that environments with equal demands can be merged.
type Demand struct {
	Versions constraints.Set
	Origin   project.Origin
	Extras   string // sorted and comma-separated
	Optional bool
	// OriginsConflict means that the entries name different origins.
	OriginsConflict bool
}

// Conflicts reports whether no release can satisfy the demand.
func (d Demand) Conflicts() bool { return d.OriginsConflict || d.Versions.IsEmpty() }

// and returns the demand where both apply.
func (d Demand) and(other Demand) Demand {
	extras := strings.FieldsFunc(d.Extras+","+other.Extras, func(r rune) bool { return r == ',' })
	slices.Sort(extras)
	originsDiffer := d.Origin.IsSet() && other.Origin.IsSet() && !d.Origin.Same(other.Origin)
	return Demand{
		Versions:        d.Versions.Intersect(other.Versions),
		Origin:          cmp.Or(d.Origin, other.Origin),
		Extras:          strings.Join(slices.Compact(extras), ","),
		Optional:        d.Optional && other.Optional,
		OriginsConflict: d.OriginsConflict || other.OriginsConflict || originsDiffer,
	}
}

// Same reports whether two demands are equal, however their origins are spelled.
func (d Demand) Same(other Demand) bool {
	return d.Versions == other.Versions && d.SameExceptVersions(other)
}

// SameExceptVersions is [Demand.Same] without comparing the versions.
func (d Demand) SameExceptVersions(other Demand) bool {
	// A reviewer must see a change from https to http, although it leads to the same place.
	return d.Origin.Same(other.Origin) && d.Origin.IsPlaintext() == other.Origin.IsPlaintext() &&
		d.Extras == other.Extras &&
		d.Optional == other.Optional &&
		d.OriginsConflict == other.OriginsConflict
}

// String describes the demand in a few words, with secrets masked.
func (d Demand) String() string {
	switch {
	case d.OriginsConflict:
		return "conflict: two sources"
	case d.Versions.IsEmpty():
		return "conflict: matches no version"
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

// Package is all the entries for one package in one group.
type Package struct {
	Name       string // as first written
	Normalized string
	Group      project.Group
	Entries    []*project.Dependency
}

// Packages returns the packages of a project, group by group and in file order.
func Packages(p *project.Project) []Package {
	groupKey := func(d *project.Dependency) string { return string(d.Group.Kind) + " " + d.Group.Name }
	var packages []Package
	for _, group := range project.GroupBy(p.Dependencies, groupKey, 1) {
		for _, entries := range project.ByPackage(group, 1) {
			first := entries[0]
			packages = append(packages, Package{
				Name:       first.Entry.Name.Value,
				Normalized: first.Package,
				Group:      first.Group,
				Entries:    entries,
			})
		}
	}
	return packages
}

// Region is a set of environments with one demand.
type Region = marker.Case[Demand]

// Regions splits scope by demand, oldest Python first. Environments in which no entry applies are left out.
// ok is false if the markers are too complex.
func (p Package) Regions(scope marker.Marker) (regions []Region, ok bool) {
	cases := make([]Region, len(p.Entries))
	for i, d := range p.Entries {
		cases[i].When = d.When.And(scope)
		cases[i].Value = Demand{
			Versions: d.Versions,
			Origin:   d.Origin,
			Extras:   strings.Join(d.Extras, ","),
			Optional: d.Entry.Optional,
		}
	}
	regions, ok = marker.Partition(cases, Demand.and)
	slices.SortStableFunc(regions, func(a, b Region) int { return CompareOldestPython(a.When, b.When) })
	return regions, ok
}

// CompareOldestPython orders markers by the oldest Python on which they hold. Neither may be empty.
func CompareOldestPython(a, b marker.Marker) int { return a.Pythons()[0].Compare(b.Pythons()[0]) }
