package lockgraph

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
)

// Chain is links that lead from a start to a package.
type Chain struct {
	Links []*Link
	// When is where all of them apply.
	When marker.Marker
}

// Start returns where the chain begins, or nil if it has no links.
func (c Chain) Start() *Start {
	if c.Links == nil {
		return nil
	}
	return c.Links[0].Start
}

// Last returns the link at the end of a chain that has some.
func (c Chain) Last() *Link { return c.Links[len(c.Links)-1] }

// Aside returns the chain as the end of a message: " (alpha 1.1 -> beta 2.0 -> zeta)". It is "" for a single link.
func (c Chain) Aside() string {
	if len(c.Links) < 2 {
		return ""
	}
	var steps []string
	for _, l := range c.Links[1:] {
		steps = append(steps, l.From.String())
	}
	return " (" + Arrows(append(steps, c.Last().Package)) + ")"
}

// Arrows joins the steps of a chain, and leaves out the middle of a long one.
func Arrows(steps []string) string {
	const atEachEnd = 5
	if hidden := len(steps) - 2*atEachEnd; hidden > 1 {
		steps = slices.Concat(steps[:atEachEnd], []string{fmt.Sprintf("(%d more)", hidden)}, steps[atEachEnd+hidden:])
	}
	return strings.Join(steps, " -> ")
}

// ChainTo returns the shortest chain that installs a package somewhere within a part of the scope, if any does.
func (g *Graph) ChainTo(locked *lockfile.Package, within marker.Marker) Chain {
	return g.firstArrival(locked, within).chain()
}

// StartOf returns where the shortest chain to a package begins, or nil.
func (g *Graph) StartOf(locked *lockfile.Package) *Start {
	return g.firstArrival(locked, g.Scope).start
}

// firstArrival returns one without a link if there is none.
func (g *Graph) firstArrival(locked *lockfile.Package, within marker.Marker) *arrival {
	first := &arrival{}
	for _, n := range g.Nodes(locked) {
		i := slices.IndexFunc(n.arrivals, func(a *arrival) bool {
			return a.when == g.Scope || !a.when.And(within).IsEmpty()
		})
		if i >= 0 && (first.link == nil || n.arrivals[i].length < first.length) {
			first = n.arrivals[i]
		}
	}
	return first
}
