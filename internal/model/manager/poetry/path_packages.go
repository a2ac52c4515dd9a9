package poetry

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// link is a dependency together with what its path points to.
type link struct {
	*project.Dependency
	target project.Target
	// pkg is the target's project if that is the package which the entry names, or else nil.
	pkg *project.Project
}

// linksOf follows the paths of an owner's dependencies, and makes them absolute so that those of
// different manifests can be compared. One on a local package allows only the version that is there.
func linksOf(owner *project.Project, dependencies []*project.Dependency) []link {
	links := make([]link, len(dependencies))
	for i, d := range dependencies {
		links[i].Dependency = d
		if d.Origin.Kind != project.Path || d.Group.Kind == project.Build {
			continue
		}
		links[i].Dependency = new(*d)
		links[i].Origin = absolute(d.Origin, filepath.Dir(owner.Path))
		links[i].target = owner.Target(d.Entry)
		if found := links[i].target.Project; found != nil && found.Package() == d.Package {
			links[i].pkg = found
			links[i].Versions = ownVersion(found)
		}
	}
	return links
}

func absolute(origin project.Origin, dir string) project.Origin {
	path := filepath.Join(filepath.FromSlash(origin.Location), origin.Subdirectory)
	if !filepath.IsAbs(path) {
		path = fsys.Absolute(filepath.Join(dir, path))
	}
	return project.Origin{Kind: project.Path, Location: filepath.ToSlash(path), Written: origin.Written}
}

// publishedLinks are worked out once for a package, however many projects depend on it.
type publishedLinks []link

func publishedLinksOf(p *project.Project) publishedLinks {
	return project.Derived(p, func(p *project.Project) publishedLinks { return linksOf(p, publishedDependencies(p)) })
}

// outwardLinks are the published links of a package on other packages.
type outwardLinks struct {
	all []link
	// doubtful are those that may keep a project from locking, even if nothing conflicts with them.
	doubtful []link
}

func outwardLinksOf(p *project.Project) *outwardLinks {
	return project.Derived(p, func(p *project.Project) *outwardLinks {
		links := &outwardLinks{}
		for _, l := range publishedLinksOf(p) {
			if l.Package == p.Package() {
				continue
			}
			links.all = append(links.all, l)
			if l.isDoubtfulIn(p) {
				links.doubtful = append(links.doubtful, l)
			}
		}
		return links
	})
}

// isDoubtfulIn reports whether a link of owner names a source, or has
// a path to anything but a readable package of that name for all of owner's Pythons.
func (l link) isDoubtfulIn(owner *project.Project) bool {
	if l.pkg == nil {
		return l.Origin.Kind == project.NamedIndex || l.Origin.Kind == project.Path
	}
	return len(l.pkg.Manifest.Problems) > 0 || !owner.Pythons.SubsetOf(l.pkg.Pythons)
}

// visit is a package behind a path, with the extras that one requirement asks of it.
type visit struct {
	pkg    *project.Project
	links  *outwardLinks
	extras []string
	// when is where the requirement applies.
	when marker.Marker
	// entrance is the requirement of the project itself that leads to the package.
	entrance *link
}

// requires yields what the package requires with these extras, and where, apart from where the package is needed.
func (v visit) requires(yield func(link, marker.Marker) bool) {
	v.eachThatApplies(v.links.all, yield)
}

// doubtful is [visit.requires] for the links that need a closer look.
func (v visit) doubtful(yield func(link, marker.Marker) bool) {
	v.eachThatApplies(v.links.doubtful, yield)
}

func (v visit) eachThatApplies(links []link, yield func(link, marker.Marker) bool) {
	for _, l := range links {
		if when := l.When.WithExtras(v.extras...); !when.IsEmpty() && !yield(l, when) {
			return
		}
	}
}

// seenFromProject returns one of the package's requirements as a dependency of the project that is being checked.
func (v visit) seenFromProject(l link, when marker.Marker) *project.Dependency {
	d := &project.Dependency{
		Requirement: l.Requirement,
		Entry:       l.Entry,
		Group:       v.entrance.Group,
		Via:         v.entrance.Entry,
		From:        v.pkg.Manifest,
	}
	d.When = when
	return d
}

// maxVisits bounds the walk, which extras and markers could make grow exponentially.
const maxVisits = 20_000

// visitsFrom follows the paths of a project breadth first, within the environments of scope.
func visitsFrom(root *project.Project, direct []link, scope marker.Marker) []visit {
	type key struct {
		pkg    *project.Project
		extras string
	}
	var visits []visit
	// There is one project for each directory, which ends a cycle however its paths are spelled.
	followed := map[key]marker.Marker{}
	follow := func(l link, when marker.Marker, entrance *link) {
		if l.pkg == nil || l.Package == root.Package() || len(visits) == maxVisits {
			return
		}
		k := key{pkg: l.pkg, extras: extrasKey(l.Dependency)}
		known := followed[k]
		if known.IsAlways() || when.And(scope).SubsetOf(known) || when.TooComplex() {
			return
		}
		followed[k] = known.Or(when)
		visits = append(visits, visit{
			pkg: l.pkg, links: outwardLinksOf(l.pkg), extras: withOwnExtras(l.pkg, l.Extras),
			when: when, entrance: entrance,
		})
	}
	for i, l := range direct {
		follow(l, l.When, &direct[i])
	}
	for i := 0; i < len(visits); i++ { //nolint:intrange // the loop adds visits
		v := visits[i]
		for l, when := range v.requires {
			if l.pkg != nil {
				follow(l, v.when.And(when), v.entrance)
			}
		}
	}
	return visits
}

// withOwnExtras adds the extras that the selected ones bring in by requiring the package itself.
func withOwnExtras(p *project.Project, selected []string) []string {
	all := slices.Clone(selected)
	for i := 0; i < len(all); i++ {
		for _, l := range publishedLinksOf(p) {
			if l.Package != p.Package() || l.Group != (project.Group{Kind: project.Extra, Name: all[i]}) {
				continue
			}
			isKnown := func(extra string) bool { return slices.Contains(all, extra) }
			all = append(all, slices.DeleteFunc(slices.Clone(l.Extras), isKnown)...)
		}
	}
	return all
}

// directories gives one spelling to the paths that lead to the same place, as through a symbolic link.
type directories struct {
	files fsys.Source
	known []directory
}

type directory struct {
	path string
	info fs.FileInfo
}

// canonical takes the origin of a path dependency.
func (ds *directories) canonical(origin project.Origin) project.Origin {
	info, err := ds.files.Stat(filepath.FromSlash(origin.Location))
	if err != nil {
		return project.Origin{} // nothing is claimed about it
	}
	if i := slices.IndexFunc(ds.known, func(d directory) bool { return fsys.Same(d.info, info) }); i >= 0 {
		origin.Location = ds.known[i].path
	} else {
		ds.known = append(ds.known, directory{path: origin.Location, info: info})
	}
	return origin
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
