package poetry

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// obstacle is something in a stale lock file that "poetry lock" has to get past.
type obstacle struct {
	// locked cannot stay, because of text.
	locked *lockfile.Package
	text   string
}

// addObstacles says which locked packages rule out what the manifest now asks for.
func addObstacles(r *review, objection *project.Objection) {
	const maxNamed = 3
	obstacles := slices.Concat(forbiddingDependents(r), unsupportingPackages(r))
	if obstacles == nil {
		return
	}
	var names []string
	for _, o := range obstacles[:min(len(obstacles), maxNamed)] {
		objection.Message += "; the locked " + o.locked.String() + " " + o.text
		if !slices.Contains(names, o.locked.Name) {
			names = append(names, o.locked.Name)
		}
	}
	objection.Help += "; it fails unless it can also move " + phrase.List(names, "and") + " to another version"
}

// forbiddingDependents returns those whose needs share no version with an entry that the lock file does not meet.
func forbiddingDependents(r *review) []obstacle {
	var found []obstacle
	var unmet []string
	for _, d := range r.Dependencies {
		if r.Lock.Packages(d.Package) != nil && whyUnmet(r, d) != "" {
			unmet = append(unmet, d.Package)
		}
	}
	if unmet == nil {
		return nil
	}
	g := r.LockGraph().Towards(unmet)
	for _, entry := range g.Roots() {
		if !entry.IsUnmet || entry.To == nil {
			continue
		}
		for _, n := range g.Nodes(entry.To.Package) {
			for _, l := range n.Into {
				if l.From == nil || !l.Versions.Intersect(entry.Versions).IsEmpty() {
					continue
				}
				text := "needs " + l.Asked() + ", which rules out " + entry.Constraint
				o := obstacle{locked: l.From.Package, text: text}
				if isPossible(g.Surely(o.locked).And(l.When).And(entry.When)) && !slices.Contains(found, o) {
					found = append(found, o)
				}
			}
		}
	}
	return found
}

// narrowReleases are the locked ones that do not support all of the project's Pythons.
type narrowReleases struct {
	all []*lockfile.Package
	// graph leads to them, and is nil if there are none.
	graph *lockgraph.Graph
}

func findNarrowReleases(p *project.Project) (narrow narrowReleases) {
	var names []string
	coversAll := map[string]bool{} // by constraint, of which few are different
	for _, locked := range p.Lock.All {
		text := locked.RequiresPython()
		if _, isKnown := coversAll[text]; !isKnown {
			coversAll[text] = !p.PythonsDeclared || p.Pythons.SubsetOf(locked.Pythons())
		}
		if !coversAll[text] && locked.Source().Kind == lockfile.Index {
			narrow.all = append(narrow.all, locked)
			names = append(names, locked.Name)
		}
	}
	if names != nil {
		narrow.graph = p.LockGraph().Towards(names)
	}
	return narrow
}

// unsupportingPackages returns those that are now needed on a Python that they do not support.
func unsupportingPackages(r *review) []obstacle {
	var found []obstacle
	narrow := project.Derived(r.Project, findNarrowReleases)
	for _, locked := range narrow.all {
		if unsupported := narrow.graph.Surely(locked).Without(locked.Pythons()); isPossible(unsupported) {
			text := "does not support " + pyrange.Of(unsupported).Describe()
			found = append(found, obstacle{locked: locked, text: text})
		}
	}
	return found
}

// reviewPinnedPythons objects if exact pins lead to a release that does not support a Python on which it is now needed.
func reviewPinnedPythons(r *review) {
	if r.Lock == nil || r.LockIsFresh() {
		return
	}
	graph := project.Derived(r.Project, findNarrowReleases).graph
	if graph == nil {
		return
	}
	isReported := map[*lockfile.Package]bool{}
	var queue []lockgraph.Chain
	for _, l := range graph.Roots() {
		queue = append(queue, lockgraph.Chain{Links: []*lockgraph.Link{l}, When: l.When.And(r.Pythons)})
	}
	for ; len(queue) > 0; queue = queue[1:] {
		chain := queue[0]
		last := chain.Last()
		if last.To == nil || !pins(last.Versions, last.To.Package) || isReported[last.To.Package] {
			continue
		}
		if unsupported := chain.When.Without(last.To.Pythons()); isPossible(unsupported) {
			isReported[last.To.Package] = true
			r.object(pinnedPythonObjection(r, chain, unsupported))
			continue
		}
		queue = append(queue, extendByOnlyNeeds(chain)...)
	}
}

// pins reports whether a constraint leaves Poetry no release but a locked one.
func pins(versions constraints.Set, locked *lockfile.Package) bool {
	if locked.Version.IsZero() || locked.Source().Kind != lockfile.Index || !versions.Allows(locked.Version) {
		return false
	}
	return versions.SubsetOf(constraints.Clause{Op: constraints.Equal, Version: locked.Version}.Set())
}

// extendByOnlyNeeds adds the links that alone lead to their package. With
// several, Poetry may check the Pythons against just the first that it meets.
func extendByOnlyNeeds(chain lockgraph.Chain) []lockgraph.Chain {
	const maxLength = 10
	var longer []lockgraph.Chain
	for _, l := range chain.Last().To.Links {
		if l.To != nil && len(l.To.Into) == 1 && len(chain.Links) < maxLength {
			links := append(slices.Clone(chain.Links), l)
			longer = append(longer, lockgraph.Chain{Links: links, When: chain.When.And(l.When)})
		}
	}
	return longer
}

func pinnedPythonObjection(r *review, chain lockgraph.Chain, unsupported marker.Marker) project.Objection {
	locked, entry := chain.Last().To.Package, chain.Start().Entry
	objection := r.ObjectionAt(chain)
	objection.Message = fmt.Sprintf("the pinned %s does not support %s, but this project does, so locking fails%s",
		locked, pyrange.Of(unsupported).Describe(), chain.Aside())
	objection.Help = fmt.Sprintf("allow another version of %s, narrow the project's Python range, "+
		"or restrict this entry to Python %s", entry.Name.Value, redact.Quote(locked.RequiresPython()))
	objection.Witness, _ = project.Witness(unsupported)
	objection.Related = []project.Remark{
		{IsInLock: true, At: locked.At, Message: "supports only " + locked.RequiresPython()},
	}
	return objection
}
