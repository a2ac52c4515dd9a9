package standard

import (
	"errors"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
)

// Workspace is nil.
func (Manager) Workspace(*project.Project) *project.Workspace { return nil }

// SolvePolicy serves two kinds of tool. A solution for all groups and extras at once suits
// one that writes a lock file, such as PDM. The scenarios are all that an installer such as pip needs.
func (Manager) SolvePolicy(p *project.Project, _ *project.Environment) project.SolvePolicy {
	policy := PolicyFor(p.Pythons)
	if p.IsDynamic("dependencies") || p.IsDynamic("optional-dependencies") {
		policy.Caveat = "the dynamic dependencies"
	}
	var groups []project.Group
	for _, d := range p.Dependencies {
		if d.Group.Kind == project.Build {
			continue
		}
		policy.Dependencies = append(policy.Dependencies, inOwnExtra(d))
		if !slices.Contains(groups, d.Group) {
			groups = append(groups, d.Group)
		}
	}
	graph := newIncludeGraph(p)
	for _, group := range groups {
		installed := graph.reachableFrom(project.MainGroup(), group)
		isLeftOut := func(d *project.Dependency) bool { return !slices.Contains(installed, d.Group) }
		policy.Scenarios = append(policy.Scenarios, slices.DeleteFunc(slices.Clone(policy.Dependencies), isLeftOut))
	}
	return policy
}

// PolicyFor returns how tools that follow the standards solve for a range of Pythons. It has no dependencies.
func PolicyFor(pythons marker.Marker) project.SolvePolicy {
	policy := project.SolvePolicy{
		Environments:         pythons.And(pyrange.Real()),
		PythonCheck:          project.LowerBoundOnly,
		SplitsByOldestPython: true,
		MaySplitAnywhere:     true,
	}
	// With no oldest Python declared, tools start from the one that runs them, which can be any current one.
	if flips := pythons.Pythons(); flips[0] == (constraints.Release{}) {
		policy.PythonCheck = project.IgnorePython
		if current := policy.Environments.And(marker.ForReleases(constraints.Release{3, 10})); !current.IsEmpty() {
			policy.Environments = current
		}
	}
	return policy
}

// inOwnExtra evaluates a dependency's marker for the extra that lists it, or for none.
func inOwnExtra(d *project.Dependency) *project.Dependency {
	evaluated := *d
	evaluated.When = d.When.WithExtras()
	if d.Group.Kind == project.Extra {
		evaluated.When = d.When.WithExtras(d.Group.Name)
	}
	return &evaluated
}

// AsPackage returns the main list and the extras.
func (Manager) AsPackage(p *project.Project) project.LocalPackage {
	var local project.LocalPackage
	local.Version, _ = constraints.ParseVersion(p.Version.Value, constraints.PEP440)
	for _, d := range p.Dependencies {
		switch d.Group.Kind {
		case project.Main:
			local.Dependencies = append(local.Dependencies, d)
		case project.Extra:
			local.Dependencies = append(local.Dependencies, d.Narrowed(project.WithExtra(d.Group.Name)))
		}
	}
	return local
}

// Locate follows no path. A package with a source of some other tool is unknown, so that its name goes to no index.
func (Manager) Locate(owner *project.Project, d *project.Dependency) (project.Origin, *project.Project) {
	hasSource := d.Origin.Kind == project.NamedIndex || hasUVSource(owner, d.Package)
	if hasSource && !d.Origin.IsDirect() {
		return project.Origin{Kind: project.URL, Location: "a source in " + owner.Path}, nil
	}
	return d.Origin, owner.PackageAt(d.Entry)
}

// LockCommand always fails.
func (Manager) LockCommand(*project.Project) (project.LockCommand, error) {
	return project.LockCommand{}, errors.New("it has no lock file and no settings of Poetry, uv or PDM")
}
