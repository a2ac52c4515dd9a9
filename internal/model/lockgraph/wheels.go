package lockgraph

import (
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

	graph *Graph
}

// Lack is the released Pythons for which a machine needs a release and has no wheel.
type Lack struct {
	Machine wheel.Machine
	Pythons marker.Marker
	// IsTotal means that those are all on which the machine needs it.
	IsTotal bool
}

// Chain returns one that needs the release where it has its first lack, and applies only there.
func (gap WheelGap) Chain() Chain {
	where := gap.Lacks[0].Machine.Marker().And(gap.Lacks[0].Pythons)
	chain := gap.graph.ChainTo(gap.Locked, where)
	chain.When = chain.When.And(where)
	return chain
}

// maxWheelGaps is far above what a real lock file has. Each comes with a chain, which can be long.
const maxWheelGaps = 500

// WheelGaps returns those of the locked releases.
func (g *Graph) WheelGaps() []WheelGap { return g.wheelGaps() }

func (g *Graph) findWheelGaps() []WheelGap {
	type suspect struct {
		locked *lockfile.Package
		wheels []wheel.Tags
	}
	var suspects []suspect
	var names []string
	r, judge := newReader(g), sync.OnceValue(wheel.NewJudge)
	for _, locked := range g.Lock.All {
		wheels := locked.OnlyWheels()
		// No chain has to be followed to a release that fits wherever the lock file could install it.
		if wheels != nil && len(suspects) < maxWheelGaps && wheelGapOf(judge(), wheels, r.place(locked)).Lacks != nil {
			suspects = append(suspects, suspect{locked: locked, wheels: wheels})
			names = append(names, locked.Name)
		}
	}
	if suspects == nil {
		return nil
	}
	var gaps []WheelGap
	part := g.Towards(names)
	for _, s := range suspects {
		if gap := wheelGapOf(judge(), s.wheels, part.Surely(s.locked)); gap.Lacks != nil {
			gap.Locked = s.locked
			gap.graph = part
			gaps = append(gaps, gap)
		}
	}
	return gaps
}

func wheelGapOf(judge *wheel.Judge, wheels []wheel.Tags, needed marker.Marker) WheelGap {
	needed = needed.And(pyrange.Released())
	gap := WheelGap{Pythons: judge.Pythons(wheels)}
	gap.FitsNoPython = needed.And(gap.Pythons).IsEmpty()
	for _, machine := range judge.Machines {
		neededThere := pyrange.Of(needed.And(machine.Marker()))
		lacking := neededThere.Without(judge.PythonsOn(machine, wheels))
		if !lacking.IsEmpty() && !needed.TooComplex() {
			gap.Lacks = append(gap.Lacks, Lack{Machine: machine, Pythons: lacking, IsTotal: lacking.Equal(neededThere)})
		}
	}
	gap.FitsNowhere = gap.Lacks != nil && !judge.AnyFits(wheels, needed)
	return gap
}
