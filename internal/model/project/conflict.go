package project

import (
	"iter"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Conflict is a smallest set of dependencies on one package that cannot be met together.
type Conflict struct {
	// Dependencies are in written order, except that for DifferentExtras the one with other extras is first.
	Dependencies []*Dependency
	Cause        Cause
	// Where is where they all apply. It is empty for the causes DifferentExtras and SharedAcrossMarkers.
	Where   marker.Marker
	Witness marker.Environment
	// Implausible means that no real machine is in Where, which the manager does not know.
	Implausible bool

	// At is where to report a conflict of which no dependency is this project's own.
	// EchoOf is then as in [Objection].
	At     manifest.Span
	EchoOf string
	// Advice replaces the usual help, unless it is "". Remedy may be nil.
	Advice string
	Remedy *Remedy
	// Weight is less than usual if the manager may avoid the conflict, as through packages that cannot be read.
	Weight Weight
	// OnlyWith names the releases of the manager that fail, if the newest does not.
	OnlyWith string
}

// First returns the first of the dependencies.
func (c Conflict) First() *Dependency { return c.Dependencies[0] }

// Last returns the last of the dependencies, which is the one that a finding points at.
func (c Conflict) Last() *Dependency { return c.Dependencies[len(c.Dependencies)-1] }

// IsTiedToEnvironment reports whether the conflict arises only where all its dependencies apply.
func (c Conflict) IsTiedToEnvironment() bool {
	return c.Cause != DifferentExtras && c.Cause != SharedAcrossMarkers
}

// Cause says why dependencies conflict.
type Cause uint8

// The causes.
const (
	NoSharedVersion Cause = iota
	DifferentOrigins
	// DifferentExtras means that the manager fails on dependencies that agree, because they ask for different extras.
	DifferentExtras
	// SharedAcrossMarkers means that two dependencies never apply together, but the manager solves them as one.
	SharedAcrossMarkers
)

const (
	maxConflictsPerPackage = 20
	// These bound the work of comparing dependencies with each other, so that time grows linearly with the input.
	baseSteps          = 200_000
	stepsPerDependency = 50
)

// ConflictSearch collects the conflicts of a project. The [Manager] tells it which dependencies to check together.
type ConflictSearch struct {
	project   *Project
	done      bool
	found     []Conflict
	unchecked []*manifest.Entry
	reported  map[conflictPlace]bool
	involved  map[*manifest.Entry]bool
	stepsLeft int
}

// conflictPlace is where a conflict is reported. Each place gets one.
type conflictPlace struct{ place, entry *manifest.Entry }

// Conflicts returns what cannot be installed together, and entries of the packages that were too complex to check.
func (p *Project) Conflicts() (conflicts []Conflict, unchecked []*manifest.Entry) {
	s := p.conflictSearch()
	if !s.done {
		s.done = true
		s.stepsLeft = baseSteps + stepsPerDependency*len(p.Dependencies)
		p.Manager.FindConflicts(p, s)
	}
	return s.found, s.unchecked
}

// GiveUpOn records that the package of an entry was too complex to check.
func (p *Project) GiveUpOn(e *manifest.Entry) {
	s := p.conflictSearch()
	s.unchecked = append(s.unchecked, e)
}

func (p *Project) conflictSearch() *ConflictSearch {
	if p.search == nil {
		p.search = &ConflictSearch{project: p}
	}
	return p.search
}

// Spend takes steps from the budget. If that runs out, it gives up on the dependency and returns false.
func (s *ConflictSearch) Spend(steps int, on *Dependency) bool {
	s.stepsLeft -= steps
	if s.stepsLeft < 0 {
		s.project.GiveUpOn(on.Place())
		return false
	}
	return true
}

// Suspects yields, in written order, the dependencies on each package that would conflict if they all applied.
// It checks the build requirements itself and leaves them out, because every tool installs them separately.
func (s *ConflictSearch) Suspects(all []*Dependency) iter.Seq[[]*Dependency] {
	return func(yield func([]*Dependency) bool) {
		for _, dependencies := range ByPackage(all, 2) {
			if !combine(dependencies).conflicts() {
				continue
			}
			slices.SortStableFunc(dependencies, InWrittenOrder)
			var build, others []*Dependency
			for _, d := range dependencies {
				if d.Group.Kind == Build {
					build = append(build, d)
				} else {
					others = append(others, d)
				}
			}
			s.Check(build, s.project.Realistic(marker.Always()))
			if len(others) > 0 && !yield(others) {
				return
			}
		}
	}
}

// InWrittenOrder compares dependencies by their places in the project's manifest.
func InWrittenOrder(a, b *Dependency) int { return a.Place().Span.Start - b.Place().Span.Start }

// CheckBuildRequirements is for a manager that does not use [ConflictSearch.Suspects].
func (s *ConflictSearch) CheckBuildRequirements(all []*Dependency) {
	build := slices.DeleteFunc(slices.Clone(all), func(d *Dependency) bool { return d.Group.Kind != Build })
	for _, same := range ByPackage(build, 2) {
		s.Check(same, s.project.Realistic(marker.Always()))
	}
}

// Check adds the conflicts that [ConflictSearch.Find] returns.
func (s *ConflictSearch) Check(dependencies []*Dependency, scope marker.Marker) {
	for _, conflict := range s.Find(dependencies, scope) {
		s.Add(conflict)
	}
}

// Find returns the conflicts among dependencies on one package in the environments of scope.
func (s *ConflictSearch) Find(dependencies []*Dependency, scope marker.Marker) []Conflict {
	if len(dependencies) < 2 {
		return nil
	}
	failing, ok := Failing(dependencies, scope)
	if !ok {
		s.project.GiveUpOn(dependencies[0].Place())
		return nil
	}
	anyMachine := s.project.ManagerFor(dependencies[0].Entry).Habits().IndependentVariables
	return Explain(dependencies, failing, scope, anyMachine)
}

// Failing returns the environments of scope in which dependencies on one package conflict.
// ok is false if their markers are too complex.
func Failing(dependencies []*Dependency, scope marker.Marker) (failing marker.Marker, ok bool) {
	cases := make([]marker.Case[combined], len(dependencies))
	for i, d := range dependencies {
		cases[i] = marker.Case[combined]{When: d.When.And(scope), Value: requiredBy(d)}
	}
	regions, ok := marker.Partition(cases, combined.and)
	// Regions with equal values are merged, so at most one conflicts.
	for _, region := range regions {
		if region.Value.conflicts() {
			return region.When, ok
		}
	}
	return marker.Marker{}, ok
}

// Explain returns conflicts that cover the failing environments. Without anyMachine, only real ones count.
func Explain(dependencies []*Dependency, failing, scope marker.Marker, anyMachine bool) []Conflict {
	var conflicts []Conflict
	for range maxConflictsPerPackage {
		if !anyMachine && !isPlausible(failing) {
			break
		}
		witness, found := Witness(failing)
		if !found {
			break
		}
		applying := slices.DeleteFunc(slices.Clone(dependencies), func(d *Dependency) bool {
			return !d.When.Holds(witness)
		})
		culprits := SmallestConflict(applying)
		if culprits == nil { // the conflict depends on a comparison that cannot be decided
			break
		}
		conflict := NewConflict(culprits, scope)
		conflicts = append(conflicts, conflict)
		failing = failing.Without(conflict.Where)
	}
	return conflicts
}

// NewConflict describes dependencies that conflict wherever in scope they all apply.
func NewConflict(culprits []*Dependency, scope marker.Marker) Conflict {
	c := Conflict{Dependencies: culprits, Where: scope}
	for _, d := range culprits {
		c.Where = c.Where.And(d.When)
	}
	if !SharedVersions(culprits).IsEmpty() {
		c.Cause = DifferentOrigins
	}
	c.Implausible = !isPlausible(c.Where)
	c.Witness, _ = Witness(c.Where)
	return c
}

func isPlausible(m marker.Marker) bool {
	_, exists := m.And(marker.Plausible()).Witness()
	return exists
}

// Involves reports whether an entry has a part in a conflict that was added.
func (s *ConflictSearch) Involves(e *manifest.Entry) bool { return s.involved[e] }

// Add adds a conflict, unless its place already has one.
func (s *ConflictSearch) Add(c Conflict) {
	last := c.Last()
	place := conflictPlace{place: last.Place(), entry: last.Entry}
	if s.reported[place] {
		return
	}
	if s.reported == nil {
		s.reported = map[conflictPlace]bool{}
		s.involved = map[*manifest.Entry]bool{}
	}
	for _, d := range c.Dependencies {
		s.involved[d.Entry] = true
	}
	s.reported[place] = true
	s.found = append(s.found, c)
}
