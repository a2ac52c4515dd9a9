package resolve

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/internal/registry/pubgrub"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Problem is one project or workspace, with the packages behind its paths. Its queries must not run at the same time.
type Problem struct {
	resolver *Resolver
	// project is any member of workspace, which is nil if the package manager has none.
	project   *project.Project
	workspace *project.Workspace
	policy    project.SolvePolicy
	indexes   Indexes

	// selections must all be solved to lock the project. scenarios, unless it is nil, are enough to install it.
	selections, scenarios []*selection
	entries               map[entryKey]*Entry
	// firstTies has, by package, the first entry that says where it comes from.
	firstTies origins
	// rules has the entry of each constraint and override.
	rules       map[*project.Dependency]*Entry
	tiesByPlace func() map[Place][]*Entry
	// locals has the members and the packages behind their paths, by the path of their manifests.
	locals map[string]*release
	// members has the project itself or the members of its workspace, by name.
	members map[string]*release
	// unsettled has the packages whose index depends on the order in which the package manager works.
	unsettled []string
	// gaps apply to every solution.
	gaps      []*Gap
	stepsLeft pubgrub.Budget

	places     memo[placeKey, place]
	unknown    memo[string, *release]
	fromLock   memo[string, []*release]
	declared   memo[*release, *contents]
	guesses    memo[guess, bool]
	prefetches atomic.Int64
}

// Place identifies an entry, however often its manifest has been read.
type Place struct {
	// File is the result of [FileOf].
	File   string
	Offset int
}

// physicalFile is the type under which a project keeps the result of [FileOf].
type physicalFile string

// FileOf returns the absolute path of a manifest, which is the same through whichever symbolic link it was reached.
func FileOf(p *project.Project) string {
	find := func(p *project.Project) physicalFile {
		return physicalFile(filepath.Join(fsys.Physical(filepath.Dir(p.Path)), filepath.Base(p.Path)))
	}
	return string(project.Derived(p, find))
}

// PlaceOf returns the place of one of a project's entries.
func PlaceOf(p *project.Project, e *manifest.Entry) Place {
	return Place{File: FileOf(p), Offset: e.Span.Start}
}

// Entry is an entry of a member or of a package behind a path. One with several origins has an Entry for each.
type Entry struct {
	Place
	Project    *project.Project
	Dependency *project.Dependency
	Versions   constraints.Set
	// only is the one release of a package that does not come from an index, or nil.
	only *release
	// member names its project if the workspace has others, and else is "".
	member string
}

type entryKey struct {
	Place
	origin project.Origin
}

// Name returns the package's name as it is written.
func (e *Entry) Name() string { return e.Dependency.Entry.Name.Value }

func (e *Entry) written() *manifest.Constraint { return e.Dependency.Entry.Version }

func (e *Entry) isConstraint() bool { return e.Dependency.Group.Kind == project.Constraints }

// String returns the name with the constraint, as they are written.
func (e *Entry) String() string {
	text := e.Name()
	if e.written() != nil {
		text += " " + e.written().Value
	}
	switch group := e.Dependency.Group; {
	case !group.Installs():
		return fmt.Sprintf("the %s %s", group.Kind, text)
	case e.member != "":
		return fmt.Sprintf("%s (in %s)", text, e.member)
	}
	return text
}

func compareEntries(a, b *Entry) int {
	return cmp.Or(strings.Compare(a.File, b.File), cmp.Compare(a.Offset, b.Offset))
}

// withEntry adds an entry, which may be nil, unless its place is there.
func withEntry(entries []*Entry, e *Entry) []*Entry {
	if e == nil || slices.ContainsFunc(entries, func(known *Entry) bool { return known.Place == e.Place }) {
		return entries
	}
	return append(entries, e)
}

// NewProblem reads what the package manager would solve for the project of some indexes.
func (r *Resolver) NewProblem(indexes Indexes) *Problem {
	p := indexes.Project
	problem := &Problem{
		resolver: r, project: p, indexes: indexes, stepsLeft: maxStepsInAll,
		workspace: p.Manager.Workspace(p), policy: p.Manager.SolvePolicy(p, indexes.Environment),
		entries: map[entryKey]*Entry{}, locals: map[string]*release{}, members: map[string]*release{},
		firstTies: origins{},
	}
	problem.tiesByPlace = sync.OnceValue(problem.findTiesByPlace)
	if policy := problem.policy.Workspace; policy != nil {
		problem.readWorkspace(policy)
	} else {
		problem.readProject()
	}
	ignored := []string{problem.policy.Caveat, problem.policy.Restriction}
	if slices.ContainsFunc(problem.manifests(), hasInvalidEntry) {
		ignored = append(ignored, "its invalid entries")
	}
	for _, pkg := range problem.unsettled {
		text := fmt.Sprintf("that the index of %s depends on %s's order of work", pkg, p.Manager.Name())
		ignored = append(ignored, text)
	}
	for _, text := range ignored {
		if text != "" {
			problem.gaps = append(problem.gaps, &Gap{Kind: NotFollowed, Err: errors.New(text)})
		}
	}
	return problem
}

func (p *Problem) readProject() {
	p.members[p.project.Package()] = p.localRelease(p.project)
	unsatisfiable := unsatisfiableEntries(p.project)
	read := func(dependencies []*project.Dependency) *selection {
		return oneList(p.edgesOf(p.project, slices.Concat(dependencies, unsatisfiable)))
	}
	p.selections = []*selection{read(p.policy.Dependencies)}
	for _, dependencies := range p.policy.Scenarios {
		p.scenarios = append(p.scenarios, read(dependencies))
	}
}

// manifests returns the project, or all members of its workspace.
func (p *Problem) manifests() []*project.Project {
	if p.workspace != nil {
		return p.workspace.Members
	}
	return []*project.Project{p.project}
}

func (p *Problem) declaresPythons() bool {
	return slices.ContainsFunc(p.manifests(), func(m *project.Project) bool { return m.PythonsDeclared })
}

func hasInvalidEntry(p *project.Project) bool {
	return slices.ContainsFunc(slices.Collect(p.Entries()), func(e *manifest.Entry) bool { return e.Invalid })
}

// Prereleases says when the package manager takes the pre-releases of a package.
func (p *Problem) Prereleases(pkg string) project.PrereleaseRule { return p.policy.PrereleasesOf(pkg) }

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

// Files returns [FileOf] for the manifests that the problem was read from.
func (p *Problem) Files() []string { return slices.Sorted(maps.Keys(p.locals)) }

func (p *Problem) installedTogether(lenient bool) []*selection {
	if lenient && p.scenarios != nil {
		return p.scenarios
	}
	return p.selections
}

func (p *Problem) edgesOf(owner *project.Project, dependencies []*project.Dependency) []*edge {
	edges := make([]*edge, len(dependencies))
	for i, d := range dependencies {
		edges[i] = &edge{Requirement: d.Requirement, entry: p.entryOf(owner, d)}
		edges[i].Origin = edges[i].entry.Dependency.Origin
	}
	return edges
}

func (p *Problem) entryOf(owner *project.Project, written *project.Dependency) *Entry {
	origin, target := p.project.Manager.Locate(owner, written)
	key := entryKey{PlaceOf(owner, written.Entry), origin}
	if known := p.entries[key]; known != nil {
		return known
	}
	d := new(*written)
	d.Origin = origin
	entry := &Entry{Place: key.Place, Project: owner, Dependency: d, Versions: d.Versions}
	if p.workspace.IsShared() {
		entry.member = cmp.Or(owner.Package(), "workspace root")
	}
	p.entries[key] = entry
	if origin.IsSet() && p.firstTies[d.Package] == nil {
		p.firstTies[d.Package] = entry
	}
	entry.only = p.directRelease(d, target)
	return entry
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
	locked := p.lockedReleases(d.Package)
	if len(locked) == 1 && locked[0].given != nil && p.project.LockIsFresh() {
		return locked[0]
	}
	return p.unknownRelease(d.Package, NotOnIndex, errors.New(comesFrom(d.Origin)))
}

func comesFrom(origin project.Origin) string { return "it comes from " + redact.Text(origin.String()) }

func (p *Problem) localRelease(of *project.Project) *release {
	path := FileOf(of)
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

// lockedReleases returns what the lock file says about a package. They have no contents if it records none.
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
			if !p.project.Lock.PinsNeeds {
				metadata := index.Metadata{RequiresPython: locked.RequiresPython()}
				for need := range locked.Needs() {
					metadata.RequiresDist = append(metadata.RequiresDist, need.Requirement())
				}
				r.given = p.resolver.parseMetadata(r, metadata)
			}
			releases = append(releases, r)
		}
		return releases
	})
}

// locked returns the lock file's copy of a listed release, or nil.
func (p *Problem) locked(r *release) *release {
	for _, locked := range p.lockedReleases(r.pkg) {
		if locked.version.Compare(r.version) == 0 {
			return locked
		}
	}
	return nil
}

// lockedVersions returns the versions in the lock file, by package.
func (p *Problem) lockedVersions() map[string][]constraints.Version {
	versions := map[string][]constraints.Version{}
	if p.project.Lock != nil {
		for _, locked := range p.project.Lock.All {
			if !locked.Version.IsZero() {
				versions[locked.Name] = append(versions[locked.Name], locked.Version)
			}
		}
	}
	return versions
}
