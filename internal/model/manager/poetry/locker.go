package poetry

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// Workspace is nil.
func (Manager) Workspace(*project.Project) *project.Workspace { return nil }

// SolvePolicy follows Poetry 2.5, which solves all groups and extras together.
func (Manager) SolvePolicy(p *project.Project, _ *project.Environment) project.SolvePolicy {
	var dependencies []*project.Dependency
	prereleases := map[string]project.PrereleaseRule{}
	for _, d := range withoutDisplacedVersions(solvedDependencies(p)) {
		if d.Group.Kind == project.Build {
			continue
		}
		dependencies = append(dependencies, d)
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

// AsPackage leaves out the optional entries that no extra lists, because nothing can select them.
func (Manager) AsPackage(p *project.Project) project.LocalPackage {
	return project.LocalPackage{Version: staticVersion(p), Dependencies: publishedDependencies(p)}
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
