package resolve

import (
	"context"
	"math"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// listing returns the releases of a package in one round of its indexes, and whether to go on to the next round.
func (s *search) listing(ctx context.Context, p *pkg, round int, st state) (releases []*release, more bool) {
	place := s.placeOf(p.name)
	if place.only != nil {
		p.listed = []*release{place.only}
		p.rounds = 1
		return p.listed, false
	}
	l, ready := s.resolver.listings.get(keyOf(p.name, place.rounds, round))
	if !ready {
		s.ahead.fetchUndecided(st)
		l = s.resolver.list(ctx, p.name, place.rounds, round)
	}
	releases = l.releases
	if l.err != nil {
		releases = []*release{s.unknownRelease(p.name, IndexFailure, l.err)}
	}
	if round == p.rounds {
		p.rounds++
		p.listed = slices.Concat(p.listed, releases)
		p.indexes = append(p.indexes, l.indexes...)
	}
	if l.err != nil || round+1 == len(place.rounds) {
		return releases, false
	}
	return releases, round+1 < p.rounds || place.asksAll || s.mayFallBack(p)
}

// mayFallBack reports whether to ask the next indexes for a package, once those before are exhausted.
// Trying out newer versions must not send a private name to an index that locking would not send it to.
func (s *search) mayFallBack(p *pkg) bool {
	if s.query.Lenient && !s.asksForOtherVersions() {
		return true
	}
	return slices.ContainsFunc(p.asked, func(versions constraints.Set) bool {
		return !slices.ContainsFunc(p.listed, func(r *release) bool { return r.matches(versions) })
	})
}

// contentsOf returns what a release asks for: from its metadata, or else from the lock file.
func (s *search) contentsOf(ctx context.Context, n *node, r *release, st state) *contents {
	if r.given != nil {
		return r.given
	}
	if declared := s.declaredContents(r); declared != nil {
		return declared
	}
	s.read[r] = true
	if r.metadata.Load() == nil {
		s.ahead.fetchUndecided(st)
		s.ahead.fetchOlder(n, r, st)
	}
	c := s.resolver.metadataOf(ctx, r)
	if c.gap != nil && c.gap.Kind == NoMetadata {
		if locked := s.locked(r); locked != nil && locked.given != nil {
			return locked.given
		}
	}
	return c
}

// countCaps sets how many upper bounds the release has that the package is likely to get.
func (s *search) countCaps(ctx context.Context, p *pkg, st state) {
	p.caps = math.MaxInt // a package without a usable release fails, and should do so early
	for r := range s.candidates(ctx, p, st.Allowed(p.shared), st) {
		if s.checkListing(p.uses[0], r) == nil {
			p.caps = s.contentsOf(ctx, p.uses[0], r, st).countCaps()
			return
		}
	}
}

func (s *search) asksForOtherVersions() bool {
	return slices.ContainsFunc(s.root, func(e *edge) bool { return e.demand != nil })
}
