package project

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Conflict is a smallest set of needs for one package that cannot be met together.
type Conflict struct {
	// Needs are in written order, but for SplitByExtras the one with other extras is last.
	Needs []*Need
	Cause Cause
	// Where is where they all apply. It is empty for the cause SplitByExtras.
	Where   marker.Marker
	Witness marker.Environment
	// Implausible says that no real machine is in Where, which Poetry does not know.
	Implausible bool
}

// Cause says why needs conflict.
type Cause uint8

// The causes.
const (
	NoSharedVersion Cause = iota
	DifferentOrigins
	// SplitByExtras is Poetry's failure to keep two needs apart when a third with other extras overlaps both.
	SplitByExtras
)

// Place returns the entry of this project that stands for the need.
func (n *Need) Place() *manifest.Entry {
	if n.Via != nil {
		return n.Via
	}
	return n.Entry
}

const (
	maxConflictsPerPackage = 20
	// stepsPerNeed bounds work that compares needs with each other, so that time grows with the input.
	stepsPerNeed = 50
	baseSteps    = 200_000
)

type conflictSearch struct {
	done      bool
	found     []Conflict
	unchecked []*manifest.Entry
	reported  map[[2]*manifest.Entry]bool
	steps     int
}

func (p *Project) search() *conflictSearch {
	if p.conflicts == nil {
		p.conflicts = &conflictSearch{steps: baseSteps + stepsPerNeed*len(p.Needs)}
	}
	return p.conflicts
}

// GiveUpOn records that the package of an entry was too complex to check.
func (p *Project) GiveUpOn(e *manifest.Entry) {
	p.search().unchecked = append(p.search().unchecked, e)
}

func (p *Project) spend(steps int, on *Need) bool {
	s := p.search()
	if s.steps -= steps; s.steps < 0 {
		p.GiveUpOn(on.Place())
	}
	return s.steps >= 0
}

// Conflicts returns what cannot be installed together, and entries of the packages that were too complex to check.
func (p *Project) Conflicts() (conflicts []Conflict, unchecked []*manifest.Entry) {
	s := p.search()
	if s.done {
		return s.found, s.unchecked
	}
	s.done = true
	var closures *scenarios
	for _, needs := range ByPackage(p.withPathPackages(), (*Need).Package, 2) {
		if !pileUp(needs).failed() {
			continue
		}
		slices.SortStableFunc(needs, func(a, b *Need) int { return a.Place().Span.Start - b.Place().Span.Start })
		var build, rest []*Need
		for _, n := range needs {
			if n.Group.Kind == Build {
				build = append(build, n)
			} else {
				rest = append(rest, n)
			}
		}
		supported := p.Realistic(marker.Always())
		p.findConflicts(build, supported)
		if p.Poetry {
			p.findForPoetry(rest)
			continue
		}
		if closures == nil {
			closures = newScenarios(p)
		}
		for scenario := range closures.of(rest) {
			p.findConflicts(scenario, supported)
		}
	}
	return s.found, s.unchecked
}

func (p *Project) findForPoetry(needs []*Need) {
	scope := p.Pythons
	if !p.PythonsDeclared {
		scope = marker.ForReleases(constraints.Release{2, 7}, constraints.Release{2, 8}, constraints.Release{3, 4})
	}
	if !p.findConflicts(needs, scope) {
		p.findSplitByExtras(needs, scope)
	}
}

// findConflicts searches the environments of scope, and reports whether anything fails there.
func (p *Project) findConflicts(needs []*Need, scope marker.Marker) bool {
	if len(needs) < 2 {
		return false
	}
	cases := make([]marker.Case[pile], len(needs))
	for i, n := range needs {
		cases[i] = marker.Case[pile]{When: n.When.And(scope), Value: pileUp(needs[i : i+1])}
	}
	regions, ok := marker.Partition(cases, pile.and)
	if !ok {
		p.GiveUpOn(needs[0].Place())
		return false
	}
	i := slices.IndexFunc(regions, func(r marker.Case[pile]) bool { return r.Value.failed() })
	if i < 0 {
		return false
	}
	failing := regions[i].When
	for range maxConflictsPerPackage {
		c := Conflict{Where: scope}
		if !c.findWitness(failing, p.PoetryReads(needs[0].Entry)) {
			break
		}
		c.Needs = smallestFailure(slices.DeleteFunc(slices.Clone(needs), func(n *Need) bool { return !n.When.Holds(c.Witness) }))
		if c.Needs == nil { // it turns on a comparison that cannot be decided
			break
		}
		for _, n := range c.Needs {
			c.Where = c.Where.And(n.When)
		}
		if !sharedVersions(c.Needs).IsEmpty() {
			c.Cause = DifferentOrigins
		}
		failing = failing.Without(c.Where)
		c.findWitness(c.Where, true)
		p.record(c)
	}
	return true
}

// findWitness prefers a real machine. Only Poetry fails on one that does not exist.
func (c *Conflict) findWitness(where marker.Marker, anyMachine bool) bool {
	_, exists := where.And(marker.Plausible()).Witness()
	if c.Implausible = !exists; !exists && !anyMachine {
		return false
	}
	var found bool
	c.Witness, found = Witness(where)
	return found
}

func (p *Project) record(c Conflict) {
	s := p.search()
	first, last := c.Needs[0], c.Needs[len(c.Needs)-1]
	key := [2]*manifest.Entry{last.Place(), last.Entry}
	// A conflict within one path package is that package's own finding.
	if s.reported[key] || first.Via != nil && first.Via == last.Via {
		return
	}
	if s.reported == nil {
		s.reported = map[[2]*manifest.Entry]bool{}
	}
	s.reported[key], s.found = true, append(s.found, c)
}

func (p *Project) findSplitByExtras(needs []*Need, scope marker.Marker) {
	needs = slices.DeleteFunc(slices.Clone(needs), func(n *Need) bool { return n.Via != nil })
	keys := make([]string, len(needs))
	for i, n := range needs {
		if keys[i] = ExtrasKey(n.Entry); n.Enriches != nil {
			keys[i] = ExtrasKey(n.Enriches)
		}
	}
	if len(slices.Compact(slices.Clone(keys))) < 2 {
		return
	}
	for i, bridge := range needs {
		if !p.spend(len(needs), bridge) {
			return
		}
		var touched []*Need
		for j, n := range needs {
			if keys[j] == keys[i] {
				continue
			}
			if _, overlaps := n.When.And(bridge.When).And(scope).Witness(); overlaps {
				touched = append(touched, n)
			}
		}
		if culprits := smallestFailure(touched); culprits != nil && sharedVersions(culprits).IsEmpty() {
			p.record(Conflict{Needs: append(culprits, bridge), Cause: SplitByExtras})
			return
		}
	}
}
