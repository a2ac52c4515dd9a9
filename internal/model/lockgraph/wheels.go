package lockgraph

import (
	"slices"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/wheel"
)

// WheelGap is a locked release that has no source archive, and lacks a wheel somewhere that it is needed.
type WheelGap struct {
	Locked *lockfile.Package
	// Pythons are those that its wheels are for.
	Pythons marker.Marker
	// Lacks has the common machines on which it lacks a wheel for some Python.
	Lacks []Lack
	// FitsNoPython means that no wheel is for a Python on which it is needed, and FitsNowhere that none is for both
	// such a Python and such a machine.
	FitsNoPython, FitsNowhere bool
}

// Lack is the released Pythons for which a machine needs a release and has no wheel.
type Lack struct {
	Machine wheel.Machine
	Pythons marker.Marker
	// IsTotal means that those are all on which the machine needs it.
	IsTotal bool
	// Where is the machine with those Pythons, and Chain needs the release somewhere there.
	Where marker.Marker
	Chain Chain
}

// maxWheelGaps is far above what a real lock file has. Each comes with a chain, which can be long.
const maxWheelGaps = 500

// WheelGaps returns those of the locked releases.
func (g *Graph) WheelGaps() []WheelGap { return g.wheelGaps() }

func (g *Graph) findWheelGaps() []WheelGap {
	type suspect struct {
		locked   *lockfile.Package
		coverage *wheel.Coverage
	}
	var suspects []suspect
	var names []string
	r := newReader(g)
	finder := gapFinder{judge: sync.OnceValue(wheel.NewJudge), known: map[gapKey]WheelGap{}}
	for _, locked := range g.Lock.All {
		wheels := g.Lock.OnlyWheels(locked)
		if wheels == nil || len(suspects) == maxWheelGaps {
			continue
		}
		// No chain has to be followed to a release that fits wherever the lock file could install it.
		if coverage := finder.judge().CoverageOf(wheels); finder.gapOf(coverage, r.place(locked)).Lacks != nil {
			suspects = append(suspects, suspect{locked: locked, coverage: coverage})
			names = append(names, locked.Name)
		}
	}
	if suspects == nil {
		return nil
	}
	var gaps []WheelGap
	part := g.Towards(names)
	for _, s := range suspects {
		if gap := finder.gapOf(s.coverage, part.Surely(s.locked)); gap.Lacks != nil {
			gap.Locked = s.locked
			gap.Lacks = slices.Clone(gap.Lacks)
			for i, lack := range gap.Lacks {
				gap.Lacks[i].Chain = part.ChainTo(s.locked, lack.Where)
			}
			gaps = append(gaps, gap)
		}
	}
	return gaps
}

// gapFinder remembers its answers, because many releases have the same wheels and are needed in the same places.
type gapFinder struct {
	judge func() *wheel.Judge
	known map[gapKey]WheelGap
}

type gapKey struct {
	coverage *wheel.Coverage
	needed   marker.Marker
}

func (f gapFinder) gapOf(coverage *wheel.Coverage, needed marker.Marker) WheelGap {
	key := gapKey{coverage: coverage, needed: needed}
	gap, isKnown := f.known[key]
	if isKnown || needed.TooComplex() {
		return gap
	}
	needed = needed.And(pyrange.Released())
	gap.Pythons = coverage.Pythons
	gap.FitsNoPython = needed.And(gap.Pythons).IsEmpty()
	isPartial := false
	for i, machine := range f.judge().Machines {
		neededThere := pyrange.Of(needed.And(machine.Marker()))
		lacking := neededThere.Without(coverage.OnMachine[i])
		isTotal := lacking.Equal(neededThere)
		isPartial = isPartial || !isTotal
		if !lacking.IsEmpty() {
			gap.Lacks = append(gap.Lacks, Lack{
				Machine: machine,
				Pythons: lacking,
				IsTotal: isTotal,
				Where:   machine.Marker().And(lacking),
			})
		}
	}
	gap.FitsNowhere = gap.Lacks != nil && !isPartial && !f.judge().AnyFits(coverage, needed)
	f.known[key] = gap
	return gap
}
