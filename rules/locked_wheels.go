package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// checkLockedWheels reports the locked releases that have no source archive, and lack a wheel where they are needed.
// A stale lock file is left alone, because its versions are about to change.
func checkLockedWheels(p *pass) {
	if !p.LockIsFresh() {
		return
	}
	graph := p.LockGraph()
	for _, gap := range graph.WheelGaps() {
		if !gap.FitsNowhere {
			gap.Lacks = relevantLacks(p, gap.Lacks)
		}
		if gap.Lacks == nil {
			continue
		}
		if chain := graph.ChainTo(gap.Locked, gap.Where()); p.Owns(chain.Start()) {
			p.reportObjection(wheelGapObjection(p, gap, chain))
		}
	}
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

func wheelGapObjection(p *pass, gap lockgraph.WheelGap, chain lockgraph.Chain) project.Objection {
	objection := p.ObjectionAt(chain)
	problem := "no wheel for " + describeLacks(gap) + ", so it cannot be installed there"
	switch {
	case gap.FitsNoPython:
		problem = "wheels only for " + gap.Pythons.Describe() + ", so it cannot be installed on any supported Python"
	case gap.FitsNowhere:
		problem = "no wheel for " + describeLacks(gap) + ", so it cannot be installed anywhere that it is needed"
	default:
		objection.Weight = project.Harmless
	}
	objection.Message = fmt.Sprintf("the locked %s has no source archive and %s%s", gap.Locked, problem, chain.Aside())
	objection.Help = fmt.Sprintf("lock a version of %s that has those wheels, or restrict this entry to where it can be installed",
		gap.Locked.Name)
	objection.Witness, _ = project.Witness(gap.Where().And(chain.When))
	objection.Related = []project.Remark{{IsInLock: true, At: gap.Locked.At, Message: "the locked release"}}
	return objection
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
