package show

import (
	"fmt"
	"io"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// Tree is the graph of a lock file. It is also the JSON output, which is flat because the graph can have cycles.
type Tree struct {
	Lists []TreeList `json:"lists"`
	// Packages has a package once for each set of extras that is asked of it.
	Packages []TreePackage `json:"packages"`
	// Unneeded are the locked packages that no chain leads to, in any environment.
	Unneeded []string `json:"unneeded,omitempty"`
}

// TreeList is a list of the project with its entries.
type TreeList struct {
	List
	Dependencies []Branch `json:"dependencies"`
}

// TreePackage is a locked package with what it needs.
type TreePackage struct {
	Name         string   `json:"name"`
	Version      string   `json:"version"`
	Extras       []string `json:"extras,omitempty"`
	Source       string   `json:"source,omitempty"`
	Dependencies []Branch `json:"dependencies"`
}

// Branch is a need.
type Branch struct {
	Step
	// Package is a position in [Tree.Packages], or nil if the package is not locked.
	Package *int `json:"package"`
}

type treeBuilder struct {
	lockView
	reach     map[*lockgraph.Node]marker.Marker
	nodes     []*lockgraph.Node
	positions map[*lockgraph.Node]int
}

// NewTree takes a project with a lock file.
func NewTree(p *project.Project, filter Filter) Tree {
	b := &treeBuilder{lockView: newLockView(p, filter), positions: map[*lockgraph.Node]int{}}
	b.reach = b.graph.Reach(b.View)
	tree := Tree{Lists: []TreeList{}, Packages: []TreePackage{}}
	for _, links := range project.GroupBy(b.Roots, func(l *lockgraph.Link) List { return b.listOf(l.Start) }, 1) {
		if branches := b.branches(links, b.graph.Scope); len(branches) > 0 {
			tree.Lists = append(tree.Lists, TreeList{List: b.listOf(links[0].Start), Dependencies: branches})
		}
	}
	for i := 0; i < len(b.nodes); i++ { //nolint:intrange // the loop adds nodes
		n := b.nodes[i]
		tree.Packages = append(tree.Packages, TreePackage{
			Name:         n.Name,
			Version:      n.Version.String(),
			Extras:       n.Selected,
			Source:       sourceOf(n.Package),
			Dependencies: b.branches(n.Links, b.reach[n]),
		})
	}
	for _, locked := range p.Lock.All {
		if b.graph.Nodes(locked) == nil && !b.isProject(locked) && !b.graph.IsCutShort() {
			tree.Unneeded = append(tree.Unneeded, locked.String())
		}
	}
	return tree
}

// branches takes the links of a dependent that is installed in some environments.
func (b *treeBuilder) branches(links []*lockgraph.Link, installed marker.Marker) []Branch {
	branches := []Branch{}
	for _, l := range links {
		if !b.Includes(installed.And(l.When)) {
			continue
		}
		branch := Branch{Step: b.stepOf(l)}
		if l.To != nil {
			branch.Package = new(b.positionOf(l.To))
		}
		branches = append(branches, branch)
	}
	return branches
}

func (b *treeBuilder) positionOf(n *lockgraph.Node) int {
	if _, isKnown := b.positions[n]; !isKnown {
		b.positions[n] = len(b.nodes)
		b.nodes = append(b.nodes, n)
	}
	return b.positions[n]
}

// maxDepth keeps the output of a very deep graph from growing quadratically.
const maxDepth = 32

// treeWriter shows the needs of each package once, at the first place that is nearest to the lists.
type treeWriter struct {
	Tree
	w       io.Writer
	palette display.Palette
	// depth is that of the nearest place of each package.
	depth   map[int]int
	isShown map[int]bool
	// deferred are the branches that were too deep to go on with.
	deferred   []Branch
	hasRepeats bool
}

// WriteText draws a tree for each list.
func (t Tree) WriteText(w io.Writer, palette display.Palette) {
	if len(t.Lists) == 0 {
		fmt.Fprintln(w, "No dependency applies.")
	}
	tw := &treeWriter{Tree: t, w: w, palette: palette, depth: t.depths(), isShown: map[int]bool{}}
	for i, list := range t.Lists {
		if i > 0 {
			fmt.Fprintln(w)
		}
		writeLine(w, palette, display.Bold, list.title())
		tw.write(list.Dependencies, "", 0)
	}
	for ; len(tw.deferred) > 0; tw.deferred = tw.deferred[1:] {
		position := *tw.deferred[0].Package
		fmt.Fprintln(w)
		writeLine(w, palette, display.Bold, tw.deferred[0].label())
		tw.write(t.Packages[position].Dependencies, "", tw.depth[position]+1)
	}
	if t.Unneeded != nil {
		fmt.Fprintln(w)
		writeLine(w, palette, display.Bold, "locked, but needed by nothing")
		for _, name := range t.Unneeded {
			writeLine(w, palette, display.Plain, "  "+name)
		}
	}
	if tw.hasRepeats {
		fmt.Fprintln(w, "\n(*) What it needs is shown elsewhere.")
	}
}

// depths relies on the order of the packages, which were found breadth first.
func (t Tree) depths() map[int]int {
	depth := map[int]int{}
	note := func(branches []Branch, at int) {
		for _, branch := range branches {
			if branch.Package == nil {
				continue
			}
			if _, isKnown := depth[*branch.Package]; !isKnown {
				depth[*branch.Package] = at
			}
		}
	}
	for _, list := range t.Lists {
		note(list.Dependencies, 0)
	}
	for i, pkg := range t.Packages {
		note(pkg.Dependencies, depth[i]+1)
	}
	return depth
}

func (tw *treeWriter) write(branches []Branch, indent string, depth int) {
	for i, branch := range branches {
		joint, below := "├── ", "│   "
		if i == len(branches)-1 {
			joint, below = "└── ", "    "
		}
		text, style := branch.label(branch.after("")), display.Plain
		if branch.Unmet {
			style = display.Red
		}
		needs, isElsewhere := tw.claim(branch, depth)
		if isElsewhere {
			text += " (*)"
			tw.hasRepeats = true
		}
		fmt.Fprint(tw.w, indent, joint)
		writeLine(tw.w, tw.palette, style, text)
		tw.write(needs, indent+below, depth+1)
	}
}

// claim returns the needs to show below a branch, or says that they are shown at another place.
func (tw *treeWriter) claim(branch Branch, depth int) (needs []Branch, isElsewhere bool) {
	if branch.Package == nil || len(tw.Packages[*branch.Package].Dependencies) == 0 {
		return nil, false
	}
	position := *branch.Package
	if tw.isShown[position] || depth > tw.depth[position] {
		return nil, true
	}
	tw.isShown[position] = true
	if (depth+1)%maxDepth == 0 {
		tw.deferred = append(tw.deferred, branch)
		return nil, true
	}
	return tw.Packages[position].Dependencies, false
}
