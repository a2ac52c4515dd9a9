package resolve

import (
	"context"
	"errors"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/registry/pubgrub"
)

// The limits of one query. They count work and not time, so that results are the same on every machine.
const (
	maxSteps = 4_000_000
	maxReads = 3000
	maxForks = 500
)

// maxStepsInAll limits all queries about one [Problem] together.
const maxStepsInAll = 8 * maxSteps

// ErrLimit says that a query was stopped without an answer.
var ErrLimit = pubgrub.ErrBudget

// Query asks whether a variant of the project can be locked. The zero value asks about the project as it is.
type Query struct {
	// Replace gives some entries other demands. An entry with none is left out.
	Replace map[Place][]*Demand
	// Pythons, unless it is empty, narrows the project's Python range.
	Pythons marker.Marker
	// Preferred has the versions to try first, by package.
	Preferred map[string][]constraints.Version
	// Lenient gives the project the benefit of every doubt, so that a failure is
	// certain. Without it the doubt goes the other way, so that a solution is.
	Lenient bool
	// Focus is the demand that a failure should be explained for, or nil.
	Focus *Demand
}

// Demand is what a query asks for in place of an entry.
type Demand struct {
	Versions constraints.Set
	// When narrows where the entry applies.
	When marker.Marker
	Rank Rank
}

// Rank says which of two competing packages gets its newest release: the one of the lower rank.
type Rank uint8

// The ranks.
const (
	MainList Rank = iota
	Group
	Transitive
)

// Solution proves that a query can be locked, apart from its Gaps.
type Solution struct {
	// Versions has the selected versions of each package. There are several if they differ by environment.
	Versions map[string][]constraints.Version
	// Met has the same for each demand that applies somewhere.
	Met map[*Demand][]constraints.Version
	// Gaps are the selected packages whose requirements are not fully known.
	Gaps []*Gap
}

// attempt is the work on one query.
type attempt struct {
	*Problem
	query Query
	// scope has all environments that the query is about.
	scope marker.Marker
	// root has the entries that are being solved together.
	root     []*edge
	replaced map[*edge][]*edge
	solution *Solution

	steps pubgrub.Budget
	// read has the releases whose metadata was needed.
	read  map[*release]bool
	forks int
}

// Solve answers a query. If there is no solution, the error is a [*Failure].
// Any other error is [ErrLimit] or the context's.
func (p *Problem) Solve(ctx context.Context, query Query) (*Solution, error) {
	a := &attempt{Problem: p, query: query, scope: p.policy.Environments, replaced: map[*edge][]*edge{}}
	if !query.Pythons.IsEmpty() {
		a.scope = a.scope.And(query.Pythons)
	}
	a.solution = &Solution{Versions: map[string][]constraints.Version{}, Met: map[*Demand][]constraints.Version{}}
	a.read = map[*release]bool{}
	granted := min(maxSteps, p.stepsLeft)
	a.steps = granted
	defer func() { p.stepsLeft -= granted - a.steps }()

	for _, each := range p.installedTogether(query.Lenient) {
		if err := a.solveSelection(ctx, each); err != nil {
			return nil, err
		}
	}
	a.solution.Gaps = slices.Concat(p.gaps, a.solution.Gaps)
	return a.solution, nil
}

func (a *attempt) solveSelection(ctx context.Context, s *selection) error {
	a.root = a.rootOf(s)
	a.forks = 0
	if s.parts == nil {
		return a.solveFork(ctx, a.scope, nil)
	}
	for _, each := range s.parts {
		if fork := each.environments.And(a.scope); a.policy.Exists(fork) {
			if err := a.solveFork(ctx, fork, each.origins); err != nil {
				return err
			}
		}
	}
	return nil
}

// applyQuery puts the query's demands in place of the entries that it replaces.
func (a *attempt) applyQuery(edges []*edge) []*edge {
	if !slices.ContainsFunc(edges, func(e *edge) bool { return e.entry != nil }) {
		return edges
	}
	var applied []*edge
	for _, e := range edges {
		if a.replaced[e] == nil {
			a.replaced[e] = e.withDemands(a.query.Replace)
		}
		applied = append(applied, a.replaced[e]...)
	}
	return applied
}

func (e *edge) withDemands(replace map[Place][]*Demand) []*edge {
	if e.entry == nil {
		return []*edge{e}
	}
	demands, isReplaced := replace[e.entry.Place]
	if !isReplaced {
		return []*edge{e}
	}
	edges := make([]*edge, len(demands))
	for i, demand := range demands {
		edges[i] = &edge{Requirement: e.Requirement, entry: e.entry, demand: demand}
		edges[i].Versions = demand.Versions
		edges[i].When = e.When.And(demand.When)
	}
	return edges
}

// solveFork first looks for versions that serve the whole fork, because most
// projects have those. Only if there are none does it split, where the package manager would.
// settled is nil unless the origins are known already.
func (a *attempt) solveFork(ctx context.Context, fork marker.Marker, settled origins) error {
	a.forks++
	s := &search{attempt: a, fork: fork, packages: map[string]*pkg{}, narrowed: map[[2]marker.Marker]*region{}}
	half, mustSplit := s.settleOrigins(settled)
	if !mustSplit {
		s.ahead = newPrefetcher(s)
		provider := func(st state) (choice, error) { return s.next(ctx, st) }
		outcome, err := pubgrub.Solve(s.rootFacts(), provider, &a.steps)
		if err != nil {
			return err
		}
		if outcome.Solved {
			s.record(outcome.Selected)
			return nil
		}
		causes := slices.DeleteFunc(outcome.Conflict, func(c *cause) bool { return c == nil })
		half, mustSplit = s.findSplit(causes)
		if !mustSplit {
			return s.explain(causes)
		}
	}
	if err := a.solveFork(ctx, fork.And(half), settled); err != nil {
		return err
	}
	return a.solveFork(ctx, fork.Without(half), settled)
}

func (a *attempt) checkLimits() error {
	if len(a.read) > maxReads || a.forks > maxForks {
		return ErrLimit
	}
	return nil
}

// record adds what a search has selected to the solution.
func (s *search) record(selected map[*node]constraints.Set) {
	edges := slices.DeleteFunc(slices.Clone(s.root), func(e *edge) bool { return !s.policy.Exists(e.When.And(s.fork)) })
	versions := map[string]constraints.Version{}
	for _, v := range s.visited {
		if chosen, ok := selected[v.node]; !ok || !v.release.matches(chosen) {
			continue
		}
		edges = append(edges, v.edges...)
		if v.gap != nil && !slices.ContainsFunc(s.solution.Gaps, v.gap.same) {
			s.solution.Gaps = append(s.solution.Gaps, v.gap)
		}
		if r := v.release; !r.version.IsZero() {
			versions[r.pkg] = r.version
			s.solution.Versions[r.pkg] = withVersion(s.solution.Versions[r.pkg], r.version)
		}
	}
	for _, e := range edges {
		if version, known := versions[e.Package]; known && e.demand != nil {
			s.solution.Met[e.demand] = withVersion(s.solution.Met[e.demand], version)
		}
	}
}

// withVersion adds a version to an ascending list, unless it is there.
func withVersion(versions []constraints.Version, version constraints.Version) []constraints.Version {
	at, found := slices.BinarySearchFunc(versions, version, constraints.Version.Compare)
	if found {
		return versions
	}
	return slices.Insert(versions, at, version)
}

// AsFailure returns the failure that err is, or nil.
func AsFailure(err error) *Failure {
	failure, _ := errors.AsType[*Failure](err)
	return failure
}

// withoutExtras returns the environments in which m holds for some choice of extras.
// The project's extras decide which entries apply, and mean nothing to the packages behind those.
func withoutExtras(m marker.Marker) marker.Marker {
	if !m.Mentions(marker.Extra) {
		return m
	}
	const mostExtras = 6
	parsed, err := marker.Parse(m.String())
	var names []string
	for _, c := range parsed.Comparisons {
		if c.Variable == marker.Extra && !slices.Contains(names, c.Value) {
			names = append(names, c.Value)
		}
	}
	if err != nil || len(names) > mostExtras {
		return m
	}
	choices := [][]string{nil}
	for _, name := range names {
		for _, chosen := range choices {
			choices = append(choices, append(slices.Clone(chosen), name))
		}
	}
	var anywhere marker.Marker
	for _, chosen := range choices {
		anywhere = anywhere.Or(m.WithExtras(chosen...))
	}
	return anywhere
}
