package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var overlappingMarkers = Rule{
	Name:     "overlapping-markers",
	Severity: Warning,
	Summary:  "Entries of one list overlap, so both constraints apply.",
	Why: `A list of entries looks like a choice, but where two of them apply, the version must satisfy both. It is
only a note if both allow the same versions, or if one applies within the other and only tightens it, by a
narrower range, a cap or an exclusion.`,
	Fix: "Unsafe: makes the entries exclusive, unless one of them only adds a cap or an exclusion.",
	Bad: poetryExample + "alpha = [\n  { version = \">=1.2\", python = \"<3.12\" },\n" +
		"  { version = \">=2.0\", python = \">=3.11\" },\n]\n",
	Good: poetryExample + "alpha = [\n  { version = \">=1.2\", python = \"<3.11\" },\n" +
		"  { version = \">=2.0\", python = \">=3.11\" },\n]\n",
	traits: trait.Declare(trait.Set{
		FixStage:     trait.ArrangementStage,
		FixMayChange: trait.Versions,
		Role:         trait.Consequence,
	}),
	run: runOverlappingMarkers,
}

func runOverlappingMarkers(p *pass) {
	for _, entries := range p.repeats() {
		if group := project.GroupOf(entries[0].List); !group.Installs() && group.Kind != project.Overrides {
			continue // constraints are meant to add up
		}
		var valid []installation
		for _, e := range entries {
			if p.IsValid(e) {
				valid = append(valid, installation{entry: e, where: whereInstalled(p, e)})
			}
		}
		checkOverlaps(p, valid)
	}
}

// installation is an entry with the real environments in which it is installed.
type installation struct {
	entry *manifest.Entry
	where marker.Marker
}

func whereInstalled(p *pass, e *manifest.Entry) marker.Marker {
	// Unless all extras are solved together, an extra's marker is evaluated for that extra alone.
	if e.List.Table == manifest.OptionalDependencies && !p.Manager.Habits().SolvesGroupsTogether {
		return p.Realistic(e.When.WithExtras(e.List.Key.Value))
	}
	return p.Realistic(e.When)
}

// To keep a long array from taking quadratic time, an entry is compared with the
// first entry and the nearest ones. All the others are searched only a limited number of times.
const (
	nearestEntries  = 8
	maxFullSearches = 100
)

// checkOverlaps takes the entries of one list for one package, and reports each that overlaps an earlier one.
func checkOverlaps(p *pass, all []installation) {
	firstToApply, ok := whereEachIsFirst(all)
	if !ok {
		p.GiveUpOn(all[0].entry)
		return
	}
	fullSearches := 0
	for i, later := range all {
		shared, overlaps := later.where.Without(firstToApply[i]).Witness()
		if !overlaps || p.inConflict(later.entry) {
			continue
		}
		partner, severity := worstNearbyOverlap(p, all[:i], later)
		if severity == 0 && fullSearches < maxFullSearches {
			fullSearches++
			j := slices.IndexFunc(all[:i], func(earlier installation) bool { return earlier.where.Holds(shared) })
			if j >= 0 {
				partner = all[j]
				severity = overlapSeverity(p, partner, later)
			}
		}
		if severity != 0 {
			reportOverlap(p, partner.entry, later.entry, severity)
		}
	}
}

// whereEachIsFirst returns where each entry applies and no earlier one does. ok is false if that is too complex.
func whereEachIsFirst(all []installation) (wheres []marker.Marker, ok bool) {
	cases := make([]marker.Case[int], len(all))
	for i, each := range all {
		cases[i] = marker.Case[int]{When: each.where, Value: i}
	}
	regions, ok := marker.Partition(cases, func(a, b int) int { return min(a, b) })
	if !ok {
		return nil, false
	}
	wheres = make([]marker.Marker, len(all))
	for _, region := range regions {
		wheres[region.Value] = region.When
	}
	return wheres, true
}

func worstNearbyOverlap(p *pass, earlier []installation, later installation) (partner installation, worst Severity) {
	firstNearby := len(earlier) - nearestEntries
	for i := 0; i < len(earlier) && worst < Warning; i = max(i+1, firstNearby) {
		if severity := overlapSeverity(p, earlier[i], later); severity > worst {
			partner = earlier[i]
			worst = severity
		}
	}
	return partner, worst
}

// overlapSeverity is zero if the two do not overlap, or if another rule reports them.
func overlapSeverity(p *pass, a, b installation) Severity {
	versionsA, versionsB := p.Versions(a.entry), p.Versions(b.entry)
	_, overlap := a.where.And(b.where).Witness()
	switch {
	case !overlap, areDuplicates(p, a.entry, b.entry), versionsA.Intersect(versionsB).IsEmpty():
		return 0
	case versionsA == versionsB && project.ExtrasKey(a.entry) != project.ExtrasKey(b.entry):
		return 0 // each only adds its extras
	case versionsA == versionsB,
		tightens(versionsA, versionsB) && a.where.SubsetOf(b.where),
		tightens(versionsB, versionsA) && b.where.SubsetOf(a.where):
		return Note
	}
	return Warning
}

// tightens reports whether versions look like a refinement of others, rather than like an alternative to them.
func tightens(versions, others constraints.Set) bool {
	return versions.SubsetOf(others) || !versions.HasLowerBound() && !versions.IsAny()
}

// separate makes two entries exclusive. For a note, that must not change which versions are allowed.
func separate(p *pass, earlier, later *manifest.Entry, severity Severity) *Fix {
	switch {
	case severity == Warning, p.Versions(earlier) == p.Versions(later):
		return makeExclusive(p, earlier, later)
	case p.Versions(later).SubsetOf(p.Versions(earlier)):
		return giveWay(p, earlier, later)
	case p.Versions(earlier).SubsetOf(p.Versions(later)):
		return giveWay(p, later, earlier)
	}
	return nil
}

func reportOverlap(p *pass, earlier, later *manifest.Entry, severity Severity) {
	shared := earlier.When.And(later.When).And(p.Pythons)
	witness, _ := project.Witness(shared)
	message := fmt.Sprintf("two entries for %s apply on %s", later.Name.Value, p.Describe(shared))
	if both := p.Versions(earlier).Intersect(p.Versions(later)); !both.IsAny() {
		message += fmt.Sprintf(", so it must be %s there", both)
	}
	f := Finding{
		Severity: severity,
		Message:  message,
		Label:    "needs " + p.Versions(later).String(),
		Witness:  witness,
		Related:  p.related(project.SpanOf(earlier), "also applies there, and needs "+p.Versions(earlier).String()),
		Fix:      separate(p, earlier, later, severity),
		Help:     "if only one of them is meant to apply there, give them markers that do not overlap",
	}
	p.helpWithFix(&f)
	p.report(project.SpanOf(later), later, f)
}
