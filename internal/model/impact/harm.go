package impact

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

// Harmed compares a project before and after a batch of fixes. It returns the
// packages for which more has changed than the fixes that name them may change.
func Harmed(before, after *project.Project, batch []Fix) map[string]bool {
	c := comparison{before: before, after: after, scope: before.Published.And(after.Published)}
	lists := map[list]*sides{}
	collect(before, lists, func(s *sides, r project.Requirement) { s.before = append(s.before, r) })
	collect(after, lists, func(s *sides, r project.Requirement) { s.after = append(s.after, r) })

	known := knowledgeOf(before)
	allowed, allowedToAll := allowances(batch, known)
	harmed := map[string]bool{}
	for l, s := range lists {
		if harmed[l.pkg] || c.isUnchanged(s) {
			continue
		}
		made, isAcceptable := c.changesIn(s, known[l.pkg].hasOrigin)
		isNamed := made&^(allowed[l.pkg]|allowedToAll) == 0
		// What an invalid entry asked for is not known, so a fix of its package has nothing to keep.
		wasUnknown := known[l.pkg].isInvalid && allowed[l.pkg] != 0 && len(s.after) > 0
		if !wasUnknown && (!isAcceptable || !isNamed) {
			harmed[l.pkg] = true
		}
	}
	return harmed
}

// LostWithin returns the packages that a project's metadata required in some of
// the environments before a batch of fixes, and no longer does there, or no longer with the same extras.
func LostWithin(before, after *project.Project, environments marker.Marker) map[string]bool {
	kept := requiredWithin(after, environments)
	lost := map[string]bool{}
	for required := range requiredWithin(before, environments) {
		if !kept[required] {
			lost[required.pkg] = true
		}
	}
	return lost
}

// part is a package, or one of its extras.
type part struct{ pkg, extra string }

func requiredWithin(p *project.Project, environments marker.Marker) map[part]bool {
	required := map[part]bool{}
	for _, r := range p.Manager.Metadata(p) {
		if project.Impossible(r.When.And(environments)) {
			continue
		}
		required[part{pkg: r.Package}] = true
		for _, extra := range r.Extras {
			required[part{pkg: r.Package, extra: extra}] = true
		}
	}
	return required
}

// list is the requirements on one package in one group. The zero group stands for the built package's metadata.
type list struct {
	pkg   string
	group project.Group
}

type sides struct{ before, after []project.Requirement }

func collect(p *project.Project, lists map[list]*sides, add func(*sides, project.Requirement)) {
	addTo := func(l list, r project.Requirement) {
		if lists[l] == nil {
			lists[l] = &sides{}
		}
		add(lists[l], r)
	}
	for _, d := range p.Dependencies {
		addTo(list{pkg: d.Package, group: d.Group}, d.Requirement)
	}
	for _, r := range p.Manager.Metadata(p) {
		addTo(list{pkg: r.Package}, r)
	}
}

// knowledge is what the manifest says about a package before the fixes.
type knowledge struct{ isListed, isInvalid, hasOrigin bool }

func knowledgeOf(p *project.Project) map[string]knowledge {
	known := map[string]knowledge{}
	for e := range p.Entries() {
		k := known[e.Package]
		k.isListed = true
		k.isInvalid = k.isInvalid || !p.IsValid(e)
		k.hasOrigin = k.hasOrigin || project.OriginOf(e).IsSet()
		known[e.Package] = k
	}
	return known
}

// allowances returns what may change for each package. A fix that names none of them, as of a table, may affect all.
func allowances(batch []Fix, known map[string]knowledge) (byPackage map[string]trait.Changes, forAll trait.Changes) {
	byPackage = map[string]trait.Changes{}
	for _, fix := range batch {
		if fix.Package != "" && known[fix.Package].isListed {
			byPackage[fix.Package] |= fix.MayChange
		} else {
			forAll |= fix.MayChange
		}
	}
	return byPackage, forAll
}

type comparison struct {
	before, after *project.Project
	// scope is the Pythons that both support.
	scope marker.Marker
}

// isUnchanged is a quick test that spares most lists the full comparison.
func (c comparison) isUnchanged(s *sides) bool {
	isSame := func(a, b project.Requirement) bool {
		return a.Versions == b.Versions && a.Origin == b.Origin && slices.Equal(a.Extras, b.Extras) &&
			(a.When == b.When || a.When.Equal(b.When))
	}
	return c.before.Pythons.SubsetOf(c.after.Pythons) && slices.EqualFunc(s.before, s.after, isSame)
}

// changesIn says how a list has changed. No fix may drop a package altogether,
// or take from a default index one that has a place of its own, so those are not acceptable.
func (c comparison) changesIn(s *sides, hasOrigin bool) (made trait.Changes, isAcceptable bool) {
	if isRequiredIn(c.before, s.before) && !isRequiredIn(c.after, s.after) {
		return 0, false
	}
	var cases []marker.Case[demands]
	for _, r := range s.before {
		cases = append(cases, marker.Case[demands]{When: r.When.And(c.scope), Value: demands{before: demandOf(r)}})
	}
	for _, r := range s.after {
		cases = append(cases, marker.Case[demands]{When: r.When.And(c.scope), Value: demands{after: demandOf(r)}})
	}
	regions, isAcceptable := marker.Partition(cases, func(a, b demands) demands {
		return demands{before: a.before.and(b.before), after: a.after.and(b.after)}
	})
	for _, region := range regions {
		if project.Impossible(region.When) {
			continue
		}
		before, after := region.Value.before, region.Value.after
		made |= after.changesFrom(before)
		hadOrigin := before.origin.IsSet() || !before.isRequired() && len(s.before) > 0 && hasOrigin
		if hadOrigin && after.isRequired() && !after.origin.IsSet() {
			isAcceptable = false
		}
	}
	return made, isAcceptable
}

func isRequiredIn(p *project.Project, requirements []project.Requirement) bool {
	return slices.ContainsFunc(requirements, func(r project.Requirement) bool {
		return !project.Impossible(r.When.And(p.Pythons))
	})
}

type demands struct{ before, after demand }

// demand is what the requirements that apply in some environments add up to. The zero value stands for none.
type demand struct {
	// count is the number of requirements.
	count    int
	versions constraints.Set
	origin   project.Origin
	// hasTwoOrigins means that the requirements disagree about origin, so that either may be kept.
	hasTwoOrigins bool
	// isMixed means that only some of them have an origin. Any other requirement can then tip Poetry's choice.
	isMixed bool
	// extras are sorted and separated by commas.
	extras string
}

func demandOf(r project.Requirement) demand {
	extras := strings.Join(r.Extras, ",")
	return demand{count: 1, versions: r.Versions, origin: r.Origin, extras: extras}
}

func (d demand) isRequired() bool { return d.count > 0 }

func (d demand) extraNames() []string {
	return strings.FieldsFunc(d.extras, func(r rune) bool { return r == ',' })
}

func (d demand) and(other demand) demand {
	if !d.isRequired() || !other.isRequired() {
		return cmp.Or(d, other)
	}
	extras := append(d.extraNames(), other.extraNames()...)
	slices.Sort(extras)
	originsDiffer := d.origin.IsSet() && other.origin.IsSet() && !d.origin.Same(other.origin)
	return demand{
		versions:      d.versions.Intersect(other.versions),
		origin:        cmp.Or(d.origin, other.origin),
		hasTwoOrigins: d.hasTwoOrigins || other.hasTwoOrigins || originsDiffer,
		isMixed:       d.isMixed || other.isMixed || d.origin.IsSet() != other.origin.IsSet(),
		count:         d.count + other.count,
		extras:        strings.Join(slices.Compact(extras), ","),
	}
}

func (d demand) changesFrom(before demand) trait.Changes {
	switch {
	case !before.isRequired():
		return trait.Gain
	case !d.isRequired():
		return trait.Loss
	}
	var made trait.Changes
	if d.versions != before.versions {
		made |= trait.Versions
	}
	mayTipChoice := (d.isMixed || before.isMixed) && d.count != before.count
	if !d.origin.Same(before.origin) && !before.hasTwoOrigins || mayTipChoice {
		made |= trait.Origin
	}
	isDropped := func(extra string) bool { return !slices.Contains(d.extraNames(), extra) }
	if slices.ContainsFunc(before.extraNames(), isDropped) {
		made |= trait.Extras
	}
	return made
}
