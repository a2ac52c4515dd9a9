package uv

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// parent limits an override or an exclusion to what one package requires. The zero value stands for all packages.
type parent struct {
	pkg string
	// version is zero for every version of the package.
	version constraints.Version
}

// parentIn reads the package of a table in override-dependencies or exclude-dependencies, or of its locked copy.
func parentIn(table *tomltree.Node) parent {
	version, _ := constraints.ParseVersion(table.Get("package", "version").String(), constraints.PEP440)
	return parent{pkg: pkgname.Normalize(table.Get("package", "name").String()), version: version}
}

func (p parent) includes(pkg string, version constraints.Version) bool {
	isSameVersion := p.version.IsZero() || !version.IsZero() && p.version.Compare(version) == 0
	return p.pkg == "" || p.pkg == pkg && isSameVersion
}

// exclusion is one name in exclude-dependencies.
type exclusion struct {
	name   string
	parent parent
	at     manifest.Span
}

func (c *config) readExclusions() {
	list := c.table.Get("exclude-dependencies")
	if !c.expect(list, tomltree.Array, project.InvalidSettings) {
		return
	}
	for n := range list.Children() {
		names := []*tomltree.Node{n}
		if n.Kind == tomltree.Table {
			c.checkScope(n)
			names = oneOrMany(n.Get("dependencies"))
		}
		for _, each := range names {
			if name := c.expectName(each, project.InvalidSettings); name != "" {
				c.exclusions = append(c.exclusions, exclusion{name: name, parent: parentIn(n), at: each.Span})
			}
		}
	}
}

func (c *config) checkScopedOverrides() {
	for n := range c.table.Get("override-dependencies").Children() {
		if n.Kind == tomltree.Table {
			c.checkScope(n)
		}
	}
}

func (c *config) checkScope(table *tomltree.Node) {
	if !table.Get("package", "name").Is(tomltree.String) || table.Get("dependencies") == nil {
		c.faults.reject(project.InvalidSettings, spanOf(table),
			fmt.Sprintf("a table in %s needs a package and its dependencies", table.Parent.Key),
			`use a string, or { package = { name = "…" }, dependencies = ["…"] }`)
	}
}

// isScopedWithSource reports whether an override for one parent says where its package comes from.
func isScopedWithSource(override requirement) bool {
	return override.Origin.IsSet() && parentOf(override.Entry).pkg != ""
}

// reviewScopedOverrides objects to those that uv cannot lock, even if their parent is not needed.
func reviewScopedOverrides(root *local, found *faults) {
	var last *manifest.Entry // an entry with several sources is reported once
	for _, r := range root.lowered().own[manifest.UVOverrides] {
		if !isScopedWithSource(r) || r.Entry == last {
			continue
		}
		last = r.Entry
		found.reject(project.InvalidSettings, r.Entry.Span,
			fmt.Sprintf("the override of %s is only for %s, so uv does not allow it a source or a URL",
				r.Entry.Name.Value, parentOf(r.Entry).pkg),
			"make it an override for all packages, or remove the source")
	}
}

// replacements are the overrides and exclusions of a workspace, by the package that they are for.
type replacements struct {
	overrides  map[string][]*manifest.Entry
	exclusions map[string][]exclusion
}

func newReplacements(root *config) replacements {
	return project.Derived(root.Project, func(*project.Project) replacements {
		r := replacements{overrides: map[string][]*manifest.Entry{}, exclusions: map[string][]exclusion{}}
		for e := range root.entries() {
			if e.List.Table == manifest.UVOverrides && len(r.overrides[e.Package]) < maxPerPackage {
				r.overrides[e.Package] = append(r.overrides[e.Package], e)
			}
		}
		for _, each := range root.exclusions {
			r.exclusions[each.name] = append(r.exclusions[each.name], each)
		}
		return r
	})
}

func parentOf(override *manifest.Entry) parent {
	return parentIn(tomltree.Of(override.List.Key).Parent)
}

// exclusionOf returns what removes a package from the lists of owner, or nil.
func (r replacements) exclusionOf(owner *config, name string) *exclusion {
	for i, each := range r.exclusions[name] {
		if each.parent.includes(owner.Package(), owner.version()) {
			return &r.exclusions[name][i]
		}
	}
	return nil
}

// overridesOf returns what takes the place of a requirement in one list of owner. The narrowest scope wins.
func (r replacements) overridesOf(owner *config, group project.Group, name string) []*manifest.Entry {
	var general, forPackage, forVersion []*manifest.Entry
	for _, e := range r.overrides[name] {
		switch scope := parentOf(e); {
		case scope.pkg == "":
			general = append(general, e)
		case !group.IsPublished() || !scope.includes(owner.Package(), owner.version()):
			continue
		case scope.version.IsZero():
			forPackage = append(forPackage, e)
		default:
			forVersion = append(forVersion, e)
		}
	}
	for _, entries := range [...][]*manifest.Entry{forVersion, forPackage} {
		if entries != nil {
			return entries
		}
	}
	return general
}

// describe says what uv locks in place of a dependency of owner, or returns "".
func (r replacements) describe(owner *config, d *project.Dependency) string {
	if !d.Group.Installs() || d.Group.Kind == project.Build {
		return ""
	}
	if r.exclusionOf(owner, d.Package) != nil {
		return "excluded"
	}
	var texts []string
	for _, e := range r.overridesOf(owner, d.Group, d.Package) {
		texts = append(texts, redact.Text(tomltree.Of(e).Text))
	}
	if texts == nil {
		return ""
	}
	return "overridden by " + phrase.List(texts, "and")
}
