package changes

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/app/demand"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// side is one package of one group in one version of the manifest.
type side struct {
	demand.Package
	// invalid are the entries that do not count, because they cannot be read or allow no version.
	invalid []*manifest.Entry
}

func (s side) exists() bool { return s.Entries != nil || s.invalid != nil }

// packagePair is one package of one group in both versions.
type packagePair struct{ before, after side }

// latest returns the newer side that has the package.
func (p packagePair) latest() side {
	if p.after.exists() {
		return p.after
	}
	return p.before
}

// compare returns the changes to the package within scope. after is the project of the newer side.
func (p packagePair) compare(after *project.Project, scope marker.Marker) []Change {
	if !p.after.exists() && hasListOfWrongType(after, p.before.entries()[0]) {
		return []Change{{Kind: Invalid, From: quote(p.before.entries()), Where: seeLint}}
	}
	if c, ok := compareInvalid(p.before, p.after); ok {
		return []Change{c}
	}
	return comparePackage(p.before.Package, p.after.Package, scope)
}

// pairPackages matches the packages of both versions, and sorts them by name.
func pairPackages(before, after *project.Project) []*packagePair {
	type key struct {
		group project.Group
		name  string
	}
	var pairs []*packagePair
	byKey := map[key]*packagePair{}
	pairOf := func(pkg demand.Package) *packagePair {
		k := key{group: pkg.Group, name: pkg.Normalized}
		if byKey[k] == nil {
			byKey[k] = &packagePair{}
			pairs = append(pairs, byKey[k])
		}
		return byKey[k]
	}
	fill(before, func(pkg demand.Package) *side { return &pairOf(pkg).before })
	fill(after, func(pkg demand.Package) *side { return &pairOf(pkg).after })
	slices.SortStableFunc(pairs, func(a, b *packagePair) int {
		return cmp.Compare(a.latest().Normalized, b.latest().Normalized)
	})
	return pairs
}

// fill adds each entry of a project to the side of its package.
func fill(p *project.Project, sideOf func(demand.Package) *side) {
	for e := range p.Entries() {
		if p.IsValid(e) {
			continue
		}
		pkg := demand.Package{Name: e.Name.Value, Normalized: e.Package, Group: project.GroupOf(e.List)}
		if e.Package == "" { // not even the name can be read
			pkg.Name = quote([]*manifest.Entry{e})
			pkg.Normalized = pkg.Name
		}
		s := sideOf(pkg)
		s.Package = pkg
		s.invalid = append(s.invalid, e)
	}
	urls := map[string]string{}
	for _, source := range p.Sources {
		urls[strings.ToLower(source.Name.Value)] = source.URL.Value
	}
	for _, pkg := range demand.Packages(p) {
		pkg.Entries = withSourceURLs(pkg.Entries, urls)
		sideOf(pkg).Package = pkg
	}
}

// withSourceURLs adds the URL to each origin that only names a source, because the name can stay when the URL changes.
// urls is by the name in lower case.
func withSourceURLs(dependencies []*project.Dependency, urls map[string]string) []*project.Dependency {
	located := slices.Clone(dependencies)
	for i, d := range dependencies {
		if d.Origin.Kind == project.NamedIndex && d.Origin.Location == "" {
			located[i] = new(*d)
			located[i].Origin.Location = urls[strings.ToLower(d.Origin.Index)]
		}
	}
	return located
}
