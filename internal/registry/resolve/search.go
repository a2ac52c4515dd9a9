package resolve

import (
	"cmp"
	"context"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/registry/pubgrub"
)

type (
	fact   = pubgrub.Fact[*node, constraints.Set, *cause]
	term   = pubgrub.Term[*node, constraints.Set]
	choice = pubgrub.Choice[*node, constraints.Set, *cause]
	state  = pubgrub.State[*node, constraints.Set]
)

// search looks for one version of each package that works in all environments of one fork.
type search struct {
	*attempt
	// fork is the part of the project's environments that this search is for.
	fork     marker.Marker
	origins  origins
	ahead    *prefetcher
	packages map[string]*pkg
	regions  []*region
	narrowed map[[2]marker.Marker]*region
	// visited has the releases whose requirements the solver was given, in that order.
	visited []*visit
	nodes   int
}

// pkg is what a search knows about one package.
type pkg struct {
	name string
	// shared stands for the version that all uses of the package have in common.
	shared *node
	uses   []*node
	// listed has its releases in the first rounds of indexes, which are named in indexes.
	listed  []*release
	rounds  int
	indexes []string
	// asked has the versions that each requirement on the package has asked for, as it is written.
	asked []constraints.Set
	// pinned has the versions that a requirement names exactly, which may then be yanked.
	pinned []constraints.Set
	rank   Rank
	// caps counts the upper bounds in the requirements of its likely release. It is negative until that is known.
	caps int
	// triedKnown is the newest release with known requirements that has been tried, or nil.
	triedKnown *release
}

// node is a package to the solver. What a release needs, and which Pythons it
// has to support, depends on where it is used. So each use, by extra and by
// region, is a node of its own, and every fact holds whatever else is selected.
type node struct {
	pkg   *pkg
	extra string
	// where is nil for the node that holds the shared version.
	where *region
	// serial is the order in which nodes were met, which settles ties.
	serial int
	// isDirect means that one of the project's own entries asks for it.
	isDirect bool
	visits   map[*release]*visit
}

// region is a set of environments in which something is needed.
type region struct {
	environments marker.Marker
	// pythons are those of the environments that lie in the fork.
	pythons marker.Marker
}

// visit is a release that was tried for a node.
type visit struct {
	node    *node
	release *release
	gap     *Gap
	// edges are its requirements that apply in the fork.
	edges []*edge
}

// regionOf returns the part of some environments in which a marker holds, or nil if the fork has none of it.
func (s *search) regionOf(environments, when marker.Marker) *region {
	key := [2]marker.Marker{environments, when}
	if known, ok := s.narrowed[key]; ok {
		return known
	}
	both := environments.And(when)
	if both.TooComplex() { // asking for too much is the safe error
		both = environments
	}
	var found *region
	if inFork := both.And(s.fork); s.policy.Exists(inFork) {
		i := slices.IndexFunc(s.regions, func(r *region) bool { return r.environments.Equal(both) })
		if i < 0 {
			i = len(s.regions)
			s.regions = append(s.regions, &region{both, marker.ForReleases(inFork.Pythons()...)})
		}
		found = s.regions[i]
	}
	s.narrowed[key] = found
	return found
}

func (s *search) pkgNamed(name string) *pkg {
	p := s.packages[name]
	if p == nil {
		p = &pkg{name: name, caps: -1, rank: Transitive}
		p.shared = s.newNode(p, "", nil)
		s.packages[name] = p
	}
	return p
}

func (s *search) newNode(p *pkg, extra string, where *region) *node {
	s.nodes++
	return &node{pkg: p, extra: extra, where: where, serial: s.nodes}
}

func (s *search) useOf(p *pkg, extra string, where *region) *node {
	i := slices.IndexFunc(p.uses, func(n *node) bool { return n.extra == extra && n.where == where })
	if i >= 0 {
		return p.uses[i]
	}
	p.uses = append(p.uses, s.newNode(p, extra, where))
	return p.uses[len(p.uses)-1]
}

// rootFacts states the project's own entries.
func (s *search) rootFacts() []fact {
	var facts []fact
	for _, e := range s.root {
		if where := s.rootRegion(e); where != nil {
			facts = append(facts, s.require(nil, e, where)...)
		}
	}
	return facts
}

// require states one requirement of a visited release, or with no visit one of the project.
func (s *search) require(from *visit, e *edge, where *region) []fact {
	p := s.pkgNamed(e.Package)
	p.note(e, s.policy.AnyPinAllowsYanked || e.writtenAs() != nil)
	s.ahead.fetch(e.Requirement)

	targets := []*node{p.shared, s.useOf(p, "", where)}
	for _, extra := range e.Extras {
		targets = append(targets, s.useOf(p, extra, where))
	}
	reason := &cause{pkg: e.Package, from: from, edge: e, where: where}
	facts := make([]fact, len(targets))
	for i, target := range targets {
		target.isDirect = target.isDirect || from == nil
		var terms []term
		if from != nil {
			terms = append(terms, pubgrub.Selected(from.node, from.release.span))
		}
		facts[i] = fact{Terms: append(terms, pubgrub.Selected(target, e.Versions).Not()), Reason: reason}
	}
	return facts
}

// note records what a requirement means for the choice of the package's release.
func (p *pkg) note(e *edge, pinAllowsYanked bool) {
	written := e.Versions
	if e.demand != nil {
		written = e.writtenAs().Versions
		p.rank = min(p.rank, e.demand.Rank)
	}
	if !slices.Contains(p.asked, written) {
		p.asked = append(p.asked, written)
	}
	if pinAllowsYanked && !slices.Contains(p.pinned, e.Versions) {
		p.pinned = append(p.pinned, e.Versions)
	}
}

// next is the solver's provider: it picks the most urgent node, and a release for it.
func (s *search) next(ctx context.Context, st state) (choice, error) {
	var first *node
	for n := range st.Undecided() {
		if n.pkg.caps < 0 && n.where != nil {
			s.countCaps(ctx, n.pkg, st)
		}
		if first == nil || compareUrgency(n, first) < 0 {
			first = n
		}
	}
	c := s.choose(ctx, first, st)
	return c, cmp.Or(ctx.Err(), s.checkLimits())
}

// compareUrgency orders the nodes as they are decided; an earlier one gets the
// newer release where two compete. Within a rank, a package that caps others goes
// first, or the search would try all its releases to keep the newest of those others.
func compareUrgency(a, b *node) int {
	if aShared, bShared := a.where == nil, b.where == nil; aShared != bShared {
		if aShared {
			return 1
		}
		return -1
	}
	if a.where == nil {
		return cmp.Compare(a.serial, b.serial)
	}
	return cmp.Or(
		cmp.Compare(a.pkg.rank, b.pkg.rank),
		cmp.Compare(b.pkg.caps, a.pkg.caps),
		cmp.Compare(a.serial, b.serial),
	)
}
