package uv

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// reviewLockedPackages tells the root of every break, and a member of those that its own entries lead to.
func reviewLockedPackages(p *project.Project, l *local) []project.Objection {
	graph := l.workspace.lockGraph()
	if graph == nil {
		return nil
	}
	var objections []project.Objection
	isBroken := map[string]bool{}
	format := lockFormatOf(p)
	for _, b := range graph.Breaks() {
		isBroken[b.Package] = true
		if !l.isRoot() && !p.Owns(b.Chain.Start()) {
			continue
		}
		objection := standard.BrokenLock(p, b)
		// uv checks the versions in the names of wheels, but not in that of a source archive.
		if b.Kind == lockgraph.ForeignFiles && !strings.HasSuffix(b.File.Name, ".whl") {
			objection.Help = upgradeHelp(p, b.Package)
		} else {
			objection.Weight = project.Fatal
			objection.Message += ", so uv cannot read the file"
			objection.Help = fmt.Sprintf("a merge may have damaged it; restore it from version control, "+
				"or delete it, and run %q", format.Command())
		}
		objections = append(objections, objection)
	}
	return append(objections, reviewLockedVersions(l, isBroken)...)
}

func upgradeHelp(p *project.Project, name string) string {
	const help = `a merge may have damaged the lock file; run "%s --upgrade-package %s"`
	return fmt.Sprintf(help, lockFormatOf(p).Command(), name)
}

// reviewLockedVersions checks the versions in a lock file whose requirements are up to date.
// Only the manifests have constraints for that: those of the members and of the packages behind paths.
func reviewLockedVersions(l *local, isBroken map[string]bool) []project.Objection {
	w := l.workspace
	if w.lockChanges() != nil || l.isDynamic() {
		return nil
	}
	var objections []project.Objection
	reported := map[*manifest.Entry]bool{}
	lockedNeeds := l.lockedNeeds()
	for _, n := range w.graph().byEntrance[l] {
		if n.isUnknown || n.Versions.IsEmpty() || isBroken[n.Package] || reported[n.Entry] {
			continue
		}
		var objection project.Objection
		switch versions, isMet := w.lock().versionsOf(n.Package, n.Versions); {
		case !isMet && isForMember(l, n):
			objection = unmetObjection(l, n, versions)
		case isMet && lockedNeeds.lacks(l, n):
			objection = lostNeedObjection(l, n)
		default:
			continue
		}
		if !w.lock().replacesMetadataBefore(n) {
			reported[n.Entry] = true
			objections = append(objections, objection)
		}
	}
	if l.isRoot() {
		objections = append(objections, reviewLockedRules(l, isBroken, reported)...)
	}
	return objections
}

// replacesMetadataBefore reports whether dependency-metadata takes the place of a manifest on the way to a need.
func (c *lockContent) replacesMetadataBefore(n *need) bool {
	for ; n != nil; n = n.list.parent {
		if c.hasOwnMetadata(n.list.owner.Package()) {
			return true
		}
	}
	return false
}

// isForMember is false for a need that another member reports, and for a setting, which the root reports.
func isForMember(l *local, n *need) bool {
	if n.list.parent == nil {
		return n.owner == l
	}
	w := l.workspace
	isBehindPath := n.owner == n.list.owner && w.byDir[n.owner.dir] == nil
	return isBehindPath && w.lock().localNamed(n.owner.Package()) != nil
}

// neededNames are those of a member's own package in the lock file.
type neededNames struct{ inMain, inAnyList map[string]bool }

func (l *local) lockedNeeds() neededNames {
	names := neededNames{inMain: map[string]bool{}, inAnyList: map[string]bool{}}
	if locked := l.workspace.lock().directoryOf(l.Package()); locked != nil {
		for need := range locked.Needs() {
			names.inAnyList[need.Package] = true
			names.inMain[need.Package] = names.inMain[need.Package] || need.List.Kind == lockfile.Main
		}
	}
	return names
}

// lacks reports whether an entry of the member that always applies is missing. Without any names, nothing is claimed.
func (names neededNames) lacks(l *local, n *need) bool {
	isOwn := n.owner == l && n.list.parent == nil && n.Group.Installs() && n.Package != l.Package()
	if !isOwn || !n.When.IsAlways() || len(names.inAnyList) == 0 {
		return false
	}
	if n.list.group.Kind == project.Main && n.Group.Kind == project.Main {
		return !names.inMain[n.Package]
	}
	return !names.inAnyList[n.Package]
}

func lostNeedObjection(l *local, n *need) project.Objection {
	format := lockFormatOf(l.Project)
	return project.Objection{
		At:         n.Entry.Span,
		Dependency: n.Entry.Name.Value,
		Message: fmt.Sprintf("%s records this entry, but not among the dependencies of %s, so uv may not install %s",
			format.FileName(), l.Name.Value, n.Entry.Name.Value),
		Help: upgradeHelp(l.Project, n.Package),
	}
}

func unmetObjection(l *local, n *need, versions []string) project.Objection {
	objection := project.Objection{Help: upgradeHelp(l.Project, n.Package)}
	reason := "it is not in the lock file"
	if versions != nil {
		reason = "the lock file has " + phrase.List(versions, "and")
		objection.Weight = project.Fatal // "uv sync --locked" checks the versions that are there
	}
	entry, subject := n.entrance().Entry, "this entry"
	if n.owner != l {
		subject = "what " + n.owner.Name.Value + " needs"
		objection.Related = remarkIn(n.owner.config, n.Entry.Span, "needs it")
	}
	objection.At = entry.Span
	if n.entrance().owner != l {
		objection.At = l.FirstTable()
	}
	objection.Dependency = entry.Name.Value
	objection.Message = fmt.Sprintf("%s records %s, but does not satisfy %s: %s",
		lockFormatOf(l.Project).FileName(), subject, n.Entry.Name.Value, reason)
	return objection
}

// reviewLockedRules checks the constraints and overrides, which also bind the packages that no manifest names.
func reviewLockedRules(root *local, isBroken map[string]bool, reported map[*manifest.Entry]bool) []project.Objection {
	var objections []project.Objection
	own := root.lowered().own
	for _, r := range slices.Concat(own[manifest.UVOverrides], own[manifest.UVConstraints]) {
		versions, isMet := root.workspace.lock().versionsOf(r.Package, r.Versions)
		if isMet || versions == nil || r.Versions.IsEmpty() || isBroken[r.Package] || reported[r.Entry] {
			continue
		}
		if r.When.IsAlways() && !r.Origin.IsSet() && isOnlyRule(root, r) {
			reported[r.Entry] = true
			n := &need{requirement: r, owner: root, list: &solvedList{}}
			objections = append(objections, unmetObjection(root, n, versions))
		}
	}
	return objections
}

// isOnlyRule is false for an override that is, or may give way to, one for the needs of a single package.
func isOnlyRule(root *local, r requirement) bool {
	isScoped := func(e *manifest.Entry) bool { return parentOf(e).pkg != "" }
	overrides := newReplacements(root.config).overrides[r.Package]
	return r.Group.Kind != project.Overrides || !slices.ContainsFunc(overrides, isScoped)
}

// versionsOf returns the locked versions of a package, and whether one of them may be among the wanted ones.
func (c *lockContent) versionsOf(name string, wanted constraints.Set) (versions []string, isMet bool) {
	for _, locked := range c.Packages(name) {
		if locked.Version.IsZero() || wanted.Allows(locked.Version) {
			return nil, true
		}
		versions = append(versions, locked.Version.String())
	}
	return versions, false
}
