package uv

import (
	"cmp"
	"path/filepath"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Workspace has just the project if that is not part of one.
func (Manager) Workspace(p *project.Project) *project.Workspace {
	return &localOf(p).workspace.solved().Workspace
}

// SolvePolicy is the same for all members of a workspace.
func (Manager) SolvePolicy(p *project.Project, environment *project.Environment) project.SolvePolicy {
	w := localOf(p).workspace
	settings, _ := w.layers(environment) // a failure is reported when the indexes are chosen
	solved, caveat := w.solved().policy()
	solved.Metadata = settings.declaredMetadata()

	policy := standard.PolicyFor(outerBounds(w.solved().Pythons))
	var listed []marker.Marker
	for _, e := range w.root.environments {
		listed = append(listed, e.when)
	}
	// Environments that leave nothing have a finding of their own.
	if limited := policy.Environments.And(marker.AnyOf(listed...)); !limited.IsEmpty() {
		policy.Environments = limited
	}
	solved.Splits = slices.Concat(listed, w.lockedSplits())
	policy.Workspace = &solved
	policy.IsPossible = func(m marker.Marker) bool { return !asBelieved(m).IsEmpty() }
	policy.Prereleases = settings.prereleases(w)
	policy.Caveat = cmp.Or(caveat, settings.caveat(w))
	policy.Restriction = settings.restriction(w)
	return policy
}

// lockedSplits returns the splits that uv starts from because of the lock file.
// With conflicts, each choice has its own, and the file does not always tell them apart.
func (w *workspace) lockedSplits() []marker.Marker {
	if len(w.conflictSets()) > 0 {
		return nil
	}
	return w.lock().splits()
}

// Locate finds the project behind a path or in a workspace.
func (Manager) Locate(owner *project.Project, d *project.Dependency) (project.Origin, *project.Project) {
	if d.Origin.Kind != project.Path && d.Origin.Kind != project.Member {
		return d.Origin, nil
	}
	l := localOf(owner)
	r := requirement{Dependency: new(*d)}
	if d.Origin.Kind == project.Path && !filepath.IsAbs(d.Origin.Location) { // another tool has read the owner
		r.Origin.Location = l.resolve(d.Origin.Location)
	}
	if d.Origin.Kind == project.Member {
		r.source = l.lowering().sourcesOf(d.Package).sources[0] // all start from the same manifest
	}
	if target := l.targetOf(r); target != nil && target.Package() == d.Package {
		return d.Origin, target.Project
	}
	return d.Origin, nil
}

// findPolicy leaves out what depends on the user's settings. caveat is as in [project.SolvePolicy].
func (w *workspace) findPolicy() (policy project.WorkspacePolicy, caveat string) {
	for _, table := range [...]manifest.Table{manifest.UVOverrides, manifest.UVConstraints} {
		for _, r := range w.root.lowered().own[table] {
			policy.Rules = append(policy.Rules, withMarker(r, r.When.WithExtras()))
		}
	}
	policy.Constraints = map[string][]*project.Dependency{}
	for _, d := range policy.Rules {
		if d.Group.Kind == project.Constraints && !d.Versions.IsAny() {
			policy.Constraints[d.Package] = append(policy.Constraints[d.Package], d)
		}
	}
	scopes := newScopes(w.root, policy.Rules)
	policy.Replacements = scopes.forRelease
	policy.Selections, caveat = w.selections(scopes)
	return policy, cmp.Or(w.whyUnknown(), caveat)
}

func withMarker(r requirement, when marker.Marker) *project.Dependency {
	d := new(*r.Dependency)
	d.When = when
	return d
}

// whyUnknown names what hides some of the workspace's requirements, or returns "".
func (w *workspace) whyUnknown() string {
	replaced := newReplacements(w.root.config)
	for _, l := range w.locals {
		switch name := l.Package(); {
		case l.isDynamic() && l.hasProject() && len(w.locals) == 1:
			return "the dynamic dependencies"
		case l.isDynamic() && l.hasProject():
			return "the dynamic dependencies of " + name
		case l.lowered().isCutShort:
			return "some included groups, because there are too many"
		case replaced.overrides[name] != nil || replaced.exclusions[name] != nil:
			return "the override or exclusion of the member " + name
		}
	}
	return ""
}

func (all *layers) caveat(w *workspace) string {
	switch {
	case all.whyIncomplete(w) != "":
		return "the indexes or members that cannot be read"
	case isOn(all.get("no-sources", "UV_NO_SOURCES").value) && !isTrue(w.root.settings().Get("no-sources")):
		return "no-sources in the user's settings"
	}
	return ""
}

func (all *layers) restriction(w *workspace) string {
	switch {
	case slices.ContainsFunc(w.root.lowered().own[manifest.UVOverrides], isScopedWithSource):
		return "that uv rejects a source in the overrides for one package"
	case w.root.requiredEnvironments != nil:
		return "required-environments"
	case isOn(all.get("no-binary", "UV_NO_BINARY").value):
		return "no-binary"
	case len(all.list("no-binary-package", "UV_NO_BINARY_PACKAGE")) > 0:
		return "no-binary-package"
	case w.solved().Pythons.IsAlways():
		return "which Python runs uv, which counts because there is no requires-python"
	}
	return ""
}

func (all *layers) prereleases(w *workspace) func(pkg string) project.PrereleaseRule {
	isAskedFor := map[string]bool{}
	namesPrerelease := func(c constraints.Clause) bool {
		return c.Op != constraints.NotEqual && !c.Version.IsZero() && c.Version.IsPrerelease()
	}
	for _, l := range w.locals {
		for e := range l.entries() {
			if e.Version != nil && slices.ContainsFunc(e.Version.Parsed.Clauses(), namesPrerelease) {
				isAskedFor[e.Package] = true
			}
		}
	}
	general := all.get("prerelease", "UV_PRERELEASE")
	return func(pkg string) project.PrereleaseRule {
		switch chosen := cmp.Or(all.forPackage("prerelease-package", pkg), general); {
		case chosen.value == "allow":
			return project.PrereleaseRule{Mode: project.LikeAnyRelease, Setting: chosen.written}
		case chosen.value == "disallow", chosen.value == "explicit" && !isAskedFor[pkg]:
			return project.PrereleaseRule{Mode: project.StableOnly, Setting: chosen.written}
		}
		return project.PrereleaseRule{}
	}
}

// declaredMetadata follows dependency-metadata, in which a table for one version wins over one for all.
func (all *layers) declaredMetadata() func(string, constraints.Version) *project.DeclaredMetadata {
	declared := map[parent]*project.DeclaredMetadata{}
	for _, table := range all.items("dependency-metadata") {
		metadata := &project.DeclaredMetadata{RequiresPython: table.Get("requires-python").String()}
		for n := range table.Get("requires-dist").Children() {
			metadata.RequiresDist = append(metadata.RequiresDist, n.String())
		}
		version, _ := constraints.ParseVersion(table.Get("version").String(), constraints.PEP440)
		of := parent{pkg: pkgname.Normalize(table.Get("name").String()), version: version}
		declared[of] = cmp.Or(declared[of], metadata)
	}
	return func(pkg string, version constraints.Version) *project.DeclaredMetadata {
		return narrowest(declared, pkg, version)
	}
}
