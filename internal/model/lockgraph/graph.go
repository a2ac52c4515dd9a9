// Package lockgraph follows the needs in a lock file, from the entries of a project to each locked package.
package lockgraph

import (
	"slices"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Graph is a lock file together with the projects that it is for. It is safe for concurrent use.
// Following the needs takes time, so that is left until a question depends on it.
type Graph struct {
	Input
	// only has the names that needs are followed to, or is nil for all.
	only      map[string]bool
	walk      func() *walk
	breaks    func() []Break
	wheelGaps func() []WheelGap
}

// Input is what a package manager knows about a graph.
type Input struct {
	Lock *lockfile.Lock
	// Scope is the environments that the lock file is for.
	Scope marker.Marker
	// Starts returns the needs of the projects themselves.
	Starts func() []Start
	// Own is the name of a project that is not in the lock file, but that locked packages may need.
	Own string
	// Rules are the project's constraints and overrides.
	Rules []Rule
}

// Start is a need of a project, with which chains begin.
type Start struct {
	lockfile.Need
	// When narrows the marker of the need.
	When  marker.Marker
	Owner *manifest.Manifest
	// Locked is the owner's package in the lock file, or nil.
	Locked *lockfile.Package
	// With is set for a main need that is repeated for a conflicting extra or group, which can change its versions.
	With lockfile.List
	// Entry is nil if the manifest does not show the need, as when its dependencies are dynamic.
	Entry *manifest.Entry
}

// Project returns the name of the project that has the need, or "".
func (s *Start) Project() string {
	if s.Locked != nil {
		return s.Locked.Name
	}
	return s.Owner.Name.Value
}

// Rule is a setting that narrows or replaces the constraint of every need on a package.
type Rule struct {
	Package    string
	Constraint string
	Versions   constraints.Set
	When       marker.Marker
	Overrides  bool
	// These limit an override to the needs of one package, or are zero.
	Dependent        string
	DependentVersion constraints.Version
}

// New returns the graph for an input.
func New(input Input) *Graph {
	g := &Graph{Input: input}
	g.Starts = sync.OnceValue(input.Starts)
	g.walk = sync.OnceValue(g.follow)
	g.breaks = sync.OnceValue(g.findBreaks)
	g.wheelGaps = sync.OnceValue(g.findWheelGaps)
	return g
}

// Towards returns the part of the graph that leads to some packages, which is usually much quicker to follow.
func (g *Graph) Towards(names []string) *Graph {
	dependents := map[string][]string{}
	for _, locked := range g.Lock.All {
		for need := range locked.Needs() {
			dependents[need.Package] = append(dependents[need.Package], locked.Name)
		}
	}
	part := New(g.Input)
	part.only = map[string]bool{}
	for queue := slices.Clone(names); len(queue) > 0; queue = queue[1:] {
		if name := queue[0]; !part.only[name] {
			part.only[name] = true
			queue = append(queue, dependents[name]...)
		}
	}
	return part
}

// Node is a locked package with the extras that are asked of it.
type Node struct {
	*lockfile.Package
	Selected []string
	// Links are its needs, and Into the links that lead to it.
	Links, Into []*Link
	// When is where it may be installed.
	When marker.Marker

	// choices are the conflicting extras and groups that were chosen on the way to it.
	choices []string
	// surely is the part of When in which the package manager cannot take another version instead.
	surely   marker.Marker
	arrivals []*arrival
}

// Link is a need, and one locked package that it leads to.
type Link struct {
	*lockfile.Need
	// Either a Start or the package From has the need.
	Start *Start
	From  *Node
	// To is nil if the lock file has no package for the need, at least where the link applies.
	To *Node
	// When is where the link applies if its dependent is installed.
	When marker.Marker
	// Versions is what the constraint allows, and IsUnmet means that To is not among those.
	Versions constraints.Set
	IsUnmet  bool

	// rivals is where another version could serve the need too.
	rivals marker.Marker
}

// Asked returns the need as a manifest would spell it, without its marker: "alpha[fast] >=1".
func (l *Link) Asked() string {
	text := l.Package
	if l.Extras != nil {
		text += "[" + strings.Join(l.Extras, ",") + "]"
	}
	if l.Constraint != "" && l.Constraint != "*" {
		text += " " + l.Constraint
	}
	return text
}

// Roots returns the links of all starts, in their order.
func (g *Graph) Roots() []*Link { return g.walk().roots }

// Nodes returns those of a package. There are none if no chain leads to it.
func (g *Graph) Nodes(locked *lockfile.Package) []*Node { return g.walk().byPackage[locked] }

// IsCutShort reports whether the graph is too large to follow in full.
func (g *Graph) IsCutShort() bool { return g.walk().isCutShort }

// Surely returns where a package is sure to be installed, with some choice of extras and groups.
func (g *Graph) Surely(locked *lockfile.Package) marker.Marker {
	var where marker.Marker
	for _, n := range g.Nodes(locked) {
		where = where.Or(n.surely)
	}
	return where
}

// Describe says where a marker holds, or returns "" if that is all that the lock file covers.
func (g *Graph) Describe(when marker.Marker) string {
	if g.Scope.SubsetOf(when) {
		return ""
	}
	if short := when.Given(g.Scope); !short.Mentions(marker.PythonVersion) {
		return short.Describe()
	}
	return when.And(pyrange.Of(g.Scope)).Describe()
}
