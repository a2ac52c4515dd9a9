package uv

import (
	"cmp"
	"fmt"
	"iter"
	"path/filepath"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Review returns what uv rejects or ignores in one part of a project.
func (m Manager) Review(p *project.Project, topic project.Topic) []project.Objection {
	if p.Document.Root == nil {
		return nil
	}
	l := localOf(p)
	found := project.Derived(p, func(*project.Project) faults { return l.allFaults() })
	objections := found.on(topic)
	switch topic {
	case project.TablePlacement:
		objections = append(objections, m.Manager.Review(p, topic)...)
	case project.LockFreshness:
		objections = append(reviewLeftovers(l), reviewLock(p, l)...)
	case project.LockedPackages:
		objections = reviewLockedPackages(p, l)
	}
	return objections
}

// allFaults returns the faults that have their places in this manifest, apart from those of the lock file.
func (l *local) allFaults() faults {
	found := slices.Clone(l.ownFaults())
	reviewSettings(l, &found)
	reviewUnused(l, &found)
	reviewDisplaced(l, &found)
	reviewIndexless(l, &found)
	reviewTargets(l, &found)
	if l.isRoot() {
		found = append(found, l.workspace.faults...)
		reviewEnvironments(l, &found)
		reviewScopedOverrides(l, &found)
		reviewMembers(l, &found)
		if l.workspace.graph().isCutShort {
			found.add(project.AnalysisLimits, project.Objection{
				At: l.FirstTable(),
				Message: fmt.Sprintf("the project was not fully checked: it adds up to more than %d requirements",
					maxNeeds),
				Help: "use fewer extras that require each other",
			})
		}
	}
	return found
}

// findOwnFaults returns what makes uv stop when it reads this manifest, even as another project's dependency.
func (l *local) findOwnFaults() faults {
	found := slices.Clone(l.faults)
	for e := range l.entries() {
		if e.Location == nil || e.Invalid || e.List.Table == manifest.BuildRequires {
			continue
		}
		if objection, isFault := checkDirectReference(l.Project, e); isFault {
			found.add(project.DirectReferences, objection)
		}
	}
	reviewSourceScopes(l, &found)
	reviewSourceUses(l, &found)
	return found
}

func (l *local) findWhyUnreadable() *project.Objection {
	for _, problem := range slices.Concat(l.Manifest.Problems, l.UV.Problems) {
		node := tomltree.Of(problem.At)
		isRead := node != nil && !node.IsUnder("build-system") && !node.IsUnder("tool", "poetry")
		if isRead && problem.Kind != manifest.OverLimit && !(Manager{}).Tolerates(problem) {
			return &project.Objection{At: problem.At.Span, Message: problem.Message}
		}
	}
	if include := l.brokenInclude(); include.IsSet() {
		message := fmt.Sprintf("the group %s cannot be included", redact.Quote(include.Value))
		return &project.Objection{At: include.Span, Message: message}
	}
	return l.ownFaults().firstFatal()
}

// reviewMembers tells the root of each member that keeps the workspace from being locked.
func reviewMembers(root *local, found *faults) {
	for _, member := range root.workspace.locals[1:] {
		cause := member.whyUnreadable()
		if cause == nil {
			var more faults
			reviewIndexless(member, &more)
			reviewTargets(member, &more)
			cause = cmp.Or(more.firstFatal(), member.unsatisfiable())
		}
		if cause == nil {
			continue
		}
		found.add(project.WorkspaceLayout, project.Objection{
			At: member.pattern.Span, Weight: project.Fatal, EchoOf: member.echoPath(),
			Message: fmt.Sprintf("uv cannot lock the workspace, because the member %s has an error", member.Name.Value),
			Help:    "correct it in " + filepath.ToSlash(member.Path),
			Related: remarkIn(member.config, cause.At, cause.Message),
		})
	}
}

// echoPath returns the path of a member's manifest if linting that shows what the workspace does, or else "".
func (l *local) echoPath() string {
	if l.isDetached && localOf(l.Project).whyUnreadable() == nil {
		return ""
	}
	return l.Path
}

// unsatisfiable returns the first entry in the solve that matches no version, or nil.
func (l *local) unsatisfiable() *project.Objection {
	for e := range l.entries() {
		isEmpty := e.Version != nil && e.Version.Parsed.Set().IsEmpty()
		if isEmpty && l.workspace.graph().heeded[place{dir: l.dir, offset: e.Span.Start}] {
			return unsatisfiableEntry(e)
		}
	}
	return nil
}

func unsatisfiableEntry(e *manifest.Entry) *project.Objection {
	message := fmt.Sprintf("no version of %s matches %s", e.Name.Value, redact.Quote(e.Version.Value))
	return &project.Objection{At: e.Span, Message: message}
}

// requirements yields what uv lowers when it reads the manifest. The lists of [tool.uv] count only in the root.
func (l *local) requirements() iter.Seq2[project.Group, requirement] {
	return func(yield func(project.Group, requirement) bool) {
		all := l.lowered()
		for _, group := range all.groups {
			for _, r := range all.byGroup[group] {
				if !yield(group, r) {
					return
				}
			}
		}
		if !l.isRoot() {
			return
		}
		tables := [...]manifest.Table{manifest.UVConstraints, manifest.UVOverrides, manifest.UVBuildConstraints}
		for _, table := range tables {
			for _, r := range all.own[table] {
				if !yield(r.Group, r) {
					return
				}
			}
		}
	}
}

// placeOf returns where a finding about the origin of one of the manifest's requirements goes.
func (l *local) placeOf(r requirement) (at manifest.Span, related []project.Remark) {
	switch {
	case r.source == nil:
		return r.Entry.Span, nil
	case r.source.owner == l.config:
		return spanOf(r.source.value), nil
	}
	return r.Entry.Span, remarkIn(r.source.owner, spanOf(r.source.table), "the source that it inherits")
}

// rejectOrigin adds a fault about the origin of a requirement, unless its place already has one.
func (l *local) rejectOrigin(found *faults, topic project.Topic, r requirement, objection project.Objection) {
	at, inherited := l.placeOf(r)
	isKnown := func(f fault) bool { return f.At == at && (f.Weight == project.Fatal || f.topic == topic) }
	const lookBack = 200 // one source can serve very many entries, but they are near each other
	if slices.ContainsFunc((*found)[max(len(*found)-lookBack, 0):], isKnown) {
		return
	}
	objection.At = at
	objection.Dependency = r.Entry.Name.Value
	objection.Weight = cmp.Or(objection.Weight, project.Fatal)
	objection.Related = append(inherited, objection.Related...)
	found.add(topic, objection)
}
