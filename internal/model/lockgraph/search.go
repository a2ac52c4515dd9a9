package lockgraph

import (
	"cmp"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
)

// View is the part of a graph that a question is about.
type View struct {
	Roots []*Link
	// Includes reports whether some of the environments are of interest.
	Includes func(marker.Marker) bool
}

// Reach returns at least where each node is installed, if only the roots of the view are.
func (g *Graph) Reach(view View) map[*Node]marker.Marker {
	reach := map[*Node]marker.Marker{}
	gains := map[*Node]int{}
	var queue []*Node
	cross := func(from marker.Marker, l *Link) {
		const maxGains = 6
		if l.To == nil || gains[l.To] > maxGains {
			return
		}
		when := from.And(l.When)
		if when.SubsetOf(reach[l.To]) || !view.Includes(when) {
			return
		}
		reach[l.To] = orAtMost(reach[l.To], when, l.To.When)
		gains[l.To]++
		if gains[l.To] > maxGains {
			reach[l.To] = l.To.When
		}
		queue = append(queue, l.To)
	}
	for _, l := range view.Roots {
		cross(g.Scope, l)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, l := range queue[0].Links {
			cross(reach[queue[0]], l)
		}
	}
	return reach
}

// Chains returns up to limit chains to a package, and whether there are more. Each
// root gets its shortest chain before any gets a second one, so that a few can stand for very many.
func (g *Graph) Chains(locked *lockfile.Package, view View, limit int) (chains []Chain, hasMore bool) {
	s := &chainSearch{
		target:   locked,
		view:     view,
		distance: g.DistancesTo(locked),
		onward:   map[*Node][]*Link{},
		onChain:  map[*lockfile.Package]bool{},
	}
	roots := s.nearestFirst(view.Roots)
	// A root can use what the others leave of the limit, so the share grows until the limit is reached.
	var byRoot [][]Chain
	for share, total := 1, 0; total <= limit; share *= 2 {
		more, count := s.fromEach(roots, g.Scope, share, limit)
		if count <= total {
			break
		}
		byRoot, total = more, count
	}
	for rank := range limit + 1 {
		for _, found := range byRoot {
			if rank < len(found) {
				chains = append(chains, found[rank])
			}
		}
	}
	hasMore = len(chains) > limit || s.gaveUp
	chains = chains[:min(len(chains), limit)]
	position := func(c Chain) int { return slices.Index(view.Roots, c.Links[0]) }
	slices.SortStableFunc(chains, func(a, b Chain) int {
		return cmp.Or(position(a)-position(b), len(a.Links)-len(b.Links))
	})
	return chains, hasMore
}

// DistancesTo returns the number of links from each node that leads to one of the packages.
func (g *Graph) DistancesTo(packages ...*lockfile.Package) map[*Node]int {
	distance := map[*Node]int{}
	var queue []*Node
	for _, locked := range packages {
		queue = append(queue, g.Nodes(locked)...)
	}
	for _, n := range queue {
		distance[n] = 0
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, l := range queue[0].Into {
			if _, isKnown := distance[l.From]; !isKnown && l.From != nil {
				distance[l.From] = distance[queue[0]] + 1
				queue = append(queue, l.From)
			}
		}
	}
	return distance
}

// These bound the search for chains, in which markers and cycles can make many dead ends.
const (
	maxStepsPerRoot = 10_000
	maxSearchSteps  = 500_000
)

// chainSearch goes depth first, and tries the links that are nearest to the target first.
type chainSearch struct {
	target   *lockfile.Package
	view     View
	distance map[*Node]int
	// onward has the result of nearestFirst for each node that was passed.
	onward map[*Node][]*Link
	// The search from the current root ends at lastStep, and then sets gaveUp.
	steps, lastStep int
	gaveUp          bool

	links   []*Link
	onChain map[*lockfile.Package]bool
	found   []Chain
	wanted  int
}

// fromEach returns up to share chains for each root, and their number. It stops at the root after the limit.
func (s *chainSearch) fromEach(roots []*Link, scope marker.Marker, share, limit int) (byRoot [][]Chain, total int) {
	for _, root := range roots {
		s.found = nil
		s.wanted = share
		s.lastStep = min(s.steps+s.distance[root.To]+maxStepsPerRoot, maxSearchSteps)
		s.extend(root, scope)
		if s.found != nil {
			byRoot = append(byRoot, s.found)
			total += len(s.found)
		}
		if len(byRoot) > limit {
			break
		}
	}
	return byRoot, total
}

// nearestFirst returns the links that lead on to the target.
func (s *chainSearch) nearestFirst(links []*Link) []*Link {
	links = slices.DeleteFunc(slices.Clone(links), func(l *Link) bool {
		_, leadsThere := s.distance[l.To]
		return !leadsThere
	})
	slices.SortStableFunc(links, func(a, b *Link) int { return s.distance[a.To] - s.distance[b.To] })
	return links
}

func (s *chainSearch) extend(l *Link, when marker.Marker) {
	if len(s.found) == s.wanted || s.onChain[l.To.Package] {
		return
	}
	s.steps++
	if s.steps > s.lastStep {
		s.gaveUp = true
		return
	}
	if isFirst := len(s.links) == 0; isFirst || !l.When.IsAlways() {
		when = when.And(l.When)
		if !s.view.Includes(when) {
			return
		}
	}
	s.links = append(s.links, l)
	s.onChain[l.To.Package] = true
	if l.To.Package == s.target {
		s.found = append(s.found, Chain{Links: slices.Clone(s.links), When: when})
	} else {
		if s.onward[l.To] == nil {
			s.onward[l.To] = s.nearestFirst(l.To.Links)
		}
		for _, next := range s.onward[l.To] {
			s.extend(next, when)
		}
	}
	s.onChain[l.To.Package] = false
	s.links = s.links[:len(s.links)-1]
}
