package poetry

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// declared is a dependency with the project that declares it, from whose directory its path starts.
type declared struct {
	dependency *project.Dependency
	by         *project.Project
}

// withPathPackages returns the direct dependencies, followed breadth first by those of the packages behind paths.
// A dependency on such a package allows only the version that is there.
func withPathPackages(root *project.Project) []*project.Dependency {
	isPath := func(d *project.Dependency) bool { return d.Origin.Kind == project.Path }
	if !slices.ContainsFunc(root.Dependencies, isPath) {
		return root.Dependencies
	}
	queue := make([]declared, len(root.Dependencies))
	for i, d := range root.Dependencies {
		queue[i] = declared{dependency: d, by: root}
	}
	// Packages are marked by name, which ends a cycle however its paths are spelled.
	expanded := map[string]bool{root.Package(): true}
	var all []*project.Dependency
	for ; len(queue) > 0; queue = queue[1:] {
		d := queue[0].dependency
		target := queue[0].by.PackageAt(d.Entry)
		if target == nil {
			all = append(all, d)
			continue
		}
		pinned := *d
		pinned.Versions = ownVersion(target)
		all = append(all, &pinned)

		if expanded[target.Package()] {
			continue
		}
		expanded[target.Package()] = true
		for _, indirect := range broughtInBy(d, target) {
			if indirect.Package != root.Package() {
				queue = append(queue, declared{dependency: indirect, by: target})
			}
		}
	}
	return all
}

// broughtInBy returns the dependencies of a path package, as seen by the project that requires it.
func broughtInBy(parent *project.Dependency, target *project.Project) []*project.Dependency {
	extras := project.ExtrasOf(parent.Entry)
	if extras == nil {
		extras = []string{""} // the value of the marker variable when no extra is selected
	}
	var indirect []*project.Dependency
	for _, own := range installedWith(target, extras) {
		d := &project.Dependency{
			Requirement: own.Requirement,
			Entry:       own.Entry,
			Group:       parent.Group,
			Via:         parent.Place(),
			From:        target.Manifest,
		}
		// Enrichment does not reach a package's metadata, so the marker is the entry's own.
		d.When = parent.When.And(own.Entry.When.WithExtras(extras...))
		indirect = append(indirect, d)
	}
	return indirect
}

// installedWith returns the dependencies that installing a project with these extras brings in.
func installedWith(p *project.Project, extras []string) []*project.Dependency {
	// isSelected has a key for each package that [tool.poetry.extras] lists.
	isSelected := map[string]bool{}
	for _, extra := range p.PoetryExtras {
		selected := slices.Contains(extras, pkgname.Normalize(extra.Name.Value))
		for _, item := range extra.Packages {
			name := pkgname.Normalize(item.Value)
			isSelected[name] = isSelected[name] || selected
		}
	}
	isInstalled := func(d *project.Dependency) bool {
		if d.Group.Kind == project.Extra {
			return slices.Contains(extras, d.Group.Name)
		}
		if selected, inSomeExtra := isSelected[d.Package]; inSomeExtra {
			return selected
		}
		return !d.Entry.Optional
	}
	var installed []*project.Dependency
	for _, d := range p.Dependencies {
		if d.Enriches == nil && d.Group.IsPublished() && isInstalled(d) {
			installed = append(installed, d)
		}
	}
	return installed
}

// staticVersion returns a project's version, or zero if a plugin may change it.
func staticVersion(p *project.Project) constraints.Version {
	version, err := constraints.ParseVersion(p.Version.Value, constraints.PEP440)
	isPlaceholder := strings.Trim(p.Version.Value, "0.") == ""
	hasPlugin := p.Document.Root.Get("tool", "poetry-dynamic-versioning") != nil
	if err != nil || isPlaceholder || hasPlugin || p.IsDynamic("version") {
		return constraints.Version{}
	}
	return version
}

// ownVersion returns the set of a project's one version, or of all versions if that is not known.
func ownVersion(p *project.Project) constraints.Set {
	if version := staticVersion(p); !version.IsZero() {
		return constraints.Clause{Op: constraints.Equal, Version: version}.Set()
	}
	return constraints.Any()
}
