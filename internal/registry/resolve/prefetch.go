package resolve

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

const (
	// maxPrefetches bounds the guesses for one problem, because an index can describe a graph without end.
	maxPrefetches = 20_000
	// maxBatch is the most releases of one package that are fetched ahead at once.
	maxBatch = 48
)

// prefetcher guesses which releases a search will try, and fetches them and what
// they need in parallel. The search then waits for the depth of the graph and not
// for its size. It only warms caches, so it has no effect on any result.
type prefetcher struct {
	// The goroutines use only those parts of the search that do not change.
	search *search
	// limits has the versions that the project's entries leave for each package.
	limits map[string]constraints.Set
}

// guess identifies a prefetch, so that it is made only once.
type guess struct {
	pkg, extras string
	versions    constraints.Set
	when        marker.Marker
}

func newPrefetcher(s *search) *prefetcher {
	f := &prefetcher{search: s, limits: map[string]constraints.Set{}}
	for _, e := range s.root {
		if e.rule == nil || !e.rule.isConstraint() {
			f.limits[e.Package] = f.limits[e.Package].Union(e.Versions)
		}
	}
	return f
}

// fetch starts on the release that is most likely to meet a requirement.
func (f *prefetcher) fetch(r project.Requirement) {
	if limit, ok := f.limits[r.Package]; ok {
		r.Versions = r.Versions.Intersect(limit)
	}
	if f.isNew(guess{r.Package, strings.Join(r.Extras, ","), r.Versions, r.When}) {
		crash.Background(func() { f.follow(r) })
	}
}

func (f *prefetcher) isNew(g guess) bool {
	_, isNew := f.search.guesses.keep(g, true)
	return isNew && f.search.prefetches.Add(1) <= maxPrefetches
}

func (f *prefetcher) follow(r project.Requirement) {
	s := f.search
	where := r.When.And(s.fork)
	place := s.placeOf(r.Package)
	if !s.policy.Exists(where) || place.only != nil {
		return
	}
	// Later rounds are left to the search, which knows when it may ask them.
	releases := s.resolver.list(s.resolver.background, r.Package, place.rounds, 0).releases
	pythons := marker.ForReleases(where.Pythons()...)
	for candidate := range inOrder(releases, r.Versions, s.query.Preferred[r.Package]) {
		if f.looksUsable(candidate, pythons) {
			f.expand(candidate, r.Extras)
			return
		}
	}
}

func (f *prefetcher) looksUsable(r *release, pythons marker.Marker) bool {
	s := f.search
	supported := supportedPythons(s.policy, s.resolver.listedPythons(r))
	isHidden := r.listed.Yanked() || s.indexes.IsTooNew(r.source, r.listed) || IsCutOff(r.source, r.listed)
	return pythons.SubsetOf(supported) && !isHidden
}

// expand fetches the metadata of a release, and goes on to what it needs.
func (f *prefetcher) expand(r *release, extras []string) {
	s := f.search
	c := s.declaredContents(r)
	if c == nil {
		c = s.resolver.metadataOf(s.resolver.background, r)
	}
	for _, extra := range slices.Concat([]string{""}, extras) {
		for _, e := range s.requirementsOf(r, c, extra) {
			if e.skipped == nil {
				f.fetch(e.Requirement)
			}
		}
	}
}

// fetchUndecided corrects the guesses with what the solver has learned. The
// search calls it before it waits, so that its next waits overlap with this one.
func (f *prefetcher) fetchUndecided(st state) {
	for n := range st.Undecided() {
		if n.where != nil {
			versions := st.Allowed(n).Intersect(st.Allowed(n.pkg.shared))
			f.fetch(project.Requirement{Package: n.pkg.name, Versions: versions, When: n.where.environments})
		}
	}
}

// fetchOlder fetches the releases below r once the search has started to go
// back through them. The more it has tried, the more it is likely to try.
func (f *prefetcher) fetchOlder(n *node, r *release, st state) {
	count := min(4*len(n.visits), maxBatch)
	for older := range inOrder(n.pkg.listed, st.Allowed(n), nil) {
		if count == 0 {
			return
		}
		if older.given != nil || older.version.Compare(r.version) >= 0 || !f.looksUsable(older, n.where.pythons) {
			continue
		}
		count--
		if f.isNew(guess{pkg: r.pkg, versions: older.span}) {
			crash.Background(func() { f.expand(older, nil) })
		}
	}
}
