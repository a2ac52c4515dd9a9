package project

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// TargetKind says what a path entry leads to.
type TargetKind uint8

// The kinds of target.
const (
	Unknown     TargetKind = iota // it cannot be looked at
	Missing                       // nothing is there
	NoPackage                     // a folder or a file that is no package
	Installable                   // a package's folder, or an archive
)

// Target is what a path entry leads to.
type Target struct {
	Kind     TargetKind
	IsFolder bool
	// Project is nil unless there is a manifest that can be read. It is shared: do not analyse it.
	Project *Project
}

// LocalPath returns the path that an entry names, as written but for URL syntax.
func LocalPath(e *manifest.Entry) string {
	if InPoetryTable(e) {
		return e.Location.Value
	}
	path, _, _ := strings.Cut(e.Location.Value, "#")
	if rest, isURL := strings.CutPrefix(path, "file:"); isURL {
		path = strings.TrimPrefix(strings.TrimPrefix(rest, "//localhost"), "//")
		if unescaped, err := url.PathUnescape(path); err == nil {
			path = unescaped
		}
	}
	return path
}

// Target looks at what a path entry leads to. Only Poetry is known to resolve paths as this does.
func (p *Project) Target(e *manifest.Entry) Target {
	if e.Origin != manifest.Path || e.Invalid || !p.PoetryReads(e) || strings.ContainsAny(e.Location.Value, "{$") {
		return Target{}
	}
	path := filepath.FromSlash(LocalPath(e))
	if !filepath.IsAbs(path) {
		// Joining would cancel ".." against a folder that may be a link.
		path = filepath.Dir(p.Path) + string(filepath.Separator) + path
	}
	w := p.workspace
	info, err := w.files.Stat(path)
	if err == nil && info.IsDir() && e.Location.Subdirectory != "" {
		path += string(filepath.Separator) + e.Location.Subdirectory
		info, err = w.files.Stat(path)
	}
	switch {
	case fsys.Absent(err), fsys.IsLoop(err):
		return Target{Kind: Missing}
	case err != nil:
		return Target{}
	case info.Mode().IsRegular() && isArchive(path):
		return Target{Kind: Installable}
	case !info.IsDir():
		return Target{Kind: NoPackage}
	}
	if clean, err := w.files.Stat(filepath.Clean(path)); err != nil || !fsys.Same(info, clean) {
		return Target{Kind: Installable, IsFolder: true}
	}
	target := Target{NoPackage, true, w.packageIn(filepath.Clean(path))}
	if target.Project != nil || slices.ContainsFunc([]string{FileName, "setup.py", "setup.cfg"}, func(name string) bool {
		_, err := w.files.Stat(filepath.Join(path, name))
		return !fsys.Absent(err)
	}) {
		target.Kind = Installable
	}
	return target
}

func isArchive(path string) bool {
	return slices.Contains([]string{".whl", ".zip", ".tar", ".gz", ".tgz", ".bz2", ".tbz", ".xz", ".txz", ".tlz", ".lz", ".lzma"},
		strings.ToLower(filepath.Ext(path)))
}

// PackageAt returns the project that a path entry leads to, if that is the package it names.
func (p *Project) PackageAt(e *manifest.Entry) *Project {
	if target := p.Target(e).Project; target != nil && target.Package() == e.Package {
		return target
	}
	return nil
}

// ownVersion returns the set of the project's one version, or of all if a plugin may change it.
func (p *Project) ownVersion() constraints.Set {
	version, err := constraints.ParseVersion(p.Version.Value, constraints.PEP440)
	placeholder := strings.Trim(p.Version.Value, "0.") == "" || p.Document.Root.Get("tool", "poetry-dynamic-versioning") != nil
	if err != nil || placeholder || p.IsDynamic("version") {
		return constraints.Any()
	}
	return constraints.Clause{Op: constraints.Equal, Version: version}.Set()
}

// withPathPackages returns the direct needs, and what the packages behind their paths need in turn.
func (p *Project) withPathPackages() []*Need {
	if !slices.ContainsFunc(p.Needs, func(n *Need) bool { return n.Entry.Origin == manifest.Path }) {
		return p.Needs
	}
	needs := slices.Clone(p.Needs)
	owners := slices.Repeat([]*Project{p}, len(needs))
	seen := map[string]bool{p.Package(): true} // by name, which ends a cycle however its paths are spelled
	for i := 0; i < len(needs); i++ {
		need := *needs[i]
		target := owners[i].PackageAt(need.Entry)
		if target == nil {
			continue
		}
		need.Versions = target.ownVersion()
		if needs[i] = &need; seen[target.Package()] {
			continue
		}
		seen[target.Package()] = true
		via := need.Via
		if via == nil {
			via = need.Entry
		}
		extras := strings.Split(ExtrasKey(need.Entry), ",")
		for _, inner := range target.installedWith(extras) {
			if inner.Package() != p.Package() {
				when := need.When.And(inner.Entry.When.WithExtras(extras...))
				needs = append(needs, &Need{Entry: inner.Entry, Group: need.Group, When: when, Versions: inner.Versions, Via: via, From: target.Manifest})
				owners = append(owners, target)
			}
		}
	}
	return needs
}

// installedWith returns what installing the project with these extras asks for.
func (p *Project) installedWith(extras []string) []*Need {
	inExtra := map[string]bool{} // true if the extra is selected
	for _, extra := range p.PoetryExtras {
		for _, item := range extra.Packages {
			name := pkgname.Normalize(item.Value)
			inExtra[name] = inExtra[name] || slices.Contains(extras, pkgname.Normalize(extra.Name.Value))
		}
	}
	return slices.DeleteFunc(slices.Clone(p.Needs), func(n *Need) bool {
		selected, listed := inExtra[n.Package()]
		switch {
		case n.Enriches != nil || !n.Group.IsPublished():
			return true
		case n.Group.Kind == Extra:
			return !slices.Contains(extras, n.Group.Name)
		}
		return (n.Entry.Optional || listed) && !selected
	})
}
