package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var overlappingMarkers = Rule{
	Name:     "overlapping-markers",
	Severity: Warning,
	Summary:  "Entries of one list apply together, so both constraints hold there.",
	Why: `A list of entries reads like a choice, but where two apply, a version must meet both. It is only a note
where one entry lies inside the other in both environments and versions, or where both allow the same
versions: that is a sound way to tighten a constraint in one place.`,
	Fix:    "Unsafe: the shared environments go to one entry.",
	Bad:    poetryExample + "alpha = [\n  { version = \">=1.2\", python = \"<3.12\" },\n  { version = \">=2.0\", python = \">=3.11\" },\n]\n",
	Good:   poetryExample + "alpha = [\n  { version = \">=1.2\", python = \"<3.11\" },\n  { version = \">=2.0\", python = \">=3.11\" },\n]\n",
	traits: trait.Declare(trait.Set{FixStage: trait.ArrangementStage}),
	check: func(p *pass) {
		for _, entries := range p.repeats() {
			p.checkOverlaps(slices.DeleteFunc(slices.Clone(entries), func(e *manifest.Entry) bool { return !p.IsValid(e) }))
		}
	},
}

// To keep a long array from taking quadratic time, an entry is compared with the
// first entry and its nearest ones, and only so often with all the others.
const (
	nearestEntries  = 8
	maxFullSearches = 100
)

func (p *pass) checkOverlaps(entries []*manifest.Entry) {
	cases := make([]marker.Case[int], len(entries))
	for i, e := range entries {
		cases[i] = marker.Case[int]{When: p.whereInstalled(e), Value: i}
	}
	regions, ok := marker.Partition(cases, func(a, b int) int { return min(a, b) })
	if !ok {
		p.GiveUpOn(entries[0])
		return
	}
	first := make([]marker.Marker, len(entries))
	for _, region := range regions {
		first[region.Value] = region.When
	}
	searches := 0
	for i, later := range entries {
		shared, overlaps := cases[i].When.Without(first[i]).Witness()
		if !overlaps || p.inConflict(later) {
			continue
		}
		var partner *manifest.Entry
		var severity Severity
		compare := func(j int) {
			if level := p.overlapLevel(entries[j], later, cases[j].When, cases[i].When); level > severity {
				partner, severity = entries[j], level
			}
		}
		for j := 0; j < i && severity < Warning; j = max(j+1, i-nearestEntries) {
			compare(j)
		}
		if partner == nil && searches < maxFullSearches {
			searches++
			if j := slices.IndexFunc(cases[:i], func(c marker.Case[int]) bool { return c.When.Holds(shared) }); j >= 0 {
				compare(j)
			}
		}
		if partner != nil {
			p.reportOverlap(partner, later, severity)
		}
	}
}

// whereInstalled narrows an entry to the real environments, and outside Poetry to its own extra.
func (p *pass) whereInstalled(e *manifest.Entry) marker.Marker {
	if !p.poetryReads(nil) && e.List.Table == manifest.OptionalDependencies {
		return p.Realistic(e.When.WithExtras(e.List.Key.Value))
	}
	return p.Realistic(e.When)
}

// overlapLevel is zero if the two do not overlap, or if another rule speaks of them.
func (p *pass) overlapLevel(a, b *manifest.Entry, whereA, whereB marker.Marker) Severity {
	versionsA, versionsB := p.Versions(a), p.Versions(b)
	_, overlap := whereA.And(whereB).Witness()
	switch {
	case !overlap, p.areDuplicates(a, b), versionsA.Intersect(versionsB).IsEmpty():
		return 0
	case versionsA == versionsB && project.ExtrasKey(a) != project.ExtrasKey(b): // each only adds its extras
		return 0
	case versionsA == versionsB,
		versionsA.SubsetOf(versionsB) && whereA.SubsetOf(whereB),
		versionsB.SubsetOf(versionsA) && whereB.SubsetOf(whereA):
		return Note
	}
	return Warning
}

func (p *pass) reportOverlap(earlier, later *manifest.Entry, severity Severity) {
	shared := earlier.When.And(later.When).And(p.Pythons)
	witness, _ := project.Witness(shared)
	message := fmt.Sprintf("two entries for %s apply on %s", later.Name.Value, p.Describe(shared))
	if both := p.Versions(earlier).Intersect(p.Versions(later)); !both.IsAny() {
		message += fmt.Sprintf(", so it must be %s there", both)
	}
	p.report(placeOf(later), later, Finding{
		Severity: severity,
		Message:  message,
		Label:    "needs " + p.Versions(later).String(),
		Witness:  witness,
		Related:  p.related(placeOf(earlier), "also applies there, and needs %s", p.Versions(earlier)),
		Fix:      p.separate(earlier, later),
	})
}
