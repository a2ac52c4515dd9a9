package poetry

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// solve is everything that Poetry solves together, as far as the manifests show it.
type solve struct {
	project *project.Project
	// scope is the Pythons that are solved for.
	scope  marker.Marker
	direct []link
	visits []visit
}

func solveOf(p *project.Project) *solve {
	return project.Derived(p, func(p *project.Project) *solve {
		s := &solve{project: p, scope: solvedPythons(p)}
		s.direct = linksOf(p, withoutDisplacedVersions(solvedDependencies(p)))
		s.visits = visitsFrom(p, s.direct, s.scope)
		return s
	})
}

// solvedPythons returns the Pythons that Poetry solves for. Its default is "~2.7 || >=3.4".
func solvedPythons(p *project.Project) marker.Marker {
	if p.PythonsDeclared {
		return p.Pythons
	}
	return marker.ForReleases(constraints.Release{2, 7}, constraints.Release{2, 8}, constraints.Release{3, 4})
}

// withoutDisplacedVersions drops the constraint of an entry that is merged with a path, a URL or a repository,
// because Poetry takes whatever version is there. The entries that enrich one directly follow it.
func withoutDisplacedVersions(all []*project.Dependency) []*project.Dependency {
	listed := -1
	for i, d := range all {
		switch {
		case d.Enriches == nil:
			listed = i
		case d.Origin.IsDirect():
			all[listed] = all[listed].Narrowed(d.When.Not())
		case all[listed].Origin.IsDirect():
			all[i] = new(*d)
			all[i].Versions = constraints.Any()
		}
	}
	return all
}

// dependencies returns the direct dependencies, followed by those of the packages behind paths that are wanted.
func (s *solve) dependencies(isWanted func(pkg string) bool) []*project.Dependency {
	all := s.directDependencies()
	for _, v := range s.visits {
		for l, when := range v.requires {
			if l.Package != s.project.Package() && isWanted(l.Package) {
				all = append(all, v.seenFromProject(l, v.when.And(when)))
			}
		}
	}
	return all
}

func (s *solve) directDependencies() []*project.Dependency {
	all := make([]*project.Dependency, len(s.direct))
	for i, l := range s.direct {
		all[i] = l.Dependency
	}
	return all
}

// contenders returns the dependencies, without those behind paths that cannot be part of a conflict.
func (s *solve) contenders() []*project.Dependency {
	if s.visits == nil {
		return s.directDependencies()
	}
	tally := project.NewTally(len(s.direct) + len(s.visits))
	for _, l := range s.direct {
		tally.Add(l.Package, l.Versions, &l.Origin)
	}
	for _, v := range s.visits {
		for l := range v.requires {
			tally.Add(l.Package, l.Versions, &l.Origin)
		}
	}
	if !tally.HasDispute() {
		return s.directDependencies()
	}
	return s.dependencies(tally.IsDisputed)
}

// FindConflicts checks all groups, all extras and the packages behind paths together.
func (Manager) FindConflicts(p *project.Project, search *project.ConflictSearch) {
	c := conflictFinder{solve: solveOf(p), search: search}
	for dependencies := range search.Suspects(c.contenders()) {
		if !c.checkOverlaps(dependencies) && !c.checkPathLists(dependencies) {
			c.checkUnsplit(dependencies)
		}
	}
	c.checkEnrichments()
	c.checkUncovered()
}

type conflictFinder struct {
	*solve
	search *project.ConflictSearch
	// lists caches the result of splittingLists.
	lists *[][]*project.Dependency
}

// checkOverlaps reports the dependencies on one package that conflict where they all apply. How much of
// their origins Poetry compares depends on how close they are, so there is a round for each distance.
func (c *conflictFinder) checkOverlaps(dependencies []*project.Dependency) bool {
	type list struct {
		owner  *manifest.Manifest
		extras string
	}
	found := false
	byList := func(d *project.Dependency) list { return list{d.From, extrasKey(d)} }
	lists := project.GroupBy(dependencies, byList, 1)
	for _, same := range lists {
		found = c.check(same) || found
	}
	if len(lists) == 1 {
		return found
	}
	dependencies = withOrigins(dependencies, withoutIndex)
	owners := project.GroupBy(dependencies, func(d *project.Dependency) *manifest.Manifest { return d.From }, 1)
	for _, same := range owners {
		found = c.check(same) || found
	}
	if len(owners) == 1 {
		return found
	}
	return c.check(withOrigins(dependencies, c.comparableOrigins())) || found
}

func (c *conflictFinder) check(dependencies []*project.Dependency) bool {
	conflicts := c.search.Find(dependencies, c.scope)
	for _, conflict := range conflicts {
		c.add(conflict)
	}
	return conflicts != nil
}

// add leaves a conflict that lies wholly behind one path to the manifest there, if that is linted too.
func (c *conflictFinder) add(conflict project.Conflict) {
	via := conflict.First().Via
	if via != nil && via == conflict.Last().Via {
		target := c.project.PackageAt(via)
		conflict.Advice = fmt.Sprintf("the cause is in %s; change the entries there", filepath.ToSlash(target.Path))
		conflict.EchoOf = echoOf(target)
	}
	c.search.Add(conflict)
}

// echoOf returns the path of a package's manifest, if linting that finds what Poetry finds in it.
func echoOf(target *project.Project) string {
	if _, isPoetrys := target.Manager.(Manager); isPoetrys {
		return target.Path
	}
	return ""
}

func extrasKey(d *project.Dependency) string { return strings.Join(d.Extras, ",") }

func withOrigins(all []*project.Dependency, origin func(*project.Dependency) project.Origin) []*project.Dependency {
	copies := make([]*project.Dependency, len(all))
	for i, d := range all {
		copies[i] = new(*d)
		copies[i].Origin = origin(d)
	}
	return copies
}

func withoutIndex(d *project.Dependency) project.Origin {
	if d.Origin.Kind == project.NamedIndex {
		return project.Origin{}
	}
	return d.Origin
}

// comparableOrigins returns a function for origins from different manifests. Two references may name one commit.
func (c *conflictFinder) comparableOrigins() func(*project.Dependency) project.Origin {
	paths := directories{files: c.project.Files()}
	return func(d *project.Dependency) project.Origin {
		origin := d.Origin
		origin.Reference = ""
		if origin.Kind == project.Path {
			return paths.canonical(origin)
		}
		return origin
	}
}

// checkPathLists reports a conflict in the list of a path package, in environments that do not need that
// package. Poetry still reads all of the list, unless it has split those environments off.
func (c *conflictFinder) checkPathLists(dependencies []*project.Dependency) (found bool) {
	if !slices.ContainsFunc(dependencies, func(d *project.Dependency) bool { return d.Via != nil }) {
		return false
	}
	for _, v := range c.visits {
		var own []*project.Dependency
		for l, when := range v.requires {
			if l.Package == dependencies[0].Package {
				own = append(own, v.seenFromProject(l, when))
			}
		}
		for _, same := range project.GroupBy(own, extrasKey, 2) {
			for _, conflict := range c.search.Find(same, c.scope) {
				if c.solvesTogether(conflict.Last(), v.when, conflict.Where) {
					c.add(conflict)
					found = true
				}
			}
		}
	}
	return found
}

// checkEnrichments reports the entries that cannot be merged. Poetry tries
// that before it looks at the project's Pythons, or at the version behind a path.
func (c *conflictFinder) checkEnrichments() {
	var listed *project.Dependency
	for _, d := range c.project.Dependencies {
		if d.Enriches == nil {
			listed = d
			continue
		}
		pair := withOrigins([]*project.Dependency{listed, d}, withoutIndex)
		if !project.MayConflict(pair) || c.search.Involves(d.Entry) {
			continue
		}
		slices.SortFunc(pair, project.InWrittenOrder)
		conflict := project.NewConflict(pair, marker.Always())
		conflict.Where = marker.Always()
		conflict.Advice = "Poetry merges these two before it checks where they apply; change one so that they agree"
		c.search.Add(conflict)
	}
}
