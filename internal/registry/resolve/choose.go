package resolve

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/pubgrub"
)

// choose picks the best release that is left for a node, and states why better ones cannot be used.
func (s *search) choose(ctx context.Context, n *node, st state) choice {
	own, shared := st.Allowed(n), st.Allowed(n.pkg.shared)
	allowed := own.Intersect(shared)
	c := choice{Package: n}
	var rejected rejections
	for r := range s.candidates(ctx, n.pkg, allowed, st) {
		reason := s.checkListing(n, r)
		isRead := reason == nil && n.where != nil && n.visits[r] == nil
		if isRead {
			c.Facts, reason = s.visit(ctx, n, r, st)
		}
		if reason != nil {
			rejected.add(reason, r)
			if isRead { // the solver may rule out the rest without a download
				break
			}
			continue
		}
		c.Version = exactly(r.version)
		if r.version.IsZero() {
			c.Version = allowed
		}
		break
	}
	c.Facts = append(c.Facts, rejected.facts(n)...)
	if c.Version.IsEmpty() && rejected == nil {
		c.Facts = nothingLeft(n, own, shared)
	}
	return c
}

// nothingLeft states that no release is allowed both for a node and for its package as a whole.
func nothingLeft(n *node, own, shared constraints.Set) []fact {
	var facts []fact
	if both := own.Intersect(shared); !both.IsEmpty() {
		facts = append(facts, fact{Terms: []term{pubgrub.Selected(n, both)}})
	}
	if outside := own.Difference(shared); !outside.IsEmpty() {
		elsewhere := pubgrub.Selected(n.pkg.shared, outside).Not()
		facts = append(facts, fact{Terms: []term{pubgrub.Selected(n, outside), elsewhere}})
	}
	return facts
}

// candidates yields the allowed releases of a package, the most wanted first.
func (s *search) candidates(ctx context.Context, p *pkg, allowed constraints.Set, st state) iter.Seq[*release] {
	return func(yield func(*release) bool) {
		for round := 0; ; round++ {
			releases, more := s.listing(ctx, p, round, st)
			for r := range inOrder(releases, allowed, s.preferred(p)) {
				if !yield(r) {
					return
				}
			}
			if !more {
				return
			}
		}
	}
}

// preferred returns the versions to try first. Entries that are being raised always start from the newest.
func (s *search) preferred(p *pkg) []constraints.Version {
	if p.rank != Transitive {
		return nil
	}
	return s.query.Preferred[p.name]
}

// inOrder takes releases from the newest to the oldest. It yields the allowed
// ones: the preferred, then the stable ones, and pre-releases as a last resort.
func inOrder(releases []*release, allowed constraints.Set, preferred []constraints.Version) iter.Seq[*release] {
	isPreferred := func(r *release) bool { return !r.version.IsZero() && hasVersion(preferred, r.version) }
	isPrerelease := func(r *release) bool { return !r.version.IsZero() && r.version.IsPrerelease() }
	passes := []func(*release) bool{
		isPreferred,
		func(r *release) bool { return !isPrerelease(r) && !isPreferred(r) },
		func(r *release) bool { return isPrerelease(r) && !isPreferred(r) },
	}
	return func(yield func(*release) bool) {
		for _, belongs := range passes {
			for _, r := range releases {
				if belongs(r) && r.matches(allowed) && !yield(r) {
					return
				}
			}
		}
	}
}

func hasVersion(versions []constraints.Version, wanted constraints.Version) bool {
	return slices.ContainsFunc(versions, func(v constraints.Version) bool { return v.Compare(wanted) == 0 })
}

// visit reads the requirements of a release and states them for a node, or says why the release cannot be used.
func (s *search) visit(ctx context.Context, n *node, r *release, st state) ([]fact, *cause) {
	c := s.contentsOf(ctx, n, r, st)
	if reason := s.checkContents(n, r, c); reason != nil {
		return nil, reason
	}
	v := &visit{node: n, release: r, gap: c.gap}
	if n.visits == nil {
		n.visits = map[*release]*visit{}
	}
	n.visits[r] = v
	s.visited = append(s.visited, v)

	sameVersion := []term{pubgrub.Selected(n, r.span), pubgrub.Selected(n.pkg.shared, r.span).Not()}
	facts := []fact{{Terms: sameVersion}}
	edges := s.requirementsOf(r, c, n.extra)
	regionOf := s.regionFinder(n, edges)
	for _, e := range edges {
		where := regionOf(e)
		if where == nil {
			continue
		}
		if e.skipped != nil {
			v.gap = cmp.Or(v.gap, e.skipped)
			continue
		}
		v.edges = append(v.edges, e)
		facts = append(facts, s.require(v, e, where)...)
	}
	if s.policy.StopsAtContradictions && r.given == nil {
		s.noteContradiction(v, c)
	}
	return facts, nil
}

// noteContradiction casts doubt on this and all later solutions if a release's own requirements
// conflict. The search moves on to another release, but the package manager stops if it tries this one.
// It also stops at a conflict in environments where the release is not needed.
func (s *search) noteContradiction(v *visit, c *contents) {
	list := slices.Concat(s.listOf(v), c.edgesFor(""), c.edgesFor(v.node.extra))
	for _, same := range project.GroupBy(list, func(e *edge) string { return e.Package }, 2) {
		for i, a := range same {
			conflicts := func(b *edge) bool {
				return a.Versions != b.Versions && a.Versions.Intersect(b.Versions).IsEmpty() &&
					s.policy.Exists(a.When.And(b.When).And(s.scope))
			}
			if !slices.ContainsFunc(same[:i], conflicts) {
				continue
			}
			err := fmt.Errorf("its requirements on %s conflict, which may stop %s", a.Package, s.project.Manager.Name())
			gap := &Gap{Kind: BrokenMetadata, Package: v.release.pkg, Version: v.release.version, Err: err}
			if !slices.ContainsFunc(s.gaps, gap.same) {
				s.gaps = append(s.gaps, gap)
			}
			return
		}
	}
}
