package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/wheel"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// checkLockedWheels reports the locked releases that have no source archive, and lack a wheel where they are needed.
// A stale lock file is left alone, because its versions are about to change.
func checkLockedWheels(p *pass) {
	if !p.LockIsFresh() {
		return
	}
	var found []lockgraph.WheelGap
	for _, gap := range p.LockGraph().WheelGaps() {
		if !slices.ContainsFunc(gap.Lacks, func(lack lockgraph.Lack) bool { return p.Owns(lack.Chain.Start()) }) {
			continue
		}
		if !gap.FitsNowhere {
			gap.Lacks = relevantLacks(p, gap.Lacks)
		}
		if gap.Lacks != nil && p.Owns(chainOf(gap).Start()) {
			found = append(found, gap)
		}
	}
	byDistance := func(a, b lockgraph.WheelGap) int { return len(chainOf(a).Links) - len(chainOf(b).Links) }
	slices.SortStableFunc(found, byDistance)
	type place struct {
		entry       *manifest.Entry
		fitsNowhere bool
	}
	placeOf := func(gap lockgraph.WheelGap) place { return place{chainOf(gap).Start().Entry, gap.FitsNowhere} }
	for _, same := range project.GroupBy(found, placeOf, 1) {
		p.reportObjection(wheelsObjection(p, same[0], same[1:]))
	}
}

func chainOf(gap lockgraph.WheelGap) lockgraph.Chain { return gap.Lacks[0].Chain }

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
func wheelsObjection(p *pass, first lockgraph.WheelGap, others []lockgraph.WheelGap) project.Objection {
	objection := p.ObjectionAt(chainOf(first))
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
		first.Locked, describeWheels(first), where, chainOf(first).Aside())
	objection.Help = fmt.Sprintf("upgrade %s if a newer release has those wheels (\"pylint-deps why %[1]s\" shows "+
		"what caps it), or restrict this entry to where it can be installed", first.Locked.Name)
	objection.Witness, _ = chainOf(first).When.And(first.Lacks[0].Where).Witness()
	if len(others) > 0 {
		count := phrase.Count(len(others), "other package")
		objection.Message += "; wheels are also missing for " + count + " of this entry"
	}
	const maxRemarks = 5
	for _, other := range others[:min(len(others), maxRemarks)] {
		message := other.Locked.String() + " has " + describeWheels(other)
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

// describeLacks names together the machines that lack the same Pythons, and does not name them if all do.
func describeLacks(gap lockgraph.WheelGap) string {
	var parts []string
	pythonsOf := func(lack lockgraph.Lack) string {
		if lack.IsTotal {
			return ""
		}
		return lack.Pythons.Describe()
	}
	for _, same := range project.GroupBy(gap.Lacks, pythonsOf, 1) {
		var machines []string
		for _, lack := range same {
			machines = append(machines, lack.Machine.Name)
		}
		switch pythons := pythonsOf(same[0]); {
		case pythons == "":
			parts = append(parts, phrase.List(machines, "or"))
		case len(machines) == wheel.CommonMachines:
			parts = append(parts, pythons)
		default:
			parts = append(parts, pythons+" on "+phrase.List(machines, "or"))
		}
	}
	return strings.Join(parts, ", nor for ")
}
