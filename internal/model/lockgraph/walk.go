package lockgraph

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
)

const (
	// maxSteps bounds a walk, which extras, conflicts and markers could make grow exponentially.
	maxSteps = 2_000_000
	// maxArrivals is how often a node may gain environments before it is taken to be installed anywhere.
	maxArrivals = 16
)

// walk is the result of following all needs, breadth first.
type walk struct {
	*reader
	roots     []*Link
	byPackage map[*lockfile.Package][]*Node
	nodes     map[nodeKey]*Node
	// arrivals has those of all nodes, with the shorter chains first. broken has those that found no package.
	arrivals, broken []*arrival
	shares           map[sharesKey]shares
	// against is the result of ruledOut for all packages, or nil.
	against    map[*lockfile.Package]marker.Marker
	steps      int
	isCutShort bool
}

type nodeKey struct {
	locked          *lockfile.Package
	extras, choices string
}

// arrival is a chain that reaches its end in environments in which no earlier one does.
type arrival struct {
	previous *arrival
	link     *Link
	when     marker.Marker
	// isSure means that no link on the way could lead to another version.
	isSure bool
	// start and length are those of its chain, and are set once it is kept.
	start  *Start
	length int
}

func (g *Graph) follow() *walk {
	w := &walk{
		reader:    newReader(g),
		byPackage: map[*lockfile.Package][]*Node{},
		nodes:     map[nodeKey]*Node{},
		shares:    map[sharesKey]shares{},
	}
	starts := g.Starts()
	for i := range starts {
		w.roots = append(w.roots, w.linksOfStart(&starts[i])...)
	}
	for _, l := range w.roots {
		w.cross(&arrival{when: g.Scope, isSure: true}, l)
	}
	for i := 0; i < len(w.arrivals) && !w.isCutShort; i++ {
		current := w.arrivals[i]
		n := current.link.To
		if current == n.arrivals[0] {
			w.expand(n)
		}
		for _, l := range n.Links {
			w.cross(current, l)
		}
		w.isCutShort = w.steps > maxSteps
	}
	return w
}

func (w *walk) linksOfStart(start *Start) []*Link {
	var choices []string
	if start.Locked != nil {
		choices = w.choose(nil, start.Locked.Name, lockfile.List{}, start.List, start.With)
	}
	links := w.linksOf(&start.Need, start.When, choices)
	for _, l := range links {
		l.Start = start
		l.attach()
	}
	return links
}

func (w *walk) expand(n *Node) {
	type need struct {
		name, constraint string
		to               *Node
	}
	// Several of the lists can have the same need.
	known := map[need]marker.Marker{}
	for _, list := range listsOf(n.Selected) {
		needs := n.NeedsOf(list)
		for i := range needs {
			for _, l := range w.linksOf(&needs[i], marker.Always(), n.choices) {
				key := need{name: l.Package, constraint: l.Constraint, to: l.To}
				if l.When.SubsetOf(known[key]) {
					continue
				}
				known[key] = known[key].Or(l.When)
				l.From = n
				l.attach()
				n.Links = append(n.Links, l)
			}
		}
	}
}

func (l *Link) attach() {
	if l.To != nil {
		l.To.Into = append(l.To.Into, l)
	}
}

// listsOf returns the main list and those of the extras.
func listsOf(extras []string) []lockfile.List {
	lists := []lockfile.List{{}}
	for _, extra := range extras {
		lists = append(lists, lockfile.List{Kind: lockfile.Extra, Name: extra})
	}
	return lists
}

// choose adds the lists of a package that are in a conflict to the choices so far.
func (w *walk) choose(choices []string, name string, lists ...lockfile.List) []string {
	for _, list := range lists {
		choice, conflicts := w.Lock.Choices[lockfile.Choice{Package: name, List: list}]
		if conflicts && !slices.Contains(choices, choice) {
			choices = append(slices.Clone(choices), choice)
			slices.Sort(choices)
		}
	}
	return choices
}

// linksOf returns a link for each version that a need may lead to, and one for where it leads to none.
func (w *walk) linksOf(need *lockfile.Need, within marker.Marker, choices []string) []*Link {
	if w.only != nil && !w.only[need.Package] {
		return nil
	}
	// The marker of a need can depend on the extras that the need itself asks for.
	choices = w.choose(choices, need.Package, listsOf(need.Extras)...)
	when := within.And(w.withExtras(need.Marker, append(slices.Clip(choices), need.List.Name)))
	if w.isLeftOut(need.Package) || when.And(w.Scope).IsEmpty() {
		return nil
	}
	w.steps += len(w.Lock.Packages(need.Package))
	named, fitting := w.candidates(*need)
	base := Link{Need: need, When: when, Versions: w.allowed(need.Constraint), IsUnmet: len(fitting) == 0}
	targets := fitting
	if base.IsUnmet {
		targets = named
	}
	if len(targets) == 0 {
		return []*Link{new(base)}
	}
	var links []*Link
	shares := w.sharesOf(need, targets)
	for i, locked := range targets {
		l := base
		l.To = w.node(locked, need.Extras, choices)
		if len(targets) > 1 {
			l.When = when.And(shares.chosen[i])
			l.rivals = shares.rivals[i]
		}
		links = append(links, &l)
	}
	if gap := when.And(w.Scope).Without(shares.covered); !gap.IsEmpty() && !base.IsUnmet {
		base.When = gap
		links = append(links, new(base))
	}
	return links
}

func (w *walk) node(locked *lockfile.Package, extras, choices []string) *Node {
	extras = slices.Clone(extras)
	slices.Sort(extras)
	extras = slices.Compact(extras)
	key := nodeKey{locked: locked, extras: strings.Join(extras, ","), choices: strings.Join(choices, ",")}
	n := w.nodes[key]
	if n == nil {
		n = &Node{Package: locked, Selected: extras, choices: choices}
		w.nodes[key] = n
		w.byPackage[locked] = append(w.byPackage[locked], n)
	}
	return n
}

// cross extends a chain by a link.
func (w *walk) cross(previous *arrival, l *Link) {
	w.steps++
	if l.To != nil && !l.IsUnmet && len(l.To.arrivals) > maxArrivals {
		return
	}
	when := previous.when.And(l.When)
	if when.IsEmpty() {
		return
	}
	if l.To == nil || l.IsUnmet {
		w.broken = append(w.broken, &arrival{previous: previous, link: l, when: when, isSure: previous.isSure})
	}
	if l.To == nil {
		return
	}
	if previous.isSure && !l.IsUnmet {
		w.arrive(arrival{previous: previous, link: l, when: when.Without(l.rivals), isSure: true})
	}
	w.arrive(arrival{previous: previous, link: l, when: when})
}

// arrive keeps an arrival if it adds environments to its node.
func (w *walk) arrive(a arrival) {
	n := a.link.To
	if len(n.arrivals) >= maxArrivals || a.when.TooComplex() {
		a.when = w.Scope
		a.isSure = false
	}
	known := n.When
	if a.isSure {
		known = n.surely
	}
	if a.when.SubsetOf(known) {
		return
	}
	n.When = orAtMost(n.When, a.when, w.Scope)
	if a.isSure {
		n.surely = orAtMost(n.surely, a.when, n.surely)
	}
	a.start = cmp.Or(a.link.Start, a.previous.start)
	a.length = a.previous.length + 1
	kept := new(a)
	n.arrivals = append(n.arrivals, kept)
	w.arrivals = append(w.arrivals, kept)
}

// orAtMost returns where either marker holds, or the fallback if that is too complex.
func orAtMost(a, b, fallback marker.Marker) marker.Marker {
	if either := a.Or(b); !either.TooComplex() {
		return either
	}
	return fallback
}

func (a *arrival) chain() Chain {
	c := Chain{When: a.when}
	for ; a.link != nil; a = a.previous {
		c.Links = append(c.Links, a.link)
	}
	slices.Reverse(c.Links)
	return c
}
