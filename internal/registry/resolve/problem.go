package resolve

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/internal/registry/pubgrub"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Problem is one project with the packages behind its paths. Its queries must not run at the same time.
type Problem struct {
	resolver *Resolver
	project  *project.Project
	policy   project.SolvePolicy
	indexes  Indexes

	// edges are the project's own entries, and scenarios the parts of those that may be installed apart.
	edges     []*edge
	scenarios [][]*edge
	entries   map[Place]*Entry
	// locals has the project itself and the packages behind its paths, by the path of their manifests.
	locals map[string]*release
	// gaps apply to every solution.
	gaps      []*Gap
	stepsLeft pubgrub.Budget

	places     memo[placeKey, place]
	unknown    memo[string, *release]
	fromLock   memo[string, []*release]
	guesses    memo[guess, bool]
	prefetches atomic.Int64
}

// Place identifies an entry, however often its manifest has been read.
type Place struct {
	// File is an absolute path.
	File   string
	Offset int
}

// PlaceOf returns the place of one of a project's entries.
func PlaceOf(p *project.Project, e *manifest.Entry) Place {
	return Place{File: fsys.Absolute(p.Path), Offset: e.Span.Start}
}

// Entry is an entry of the project or of a package behind a path.
type Entry struct {
	Place
	Project    *project.Project
	Dependency *project.Dependency
	Versions   constraints.Set
	// only is the one release of a package that does not come from an index, or nil.
	only *release
}

// Name returns the package's name as it is written.
func (e *Entry) Name() string { return e.Dependency.Entry.Name.Value }

func (e *Entry) written() *manifest.Constraint { return e.Dependency.Entry.Version }

// String returns the name with the constraint, as they are written.
func (e *Entry) String() string {
	if e.written() == nil {
		return e.Name()
	}
	return e.Name() + " " + e.written().Value
}

// NewProblem reads what the package manager would solve for the project of some indexes.
func (r *Resolver) NewProblem(indexes Indexes) *Problem {
	p := indexes.Project
	problem := &Problem{
		resolver: r, project: p, policy: p.Manager.SolvePolicy(p), indexes: indexes,
		entries: map[Place]*Entry{}, locals: map[string]*release{}, stepsLeft: maxStepsInAll,
	}
	problem.localRelease(p)
	unsatisfiable := unsatisfiableEntries(p)
	problem.edges = problem.edgesOf(p, slices.Concat(problem.policy.Dependencies, unsatisfiable))
	for _, dependencies := range problem.policy.Scenarios {
		problem.scenarios = append(problem.scenarios, problem.edgesOf(p, slices.Concat(dependencies, unsatisfiable)))
	}
	if caveat := problem.policy.Caveat; caveat != "" {
		problem.gaps = append(problem.gaps, &Gap{Kind: NotFollowed, Err: errors.New(caveat)})
	}
	if slices.ContainsFunc(slices.Collect(p.Entries()), func(e *manifest.Entry) bool { return e.Invalid }) {
		problem.gaps = append(problem.gaps, &Gap{Kind: NotFollowed, Err: errors.New("its invalid entries")})
	}
	return problem
}

// unsatisfiableEntries returns the entries that match no version, which the project model leaves out.
func unsatisfiableEntries(p *project.Project) []*project.Dependency {
	var dependencies []*project.Dependency
	for e := range p.Entries() {
		matchesNothing := !e.Invalid && !p.IsValid(e)
		if matchesNothing && project.GroupOf(e.List).Kind != project.Build && !slices.Contains(p.Ignored, e) {
			dependencies = append(dependencies, new(p.DependencyOf(e)))
		}
	}
	return dependencies
}

// Files returns the absolute paths of the manifests that the problem was read from.
func (p *Problem) Files() []string { return slices.Sorted(maps.Keys(p.locals)) }

func (p *Problem) installedTogether(lenient bool) [][]*edge {
	if lenient && p.scenarios != nil {
		return p.scenarios
	}
	return [][]*edge{p.edges}
}

func (p *Problem) edgesOf(owner *project.Project, dependencies []*project.Dependency) []*edge {
	edges := make([]*edge, len(dependencies))
	for i, written := range dependencies {
		origin, target := p.project.Manager.Locate(owner, written)
		d := new(*written)
		d.Origin = origin
		place := PlaceOf(owner, d.Entry)
		if p.entries[place] == nil {
			entry := &Entry{Place: place, Project: owner, Dependency: d, Versions: d.Versions}
			p.entries[place] = entry
			entry.only = p.directRelease(d, target)
		}
		edges[i] = &edge{Requirement: d.Requirement, entry: p.entries[place]}
	}
	return edges
}

// directRelease returns the release behind a path, a URL or a git repository, or nil for any other dependency.
func (p *Problem) directRelease(d *project.Dependency, target *project.Project) *release {
	if d.Origin.Kind == project.AnyIndex || d.Origin.Kind == project.NamedIndex {
		return nil
	}
	if target != nil {
		return p.localRelease(target)
	}
	// A lock file that is out of date may hold another commit.
	if locked := p.lockedReleases(d.Package); len(locked) == 1 && p.project.LockIsFresh() {
		return locked[0]
	}
	return p.unknownRelease(d.Package, NotOnIndex, fmt.Errorf("it comes from %s", redact.Text(d.Origin.String())))
}

func (p *Problem) localRelease(of *project.Project) *release {
	path := fsys.Absolute(of.Path)
	if known := p.locals[path]; known != nil {
		return known
	}
	local := of.Manager.AsPackage(of)
	c := &contents{pythons: anyPython()}
	if of.PythonsDeclared {
		c.pythons = pythonRange{of.Published, of.PublishedPythonRange().Value}
	}
	if of != p.project && of.IsDynamic("dependencies") && len(local.Dependencies) == 0 {
		c.gap = &Gap{Kind: NotOnIndex, Package: of.Package(), Err: errors.New("they are dynamic")}
	}
	// It is stored before its entries are followed, because paths can form a cycle.
	p.locals[path] = onlyRelease(of.Package(), local.Version, c)
	c.edges = p.edgesOf(of, local.Dependencies)
	return p.locals[path]
}

// unknownRelease stands in for a package of which nothing is known. It meets every requirement and has none.
func (p *Problem) unknownRelease(pkg string, kind GapKind, err error) *release {
	return p.unknown.compute(pkg, func() *release {
		c := &contents{pythons: anyPython(), gap: &Gap{Kind: kind, Package: pkg, Err: err}}
		return onlyRelease(pkg, constraints.Version{}, c)
	})
}

// lockedReleases returns what the lock file says about a package.
func (p *Problem) lockedReleases(pkg string) []*release {
	if p.project.Lock == nil {
		return nil
	}
	return p.fromLock.compute(pkg, func() []*release {
		var releases []*release
		for _, locked := range p.project.Lock.Packages(pkg) {
			if locked.Version.IsZero() {
				continue
			}
			r := onlyRelease(pkg, locked.Version, nil)
			if locked.Details == nil {
				r.given = &contents{pythons: anyPython(), gap: &Gap{Kind: NoMetadata, Package: pkg, Version: locked.Version}}
			} else {
				metadata := index.Metadata{RequiresPython: locked.RequiresPython(), RequiresDist: locked.Requirements()}
				r.given = p.resolver.parseMetadata(r, metadata)
			}
			releases = append(releases, r)
		}
		return releases
	})
}

// locked returns what the lock file says about a listed release, or nil.
func (p *Problem) locked(r *release) *contents {
	for _, locked := range p.lockedReleases(r.pkg) {
		if locked.version.Compare(r.version) == 0 {
			return locked.given
		}
	}
	return nil
}

// lockedVersions returns the versions in the lock file, by package.
func (p *Problem) lockedVersions() map[string][]constraints.Version {
	versions := map[string][]constraints.Version{}
	if p.project.Lock != nil {
		for locked := range p.project.Lock.All() {
			if !locked.Version.IsZero() {
				versions[locked.Name] = append(versions[locked.Name], locked.Version)
			}
		}
	}
	return versions
}
