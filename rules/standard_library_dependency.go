package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/stdlib"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var standardLibraryDependency = Rule{
	Name:     "standard-library-dependency",
	Severity: Warning,
	Summary:  "A dependency is a module of Python's standard library.",
	Why: `The module comes with Python. PyPI has no package of that name, or only a copy for Python 2, so locking or
installing fails.

The rule spares real backports and other packages that share a module's name, such as dataclasses and DateTime. It
also spares an entry that has a source here or in a path dependency, is in the lock file, or applies only on Pythons
that lack the module. It is a note if the project has an index of its own, which may have such a package.`,
	Bad:    projectExample + "dependencies = [\"alpha\", \"sqlite3\"]\n",
	Good:   projectExample + "dependencies = [\"alpha\"]\n",
	traits: trait.Declare(trait.Set{ReadsOtherFiles: true}),
	run:    runStandardLibraryDependency,
}

func runStandardLibraryDependency(p *pass) {
	var named []*project.Dependency
	for _, d := range p.Dependencies {
		if _, isModule := stdlib.Lookup(d.Package); isModule && d.Package != p.Package() {
			named = append(named, d)
		}
	}
	if named == nil || project.IsSemVer(p.Manifest) {
		return
	}
	locked := p.Manager.SolvePolicy(p.Project, nil).Environments
	hasOrigin := packagesWithOrigin(p.Project)
	for _, entries := range project.ByPackage(named, 1) {
		isLocked := p.Lock.Packages(entries[0].Package) != nil
		if isLocked || hasOrigin[entries[0].Package] {
			continue
		}
		isReported := map[manifest.Span]bool{} // the entries of one array share their name
		for _, d := range entries {
			name := d.Entry.Name.Span
			if d.Group.Installs() && d.Enriches == nil && d.Displaced == "" && !isReported[name] {
				isReported[name] = checkModuleName(p, d, p.Realistic(d.When.And(locked)))
			}
		}
	}
}

// packagesWithOrigin returns the packages whose origin a project names, or a local package that it leads to.
func packagesWithOrigin(root *project.Project) map[string]bool {
	found := map[string]bool{}
	visited := map[*project.Project]bool{}
	var visit func(owner *project.Project, dependencies []*project.Dependency)
	visit = func(owner *project.Project, dependencies []*project.Dependency) {
		for _, d := range dependencies {
			if !d.Origin.IsSet() {
				continue
			}
			found[d.Package] = true
			if _, local := root.Manager.Locate(owner, d); local != nil && !visited[local] {
				visited[local] = true
				visit(local, local.Manager.AsPackage(local).Dependencies)
			}
		}
	}
	visit(root, root.Dependencies)
	return found
}

// checkModuleName takes a dependency with the name of a module, and the environments in which it applies.
func checkModuleName(p *pass, d *project.Dependency, applies marker.Marker) (isReported bool) {
	module, _ := stdlib.Lookup(d.Package)
	python3 := marker.ForReleases(constraints.Release{3})
	mayNeedOldCopy := module.HasOldCopy && !applies.SubsetOf(python3)
	if applies.TooComplex() || applies.And(module.Pythons()).IsEmpty() || mayNeedOldCopy {
		return false
	}
	f := Finding{
		Message: d.Entry.Name.Value + " is part of Python's standard library, not a package to install",
		Help:    "remove it; the module can be imported without it",
	}
	if !applies.SubsetOf(module.Pythons()) {
		lacking := pyrange.Of(module.Pythons().Not())
		f.Help = fmt.Sprintf("remove it; no package of this name provides the module on %s", lacking.Describe())
		if module.Replacement != "" {
			f.Help = fmt.Sprintf("replace it with %s, and restrict that to %s", module.Replacement, lacking)
		}
	}
	if asksOwnIndex(p, d) {
		f.Severity = Note
		f.Help += ", unless you mean a package on the project's own index"
	}
	p.report(d.Entry.Name.Span, d.Entry, f)
	return true
}

// asksOwnIndex reports whether a package may come from an index that the project's files name.
func asksOwnIndex(p *pass, d *project.Dependency) bool {
	query := project.IndexQuery{Dependency: d, Owner: p.Project, DefaultURL: lockfile.PyPI}
	plan, err := p.ManagerFor(d.Entry).Indexes(p.Project, query)
	isOwn := func(index project.Index) bool { return index.URL != lockfile.PyPI }
	return err != nil || plan.SkipReason != "" || slices.ContainsFunc(slices.Concat(plan.Rounds...), isOwn)
}
