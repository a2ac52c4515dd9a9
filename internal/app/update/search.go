package update

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
)

// search picks an option for each part of a group of projects, so that all of them can be locked.
type search struct {
	units []*unit
	// parts are those with more than one option, the main lists' first.
	parts []*part
	// witness has the versions of the last solution. Trying those first keeps later queries cheap.
	witness  map[string][]constraints.Version
	hitLimit bool
}

// unitFailure says which project cannot be locked, and why.
type unitFailure struct {
	*resolve.Failure
	unit *unit
}

// span is the options from highest to lowest, both included, that a query leaves open for a part.
type span struct{ highest, lowest int }

type spans map[*part]span

// answer is a solution for all units.
type answer struct {
	met      map[*part][]constraints.Version
	versions map[string][]constraints.Version
}

func newSearch(units []*unit) *search {
	s := &search{units: units}
	for _, u := range units {
		for _, t := range u.tasks() {
			for _, p := range t.parts {
				p.chosen = p.unchanged()
				p.solved = constraints.Version{}
				p.holder = ""
			}
			if t.blocked == "" && t.hasOptions() {
				s.parts = append(s.parts, t.parts...)
			}
		}
	}
	slices.SortStableFunc(s.parts, func(a, b *part) int { return int(a.rank()) - int(b.rank()) })
	return s
}

func (p *part) rank() resolve.Rank {
	if p.task.dependency.Group.Kind == project.Development {
		return resolve.Group
	}
	return resolve.MainList
}

func (t *task) place() resolve.Place { return resolve.PlaceOf(t.file.Project, t.dependency.Entry) }

// run raises the parts as far as they go. It fails if it finds no solution at all.
func (s *search) run(ctx context.Context) error {
	highest := spans{}
	for _, p := range s.parts {
		highest[p] = span{}
	}
	if s.try(ctx, highest, nil) == nil {
		return nil
	}
	if err := s.try(ctx, s.upwards(), nil); err != nil {
		return err
	}
	// The solver settles for versions that serve all environments at once, so some
	// parts may go higher still. Asking for that also finds out what holds each of them.
	for _, p := range s.parts {
		for p.chosen > 0 && p.holder == "" && ctx.Err() == nil {
			higher := s.upwards()
			higher[p] = span{0, p.chosen - 1}
			if err := s.try(ctx, higher, p); err != nil && p.holder == "" {
				p.holder = "no higher constraint was found that can be locked"
			}
		}
	}
	return nil
}

// upwards lets each part keep its option or take a higher one.
func (s *search) upwards() spans {
	open := spans{}
	for _, p := range s.parts {
		open[p] = span{0, p.chosen}
	}
	return open
}

// try looks for options within the spans that can be locked, and adopts them.
// If there are none and raising is not nil, it records what holds that part.
func (s *search) try(ctx context.Context, open spans, raising *part) error {
	found, err := s.solve(ctx, open, raising)
	for err == nil {
		chosen := map[*part]int{}
		var torn *part
		for _, p := range s.parts {
			chosen[p] = p.firstAllowing(open[p], found.met[p])
			if chosen[p] < 0 {
				torn = p
				break
			}
		}
		if torn == nil {
			s.adopt(chosen, found)
			return nil
		}
		// The part has different versions in different environments, and no one option allows them all.
		lowest := open[torn].lowest
		oldest := torn.firstAllowing(open[torn], found.met[torn][:1])
		for _, only := range slices.Compact([]int{oldest, lowest}) {
			open[torn] = span{only, only}
			found, err = s.solve(ctx, open, nil)
			if err == nil {
				break
			}
		}
	}
	return err
}

// firstAllowing returns the highest option of a span that all the versions justify, or -1.
func (p *part) firstAllowing(open span, versions []constraints.Version) int {
	for i := open.highest; i <= open.lowest; i++ {
		needed := p.options[i].needed()
		if !slices.ContainsFunc(versions, func(v constraints.Version) bool { return !needed.Allows(v) }) {
			return i
		}
	}
	return -1
}

func (s *search) adopt(chosen map[*part]int, found answer) {
	s.witness = found.versions
	for p, option := range chosen {
		p.chosen = option
		if met := found.met[p]; len(met) > 0 {
			p.solved = met[0]
		}
	}
}

func (s *search) solve(ctx context.Context, open spans, raising *part) (answer, error) {
	demands := map[*part]*resolve.Demand{}
	replace := map[resolve.Place][]*resolve.Demand{}
	for _, p := range s.parts {
		demand := &resolve.Demand{When: p.pythons, Rank: p.rank()}
		for _, o := range p.options[open[p].highest : open[p].lowest+1] {
			demand.Versions = demand.Versions.Union(o.needed())
		}
		demands[p] = demand
		replace[p.task.place()] = append(replace[p.task.place()], demand)
	}
	found := answer{met: map[*part][]constraints.Version{}, versions: map[string][]constraints.Version{}}
	for _, u := range s.units {
		solution, err := u.solve(ctx, resolve.Query{Replace: replace, Preferred: s.witness, Focus: demands[raising]})
		if err != nil {
			s.noteFailure(err, raising, demands[raising])
			return answer{}, err
		}
		for p, demand := range demands {
			found.met[p] = append(found.met[p], solution.Met[demand]...)
			slices.SortFunc(found.met[p], constraints.Version.Compare)
		}
		for pkg, versions := range solution.Versions {
			found.versions[pkg] = append(found.versions[pkg], versions...)
		}
	}
	return found, nil
}

func (s *search) noteFailure(err error, raising *part, demand *resolve.Demand) {
	isLimit := errors.Is(err, resolve.ErrLimit)
	s.hitLimit = s.hitLimit || isLimit
	if raising == nil {
		return
	}
	if failure, ok := errors.AsType[*unitFailure](err); ok {
		raising.holder = failure.Holder(demand)
	} else if isLimit {
		raising.holder = "the search reached its limit"
	}
}

// solve answers a query on top of the unit's base.
func (u *unit) solve(ctx context.Context, query resolve.Query) (*resolve.Solution, error) {
	query.Lenient = u.base.Lenient
	query.Replace = maps.Clone(query.Replace)
	maps.Copy(query.Replace, u.base.Replace)
	solution, err := u.problem.Solve(ctx, query)
	if failure := resolve.AsFailure(err); failure != nil {
		return nil, &unitFailure{Failure: failure, unit: u}
	}
	return solution, err
}

// verify solves the projects with exactly the constraints that would be written,
// because merged parts and equal constraints can change where the package manager splits.
func (s *search) verify(ctx context.Context) ([]*resolve.Solution, error) {
	replace := map[resolve.Place][]*resolve.Demand{}
	for _, u := range s.units {
		for _, t := range u.tasks() {
			for _, each := range t.pieces() {
				demand := &resolve.Demand{
					Versions: each.part.option().versions,
					When:     each.pythons,
					Rank:     resolve.Transitive,
				}
				replace[t.place()] = append(replace[t.place()], demand)
			}
		}
	}
	solutions := make([]*resolve.Solution, len(s.units))
	for i, u := range s.units {
		var err error
		solutions[i], err = u.solve(ctx, resolve.Query{Replace: replace, Preferred: s.witness})
		if err != nil {
			return nil, err
		}
	}
	return solutions, nil
}
