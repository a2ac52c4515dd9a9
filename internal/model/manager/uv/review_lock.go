package uv

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// reviewLock tells the root of every change, and a member of its own.
func reviewLock(p *project.Project, l *local) []project.Objection {
	format := lockFormatOf(p)
	if p.LockError != nil && l.isRoot() {
		return []project.Objection{{
			At:      p.FirstTable(),
			Message: fmt.Sprintf("uv cannot read %s: %v", format.FileName(), p.LockError),
			Help:    fmt.Sprintf("restore the file from version control, or delete it, and run %q", format.Command()),
		}}
	}
	var own, others []change
	for _, c := range l.workspace.lockChanges() {
		if c.owner == l {
			own = append(own, c)
		} else if l.isRoot() {
			others = append(others, c)
		}
	}
	changes := slices.Concat(own, others)
	if len(changes) == 0 {
		return nil
	}
	objection := project.Objection{
		Message: fmt.Sprintf("%s is out of date, so %q fails: %s", format.FileName(), lockedCommand(p),
			summarize(l, changes)),
		Help: fmt.Sprintf("run %q", format.Command()),
	}
	if !l.isRoot() {
		objection.EchoOf = l.workspace.root.Path
	}
	const maxRemarks = 5
	for _, c := range changes {
		switch {
		case c.at == manifest.Span{}:
			continue
		case c.owner == l && objection.At == manifest.Span{}:
			objection.At = c.at
		case len(objection.Related) == maxRemarks:
			continue
		case c.owner == l:
			objection.Related = append(objection.Related, remark(c.at, c.text)...)
		default:
			objection.Related = append(objection.Related, remarkIn(c.owner.config, c.at, c.text)...)
		}
	}
	objection.At = cmp.Or(objection.At, p.FirstTable())
	return []project.Objection{objection}
}

func summarize(l *local, changes []change) string {
	const maxNamed = 3
	var texts []string
	for _, c := range changes {
		text := c.text
		if c.owner != l {
			text = "in " + c.owner.Name.Value + ", " + text
		}
		if !slices.Contains(texts[:min(len(texts), maxNamed)], text) { // a group repeats what it includes
			texts = append(texts, text)
		}
	}
	if len(texts) > maxNamed {
		texts = append(texts[:maxNamed], "and "+phrase.Count(len(texts)-maxNamed, "more change"))
	}
	return strings.Join(texts, "; ")
}

// reviewLeftovers objects to the lock files next to a manifest that nothing keeps up to date.
func reviewLeftovers(l *local) []project.Objection {
	var objections []project.Objection
	leftover := func(name, reason string) {
		if l.Exists(l.Beside(name)) {
			objections = append(objections, standard.Leftover(l.Project, name, reason))
		}
	}
	if !l.isRoot() {
		leftover(LockFileName, "uv uses only the lock file in the root of the workspace")
	}
	leftover("poetry.lock", "uv manages this project now")
	// PDM also builds packages, and its table may be only for that.
	if firstKey(l.Document.Root.Get("tool", "pdm"), "dev-dependencies", "resolution", "source", "scripts") == nil {
		leftover("pdm.lock", "uv manages this project now")
	}
	return objections
}

// reviewLockedVersions checks the versions in a lock file whose requirements are up to date.
func reviewLockedVersions(l *local) []project.Objection {
	w := l.workspace
	lock := w.lock()
	if lock == nil || w.lockChanges() != nil || l.isDynamic() {
		return nil
	}
	var objections []project.Objection
	reported := map[*manifest.Entry]bool{}
	for _, n := range w.graph().byEntrance[l] {
		versions, isMet := lock.versionsOf(n.Package, n.Versions)
		if isMet || n.owner != l || n.list.parent != nil || n.isUnknown || n.Versions.IsEmpty() || reported[n.Entry] {
			continue
		}
		reported[n.Entry] = true
		reason, weight := "it is not in the lock file", project.Usual
		if versions != nil {
			reason = "the lock file has " + phrase.List(versions, "and")
			weight = project.Fatal // "uv sync --locked" checks the versions that are there
		}
		objections = append(objections, project.Objection{
			At: n.Entry.Span, Dependency: n.Entry.Name.Value, Weight: weight,
			Message: fmt.Sprintf("uv.lock records this entry, but does not satisfy %s: %s", n.Entry.Name.Value, reason),
			Help: fmt.Sprintf(`a merge may have damaged the lock file; run "%s --upgrade-package %s"`,
				lockFormatOf(l.Project).Command(), n.Package),
		})
	}
	return objections
}

// versionsOf returns the locked versions of a package, and whether one of them may be among the wanted ones.
func (c *lockContent) versionsOf(name string, wanted constraints.Set) (versions []string, isMet bool) {
	for _, table := range c.byName[name] {
		version, err := constraints.ParseVersion(table.Get("version").String(), constraints.PEP440)
		if err != nil || wanted.Allows(version) {
			return nil, true
		}
		versions = append(versions, version.String())
	}
	return versions, false
}
