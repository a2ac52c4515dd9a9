package resolve

import (
	"errors"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
)

// origins has, for each package that some entry ties to a place, that entry.
type origins map[string]*Entry

// settleOrigins works out where each package comes from in this fork, unless that is known. If two entries that never
// apply together name different places, it returns the half of the fork that one is for instead.
//
// It looks at the entries as they are written, and at all extras of the packages behind
// paths, so that no query can send a name with a source to another index.
func (s *search) settleOrigins(known origins) (half marker.Marker, mustSplit bool) {
	if known != nil {
		s.origins = known
		return half, false
	}
	s.origins = origins{}
	lists := [][]*edge{s.selections[0].lists[0].edges}
	seen := map[*release]bool{}
	for ; len(lists) > 0; lists = lists[1:] {
		for _, same := range project.GroupBy(lists[0], func(e *edge) string { return e.Package }, 1) {
			placed, half, mustSplit := s.originAmong(same)
			if mustSplit {
				return half, true
			}
			if placed == nil {
				continue
			}
			earlier := s.origins[placed.Package]
			if earlier == nil || overrides(placed.entry, earlier) {
				s.origins[placed.Package] = placed.entry
			}
			if only := placed.entry.only; only != nil && !seen[only] {
				seen[only] = true
				lists = append(lists, slices.DeleteFunc(slices.Clone(only.given.edges), isPublished))
			}
		}
	}
	return half, false
}

// overrides reports whether a path, a URL or a repository takes the place of a named index.
func overrides(later, earlier *Entry) bool { return later.only != nil && earlier.only == nil }

func isPublished(e *edge) bool { return e.entry == nil }

// originAmong takes one list's entries for one package, and returns the one that says where it comes from, or nil.
func (s *search) originAmong(same []*edge) (placed *edge, half marker.Marker, mustSplit bool) {
	if !slices.ContainsFunc(same, func(e *edge) bool { return e.Origin.IsSet() }) {
		return nil, half, false
	}
	applying := slices.DeleteFunc(
		slices.Clone(same),
		func(e *edge) bool { return !s.policy.Exists(e.When.And(s.fork)) },
	)
	if len(applying) == 0 {
		applying = same
	}
	for _, e := range applying {
		if e.Origin.IsSet() && (placed == nil || overrides(e.entry, placed.entry)) {
			placed = e
		}
	}
	if placed == nil {
		return nil, half, false
	}
	isElsewhere := func(e *edge) bool {
		return !e.Origin.Same(placed.Origin) && !s.policy.Exists(e.When.And(placed.When).And(s.fork))
	}
	return placed, placed.When, slices.ContainsFunc(applying, isElsewhere) && s.divides(placed.When)
}

// place is where the releases of a package are: either there is only one, or there are rounds of indexes.
type place struct {
	only   *release
	rounds [][]index.Source
	// asksAll is as in [project.IndexPlan].
	asksAll bool
}

type placeKey struct {
	pkg string
	// entry ties the package to a place, or is nil.
	entry *Entry
}

// placeOf is safe for concurrent use.
func (s *search) placeOf(pkg string) place {
	key := placeKey{pkg, s.origins[pkg]}
	return s.places.compute(key, func() place { return s.findPlace(key) })
}

func (p *Problem) findPlace(key placeKey) place {
	if member := p.members[key.pkg]; member != nil {
		return place{only: member}
	}
	if key.entry != nil && key.entry.only != nil {
		return place{only: key.entry.only}
	}
	plan, err := p.planOf(key)
	switch {
	case err != nil:
		return place{only: p.unknownRelease(key.pkg, IndexFailure, err)}
	case plan.SkipReason != "":
		return place{only: p.unknownRelease(key.pkg, NotOnIndex, errors.New(plan.SkipReason))}
	}
	return place{rounds: plan.Rounds, asksAll: plan.AsksAll}
}

func (p *Problem) planOf(key placeKey) (project.IndexPlan, error) {
	switch {
	case key.entry == nil:
		return p.indexes.For(nil, &project.Dependency{Requirement: project.Requirement{Package: key.pkg}}, nil)
	case key.entry.only != nil:
		return project.IndexPlan{SkipReason: comesFrom(key.entry.Dependency.Origin)}, nil
	}
	return p.indexes.For(key.entry.Project, key.entry.Dependency, nil)
}
