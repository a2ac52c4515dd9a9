package uv

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// reviewLock tells the root of every change, and a member of its own.
func reviewLock(p *project.Project, l *local) []project.Objection {
	format := lockFormatOf(p)
	if p.LockError != nil && l.isRoot() {
		return []project.Objection{standard.UnreadableLock(p, format)}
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
