package poetry

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// Workspace is nil.
func (Manager) Workspace(*project.Project) *project.Workspace { return nil }

// SolvePolicy follows Poetry 2.5, which solves all groups and extras together.
func (Manager) SolvePolicy(p *project.Project, _ *project.Environment) project.SolvePolicy {
	selectors := extrasByPackage(p)
	var dependencies []*project.Dependency
	prereleases := map[string]project.PrereleaseRule{}
	for _, d := range p.Dependencies {
		if d.Group.Kind == project.Build {
			continue
		}
		dependencies = append(dependencies, selectedByExtras(d, selectors))
		if forbidsPrereleases(d) {
			rule := project.PrereleaseRule{Mode: project.StableOnly, Setting: "allow-prereleases = false"}
			prereleases[d.Package] = rule
		}
	}
	return project.SolvePolicy{
		Environments:               solvedPythons(p),
		Dependencies:               dependencies,
		Prereleases:                func(pkg string) project.PrereleaseRule { return prereleases[pkg] },
		MayOverlookStableOnly:      true,
		PythonCheck:                project.WholeRange,
		MayOverlookPython:          true,
		MayMisreadDevCap:           true, // since 2.5
		StopsAtContradictions:      true,
		IsPossible:                 func(m marker.Marker) bool { return !m.IsEmpty() },
		AnyPinAllowsYanked:         true,
		ExtrasPreventSplits:        true,
		SplitsDisjointRequirements: true,
	}
}

// forbidsPrereleases tells "allow-prereleases = false" from a missing key, which only prefers stable releases.
func forbidsPrereleases(d *project.Dependency) bool {
	return tomltree.Of(d.Entry).Get("allow-prereleases") != nil && !d.Entry.AllowPrereleases
}

// extrasByPackage returns, for each package that [tool.poetry.extras] lists, where one of its extras is selected.
func extrasByPackage(p *project.Project) map[string]marker.Marker {
	selectors := map[string]marker.Marker{}
	for _, extra := range p.PoetryExtras {
		for _, item := range extra.Packages {
			name := pkgname.Normalize(item.Value)
			selectors[name] = selectors[name].Or(project.WithExtra(extra.Name.Value))
		}
	}
	return selectors
}

// selectedByExtras adds the test for a dependency's extras to its marker, as Poetry does before it solves.
func selectedByExtras(d *project.Dependency, selectors map[string]marker.Marker) *project.Dependency {
	if d.Group.Kind == project.Extra {
		return d.Narrowed(project.WithExtra(d.Group.Name))
	}
	if selector, isListed := selectors[d.Package]; isListed && d.Group.Kind == project.Main &&
		project.InPoetryTable(d.Entry) {
		return d.Narrowed(selector)
	}
	return d
}

// AsPackage leaves out the optional entries that no extra lists, because nothing can select them.
func (Manager) AsPackage(p *project.Project) project.LocalPackage {
	local := project.LocalPackage{Version: staticVersion(p)}
	selectors := extrasByPackage(p)
	for _, d := range p.Dependencies {
		selected := selectedByExtras(d, selectors)
		isOrphan := d.Entry.Optional && !selected.When.Mentions(marker.Extra)
		if d.Group.IsPublished() && !isOrphan {
			local.Dependencies = append(local.Dependencies, selected)
		}
	}
	return local
}

// Locate goes by the entry alone.
func (Manager) Locate(owner *project.Project, d *project.Dependency) (project.Origin, *project.Project) {
	return d.Origin, owner.PackageAt(d.Entry)
}

// LockCommand is "poetry lock", which keeps the locked versions that still fit.
func (Manager) LockCommand(p *project.Project) (project.LockCommand, error) {
	if p.LockPath() == "" {
		return project.LockCommand{}, fmt.Errorf("only a file named %s can be locked", project.FileName)
	}
	return project.LockCommand{Arguments: []string{"poetry", "lock"}, LockPath: p.LockPath()}, nil
}
