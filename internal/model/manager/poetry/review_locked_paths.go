package poetry

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// reviewLockedPaths compares the packages behind paths with their copies in the lock file. Its hash omits them.
func reviewLockedPaths(r *review) {
	for _, locked := range r.Lock.All {
		source := locked.Source()
		if source.Kind != lockfile.Directory {
			continue
		}
		pkg := r.ProjectIn(lockedPath(r, source))
		if pkg == nil || pkg.Package() != locked.Name || !showsAllRequirements(pkg) {
			continue
		}
		d := &drift{review: r, pkg: pkg}
		for _, n := range r.LockGraph().Nodes(locked) {
			d.compare(n)
		}
		if d.changes != nil {
			r.object(d.objection(locked))
		}
	}
}

// lockedPath returns where a local source of the lock file is.
func lockedPath(r *review, source lockfile.Source) string {
	path := filepath.FromSlash(source.Location)
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(r.Path), path)
}

// showsAllRequirements reports whether a manifest is sure to be what Poetry read about a package.
func showsAllRequirements(pkg *project.Project) bool {
	isInvalid := func(e *manifest.Entry) bool { return project.GroupOf(e.List).IsPublished() && !pkg.IsValid(e) }
	if slices.ContainsFunc(slices.Collect(pkg.Entries()), isInvalid) {
		return false
	}
	isDynamic := pkg.IsDynamic("dependencies") || pkg.IsDynamic("optional-dependencies")
	_, isPoetrys := pkg.Manager.(Manager)
	return isPoetrys || !isDynamic && pkg.Document.Root.Get("tool", "poetry") == nil
}

// drift is how the requirements of a package behind a path have changed since it was locked.
type drift struct {
	*review
	pkg     *project.Project
	changes []string
	remarks []project.Remark
	// harms means that an install from the lock file may lack something that the package needs.
	harms bool
}

func (d *drift) compare(n *lockgraph.Node) {
	needed := d.LockGraph().Surely(n.Package).And(n.When)
	extras := withOwnExtras(d.pkg, n.Selected)
	lockedByName := map[string][]*lockgraph.Link{}
	for _, l := range n.Links {
		lockedByName[l.Package] = append(lockedByName[l.Package], l)
	}
	timesRequired := map[string]int{}
	for _, l := range publishedLinksOf(d.pkg) {
		timesRequired[l.Package]++
	}
	for _, l := range publishedLinksOf(d.pkg) {
		when := l.When.WithExtras(extras...).And(needed)
		isOwn := l.Package == n.Name || l.Package == d.Package()
		if _, applies := d.Realistic(when).Witness(); applies && !isOwn && !slices.Contains(d.Lock.Omitted, l.Package) {
			d.compareRequirement(l.Dependency, when, lockedByName[l.Package], timesRequired[l.Package] == 1)
		}
	}
	for _, l := range n.Links {
		if timesRequired[l.Package] == 0 {
			d.note(nil, "no longer needs "+l.Package)
		}
	}
}

// compareRequirement takes the links that the lock file has in place of a requirement that applies in when.
func (d *drift) compareRequirement(now *project.Dependency, when marker.Marker, links []*lockgraph.Link, isOnly bool) {
	var recorded marker.Marker
	var extras []string
	for _, l := range links {
		recorded = recorded.Or(l.When)
		extras = append(extras, l.Extras...)
	}
	isNewExtra := func(extra string) bool { return !slices.Contains(extras, extra) }
	isAllowed := func(p *lockfile.Package) bool { return p.Version.IsZero() || now.Versions.Allows(p.Version) }
	locked := d.Lock.Packages(now.Package)
	_, isWider := d.Realistic(when.Without(recorded)).Witness()
	hasConstraint := now.Entry.Version != nil && !now.Origin.IsDirect()
	switch {
	case links == nil:
		d.harm(now, "now needs "+now.Package)
	case isWider:
		d.harm(now, fmt.Sprintf("now needs %s on %s too", now.Package, d.Describe(when.Without(recorded))))
	case isOnly && d.hasMoved(now, links[0]):
		d.harm(now, fmt.Sprintf("now takes %s from %s", now.Package, cmp.Or(now.Origin.String(), "an index")))
	case slices.ContainsFunc(now.Extras, isNewExtra):
		d.harm(now, fmt.Sprintf("now needs %s[%s]", now.Package, strings.Join(now.Extras, ",")))
	case hasConstraint && locked != nil && !slices.ContainsFunc(locked, isAllowed):
		d.harm(now, fmt.Sprintf("now needs %s %s, but %s is locked",
			now.Package, now.Entry.Version.Value, locked[0].Version))
	case hasConstraint && isOnly && links[0].Location == "" && links[0].Versions != now.Versions:
		d.note(now, fmt.Sprintf("now needs %s %s instead of %s",
			now.Package, now.Entry.Version.Value, links[0].Constraint))
	}
}

// hasMoved reports whether a requirement has gained, lost or changed a path, a repository or a URL.
func (d *drift) hasMoved(now *project.Dependency, locked *lockgraph.Link) bool {
	switch now.Origin.Kind {
	case project.Path:
		return locked.Location == "" || strings.HasPrefix(locked.Location, "http") || d.isOtherFolder(now, locked)
	case project.Git, project.URL:
		was := now.Origin
		was.Location, _, _ = strings.Cut(locked.Location, "#")
		was.Location = strings.Replace(was.Location, "file://None/", "file:///", 1) // as Poetry spells a missing host
		// Poetry 1.1 fills in this branch.
		if isDefault := now.Origin.Reference == "" && locked.Reference == "master"; !isDefault {
			was.Reference = locked.Reference
		}
		return !was.Same(now.Origin)
	}
	// The origin of a standard entry may be in one that enriches it.
	isEnriched := func(other *project.Dependency) bool { return other.Enriches == now.Entry }
	return locked.Location != "" && !slices.ContainsFunc(d.pkg.Dependencies, isEnriched)
}

// isOtherFolder asks the file system, because Poetry records paths with their symbolic links resolved.
func (d *drift) isOtherFolder(now *project.Dependency, locked *lockgraph.Link) bool {
	if locked.To == nil || locked.To.Source().Kind != lockfile.Directory {
		return false
	}
	was, oldErr := d.Files().Stat(lockedPath(d.review, locked.To.Source()))
	is, newErr := d.Files().Stat(filepath.FromSlash(now.Origin.Location))
	return newErr == nil && (fsys.Absent(oldErr) || oldErr == nil && !fsys.Same(was, is))
}

func (d *drift) harm(now *project.Dependency, change string) {
	d.harms = true
	d.note(now, change)
}

// note takes nil for a requirement that is gone.
func (d *drift) note(now *project.Dependency, change string) {
	const maxChanges, maxRemarks = 20, 5
	if len(d.changes) == maxChanges || slices.Contains(d.changes, change) {
		return
	}
	d.changes = append(d.changes, change)
	if now != nil && len(d.remarks) < maxRemarks {
		remark := project.Remark{In: d.pkg.Manifest, At: project.SpanOf(now.Entry), Message: change}
		d.remarks = append(d.remarks, remark)
	}
}

func (d *drift) objection(locked *lockfile.Package) project.Objection {
	chain := d.LockGraph().ChainTo(locked, marker.Always())
	objection := d.ObjectionAt(chain)
	objection.Message = fmt.Sprintf("%s has changed since poetry.lock was made, which Poetry does not notice: it %s%s",
		locked.Name, phrase.List(d.changes, "and"), chain.Aside())
	objection.Help = "run " + relockCommand(d.review)
	objection.Related = d.remarks
	if !d.harms {
		objection.Weight = project.Harmless
	}
	return objection
}
