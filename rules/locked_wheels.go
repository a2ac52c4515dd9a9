package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// checkLockedWheels reports the locked releases that have no source archive, and lack a wheel where they are needed.
// A stale lock file is left alone, because its versions are about to change.
func checkLockedWheels(p *pass) {
	if !p.LockIsFresh() {
		return
	}
	var found []neededWheels
	for _, gap := range p.LockGraph().WheelGaps() {
		if !gap.FitsNowhere {
			gap.Lacks = relevantLacks(p, gap.Lacks)
		}
		if gap.Lacks == nil {
			continue
		}
		if chain := gap.Chain(); p.Owns(chain.Start()) {
			found = append(found, neededWheels{WheelGap: gap, chain: chain})
		}
	}
	slices.SortStableFunc(found, func(a, b neededWheels) int { return len(a.chain.Links) - len(b.chain.Links) })
	type place struct {
		entry       *manifest.Entry
		fitsNowhere bool
	}
	placeOf := func(n neededWheels) place { return place{n.chain.Start().Entry, n.FitsNowhere} }
	for _, same := range project.GroupBy(found, placeOf, 1) {
		p.reportObjection(wheelsObjection(p, same[0], same[1:]))
	}
}

// neededWheels is a gap, and the chain that leads to it.
type neededWheels struct {
	lockgraph.WheelGap
	chain lockgraph.Chain
}

// relevantLacks leaves out the Pythons that the project does not claim to support.
func relevantLacks(p *pass, lacks []lockgraph.Lack) []lockgraph.Lack {
	var relevant []lockgraph.Lack
	for _, lack := range lacks {
		if lack.IsTotal || p.PythonsDeclared && !isAboveClassifiers(p, lack.Pythons.Pythons()[0]) {
			relevant = append(relevant, lack)
		}
	}
	return relevant
}

// wheelsObjection is about the release that is nearest to an entry. One like torch can bring in dozens of others.
func wheelsObjection(p *pass, first neededWheels, others []neededWheels) project.Objection {
	objection := p.ObjectionAt(first.chain)
	where := "there"
	switch {
	case first.FitsNoPython:
		where = "on any supported Python"
	case first.FitsNowhere:
		where = "anywhere that it is needed"
	default:
		objection.Weight = project.Harmless
	}
	objection.Message = fmt.Sprintf("the locked %s has no source archive and %s, so it cannot be installed %s%s",
		first.Locked, describeWheels(first.WheelGap), where, first.chain.Aside())
	objection.Help = fmt.Sprintf("lock a version of %s that has the missing wheels, "+
		"or restrict this entry to where it can be installed", first.Locked.Name)
	objection.Witness, _ = project.Witness(first.chain.When)
	if len(others) > 0 {
		count := phrase.Count(len(others), "other package")
		objection.Message += "; wheels are also missing for " + count + " of this entry"
	}
	const maxRemarks = 5
	for _, other := range others[:min(len(others), maxRemarks)] {
		message := other.Locked.String() + " has " + describeWheels(other.WheelGap)
		remark := project.Remark{IsInLock: true, At: other.Locked.At, Message: message}
		objection.Related = append(objection.Related, remark)
	}
	return objection
}

func describeWheels(gap lockgraph.WheelGap) string {
	if gap.FitsNoPython {
		return "wheels only for " + gap.Pythons.Describe()
	}
	return "no wheel for " + describeLacks(gap)
}

// describeLacks names the Pythons that have no wheel at all, and then what else each machine lacks.
func describeLacks(gap lockgraph.WheelGap) string {
	var parts []string
	var everywhere marker.Marker
	for _, lack := range gap.Lacks {
		if !lack.IsTotal {
			everywhere = everywhere.Or(lack.Pythons.Without(gap.Pythons))
		}
		switch rest := lack.Pythons.And(gap.Pythons); {
		case lack.IsTotal:
			parts = append(parts, lack.Machine.Name)
		case !rest.IsEmpty():
			parts = append(parts, rest.Describe()+" on "+lack.Machine.Name)
		}
	}
	if !everywhere.IsEmpty() {
		parts = slices.Insert(parts, 0, everywhere.Describe())
	}
	return phrase.List(parts, "or")
}
