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
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// Demand is the combined requirement of the entries that apply in some environments.
// It is comparable, so that environments with equal demands can be merged.
type Demand struct {
	Versions constraints.Set
	Origin   project.Origin
	// ReferenceKind is "branch" or "tag" if the entry says which of them its git reference is.
	ReferenceKind string
	Extras        string // sorted and comma-separated
	Optional      bool
	// Develop is Poetry's key for an editable install.
	Develop     bool
	Prereleases Prereleases
	// OriginsConflict means that the entries name different origins.
	OriginsConflict bool
}

// Prereleases is the value of Poetry's allow-prereleases. A greater one allows more.
type Prereleases int8

// The values. Without the key, a pre-release is taken only if no final release fits.
const (
	NoPrereleases Prereleases = iota - 1
	PrereleasesIfNeeded
	AllPrereleases
)

// demandOf returns what one dependency asks for by itself.
func demandOf(d *project.Dependency) Demand {
	written := tomltree.Of(d.Entry)
	develop := written.Get("develop")
	demand := Demand{
		Versions: d.Versions,
		Origin:   d.Origin,
		Extras:   strings.Join(d.Extras, ","),
		Optional: d.Entry.Optional,
		Develop:  develop != nil && develop.Text == "true",
	}
	if d.ReferenceKey != "rev" { // that can name either
		demand.ReferenceKind = d.ReferenceKey
	}
	if d.Entry.AllowPrereleases {
		demand.Prereleases = AllPrereleases
	} else if written.Get("allow-prereleases") != nil {
		demand.Prereleases = NoPrereleases
	}
	return demand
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
		ReferenceKind:   cmp.Or(d.ReferenceKind, other.ReferenceKind),
		Extras:          strings.Join(slices.Compact(extras), ","),
		Optional:        d.Optional && other.Optional,
		Develop:         d.Develop || other.Develop,
		Prereleases:     cmp.Or(d.Prereleases, other.Prereleases),
		OriginsConflict: d.OriginsConflict || other.OriginsConflict || originsDiffer,
	}
}

// Same reports whether two demands are equal, however their origins are spelled.
func (d Demand) Same(other Demand) bool {
	return d.Versions == other.Versions && d.Prereleases == other.Prereleases && d.SameExceptVersions(other)
}

// AllowsMoreThan reports whether d allows some version that other does not.
func (d Demand) AllowsMoreThan(other Demand) bool {
	return !d.Versions.SubsetOf(other.Versions) || d.Prereleases > other.Prereleases
}

// SameExceptVersions is [Demand.Same] without comparing which versions and pre-releases are allowed.
func (d Demand) SameExceptVersions(other Demand) bool {
	return d.sameOrigin(other) &&
		d.Extras == other.Extras &&
		d.Optional == other.Optional &&
		d.Develop == other.Develop &&
		d.OriginsConflict == other.OriginsConflict
}

// sameOrigin is stricter than [project.Origin.Same], because a reviewer must see a change
// from https to http, to another hash, or from a tag to a branch of the same name.
func (d Demand) sameOrigin(other Demand) bool {
	return d.Origin.Same(other.Origin) && !d.ReferenceKindDiffers(other) &&
		d.Origin.IsPlaintext() == other.Origin.IsPlaintext() &&
		d.Origin.Hash() == other.Origin.Hash()
}

// ReferenceKindDiffers reports whether one demand is for a branch, and the other for a tag.
func (d Demand) ReferenceKindDiffers(other Demand) bool {
	return d.ReferenceKind != "" && other.ReferenceKind != "" && d.ReferenceKind != other.ReferenceKind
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
	if d.Develop {
		parts = append(parts, "(editable)")
	}
	if d.Prereleases == AllPrereleases {
		parts = append(parts, "(pre-releases allowed)")
	}
	if d.Prereleases == NoPrereleases {
		parts = append(parts, "(no pre-releases)")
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
	// isInExtra means that an extra lists the package by name, which makes all of its entries optional.
	isInExtra bool
}

// Packages returns the packages of a project, group by group and in file order.
func Packages(p *project.Project) []Package {
	groupKey := func(d *project.Dependency) string { return string(d.Group.Kind) + " " + d.Group.Name }
	listings := p.ExtraListings()
	var packages []Package
	for _, group := range project.GroupBy(p.Dependencies, groupKey, 1) {
		for _, entries := range project.ByPackage(group, 1) {
			first := entries[0]
			_, isListed := listings[first.Package]
			packages = append(packages, Package{
				Name:       first.Entry.Name.Value,
				Normalized: first.Package,
				Group:      first.Group,
				Entries:    entries,
				isInExtra:  isListed && first.Group.Kind == project.Main,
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
		cases[i] = Region{When: d.When.And(scope), Value: demandOf(d)}
		if p.isInExtra {
			cases[i].Value.Optional = true
		}
	}
	regions, ok = marker.Partition(cases, Demand.and)
	slices.SortStableFunc(regions, func(a, b Region) int { return CompareOldestPython(a.When, b.When) })
	return regions, ok
}

// CompareOldestPython orders markers by the oldest Python on which they hold. Neither may be empty.
func CompareOldestPython(a, b marker.Marker) int { return a.Pythons()[0].Compare(b.Pythons()[0]) }
