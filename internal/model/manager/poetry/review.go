package poetry

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Review returns what Poetry rejects or silently misreads in one part of a project.
func (m Manager) Review(p *project.Project, topic project.Topic) []project.Objection {
	r := &review{Project: p, edit: edit.For(p), byPoetry1: m.Excuses(p, nil)}
	switch topic {
	case project.SourceSettings:
		reviewSources(r)
	case project.ExtraMembers:
		reviewExtraMembers(r)
	case project.OptionalFlags:
		reviewOptionalFlags(r)
	case project.IgnoredEntries:
		reviewIgnoredEntries(r)
	case project.PythonRanges:
		reviewPythonKey(r)
		reviewPythonsBehindPaths(r)
		reviewPinnedPythons(r)
	case project.MissingPythons:
		reviewMissingPythons(r)
	case project.LocalPaths:
		reviewPathsBehindPaths(r)
		reviewUnreadablePackages(r)
	case project.SelfReferences:
		reviewOwnVersion(r)
	case project.UnusedSources:
		reviewUnusedSources(r)
	case project.TablePlacement:
		reviewTables(r)
	case project.GitReferences:
		reviewGitReferences(r)
	case project.Deprecations:
		reviewDeprecations(r)
	case project.WheelMetadata:
		reviewWheelMetadata(r)
	case project.LockFreshness:
		reviewLockFreshness(r)
	case project.LockedPackages:
		reviewLockedPackages(r)
	}
	return r.objections
}

// review collects the objections on one topic.
type review struct {
	*project.Project
	edit edit.Editor
	// byPoetry1 means that Poetry 1 manages the project, so what only Poetry 2 rejects is mild.
	byPoetry1  bool
	objections []project.Objection
}

func (r *review) object(objection project.Objection) { r.objections = append(r.objections, objection) }

// rejectedByPoetry2 is the weight of something that only Poetry 2 rejects.
func (r *review) rejectedByPoetry2() project.Weight {
	if r.byPoetry1 {
		return project.Mild
	}
	return project.Usual
}

func remark(at manifest.Span, message string) []project.Remark {
	return []project.Remark{{At: at, Message: message}}
}

// reviewIgnoredEntries objects to what Poetry's tables say in vain, because a standard list defines the group.
func reviewIgnoredEntries(r *review) {
	for i, e := range r.Ignored {
		sharesKeyWithPrevious := i > 0 && r.Ignored[i-1].Name.Span == e.Name.Span
		if e.Invalid || sharesKeyWithPrevious {
			continue
		}
		list := "[project]"
		if group := project.GroupOf(e.List); group.Kind == project.Development {
			list = group.Name + " in [dependency-groups]"
		}
		help := fmt.Sprintf("add it to %s, or remove it here", list)
		if project.OriginOf(e).IsSet() {
			help = fmt.Sprintf("add the bare name %q to %s, and keep this entry to say where it comes from",
				e.Name.Value, list)
		}
		r.object(project.Objection{
			At:         e.Name.Span,
			Dependency: e.Name.Value,
			Message: fmt.Sprintf(
				"Poetry 2 does not install %s, because %s defines the dependencies and does not list it",
				e.Name.Value,
				list,
			),
			Help: help,
		})
	}
	reviewGroupPythons(r)
	if r.PoetryExtras != nil && extraLists(r.Project) == nil {
		r.object(project.Objection{
			At:      r.Document.Root.Get("tool", "poetry", "extras").Place(),
			Message: "Poetry 2 ignores [tool.poetry.extras], because [project] lists requirements",
			Help:    "move the extras to [project.optional-dependencies]",
		})
	}
}

// reviewGroupPythons objects to a python key outside the main dependencies.
func reviewGroupPythons(r *review) {
	for _, list := range r.Lists {
		if !project.IsPoetryTable(list.Table) || project.GroupOf(list).Kind != project.Development {
			continue
		}
		table := tomltree.Of(list.Key)
		if list.Table == manifest.PoetryGroup {
			table = table.Get("dependencies")
		}
		key := table.Get("python")
		if key == nil {
			continue
		}
		objection := project.Objection{
			At: key.Place(),
			Message: fmt.Sprintf("Poetry ignores python in %s, and solves it for all of the project's Pythons",
				project.GroupOf(list)),
			Help: "remove it, and set python on each entry that needs a newer Python",
		}
		c, err := constraints.Parse(key.String(), constraints.Poetry)
		if err == nil && r.PythonsDeclared && r.Pythons.And(pyrange.Real()).SubsetOf(marker.ForPythons(c.Set())) {
			objection.Weight = project.Harmless
			objection.Help = "remove it"
		}
		r.object(objection)
	}
}

// reviewMissingPythons objects if Poetry must solve published packages for its default range.
func reviewMissingPythons(r *review) {
	root := r.Document.Root
	written := cmp.Or(root.Get("tool", "poetry", "dependencies", "python"), root.Get("project", "requires-python"))
	// Any other value that declares nothing has a finding of its own.
	isAny := r.PythonRange() != nil && r.PythonRange().Parsed.Set().IsAny()
	isFromIndex := func(d *project.Dependency) bool { return d.Group.Kind != project.Build && !d.Origin.IsDirect() }
	if r.PythonsDeclared || written != nil && !isAny {
		return
	}
	s := solveOf(r.Project)
	isUnfit := func(v visit) bool { return isPossible(v.when.And(s.scope).Without(v.pkg.Pythons)) }
	unfit := slices.IndexFunc(s.visits, isUnfit)
	if unfit < 0 && !slices.ContainsFunc(r.Dependencies, isFromIndex) {
		return
	}
	objection := project.Objection{
		At:      r.FirstTable(),
		Message: "the project has no Python range, so Poetry can lock only releases that support Python 2.7 and 3.4",
		Help:    `add the supported versions, such as python = "^3.10" in [tool.poetry.dependencies]`,
	}
	switch {
	case written != nil:
		objection.At = written.Span
		objection.Help = `replace it with the supported versions, such as ">=3.10,<4"`
	case root.Get("project") != nil:
		objection.Help = `add the supported versions, such as requires-python = ">=3.10" in [project]`
	}
	if r.LockIsFresh() {
		objection.Weight = project.Harmless
	} else if unfit >= 0 {
		local := s.visits[unfit].pkg
		objection.Weight = project.Fatal
		objection.Message += fmt.Sprintf(", and %s does not", local.Name.Value)
		objection.Related = []project.Remark{{In: local.Manifest, At: local.PythonRange().Span, Message: "its range"}}
	}
	// A misplaced key may be only a warning, which must not hide an error.
	if objection.Weight != project.Fatal && unreadOf(r.Project).hasPythonRange {
		objection.CausedBy = project.TablePlacement
	}
	r.object(objection)
}

// reviewPythonKey checks that Poetry's python key only narrows requires-python.
func reviewPythonKey(r *review) {
	key, published := r.PoetryPython, r.RequiresPython
	if key == nil || published == nil {
		return
	}
	allowed := r.Interpret(nil, published).Set()
	beyond := key.Parsed.Set().Difference(allowed)
	if beyond.IsEmpty() || allowed.IsEmpty() {
		return
	}
	objection := project.Objection{
		At:      key.Span,
		Weight:  r.rejectedByPoetry2(),
		Help:    "remove the python key, or narrow it to fit within " + redact.Quote(published.Value),
		Related: remark(published.Span, "allows only "+allowed.String()),
	}
	excess := "pre-releases of Python"
	if where := marker.ForPythons(beyond); !where.IsEmpty() {
		excess = where.Describe()
		objection.Witness, _ = project.Witness(where)
	}
	objection.Message = fmt.Sprintf("python = %s allows %s, which requires-python excludes, so Poetry rejects it",
		redact.Quote(key.Value), excess)
	r.object(objection)
}

// reviewGitReferences objects to a second reference, which Poetry ignores.
func reviewGitReferences(r *review) {
	for e := range r.Entries() {
		if e.Origin != manifest.Git || len(e.Location.References) < 2 {
			continue
		}
		used, ignored := e.Location.References[0], e.Location.References[1]
		r.object(project.Objection{
			At:         ignored.Span,
			Dependency: e.Name.Value,
			Message: fmt.Sprintf("Poetry uses the %s %s for %s, and ignores this %s",
				tomltree.Of(used).Key, redact.Quote(used.Value), e.Name.Value, tomltree.Of(ignored).Key),
			Help:    "keep only one of branch, tag and rev",
			Related: remark(used.Span, "Poetry uses this one"),
		})
	}
}

func reviewDeprecations(r *review) {
	if table := r.Document.Root.Get("tool", "poetry", "dev-dependencies"); table.Is(tomltree.Table) {
		r.object(project.Objection{
			At:      table.Place(),
			Message: "[tool.poetry.dev-dependencies] is deprecated",
			Help:    "move its entries to [tool.poetry.group.dev.dependencies]",
			Remedy:  r.edit.Rename(table, "group.dev.dependencies"),
		})
	}
	for e := range r.Entries() {
		key := tomltree.Of(e).Get("allows-prereleases")
		if key == nil || e.Invalid {
			continue
		}
		remedy := r.edit.Rename(key, "allow-prereleases")
		if remedy == nil {
			remedy = project.NewRemedy("remove it", r.edit.Remove(key)...)
		}
		r.object(project.Objection{
			At:         key.Place(),
			Dependency: e.Name.Value,
			Message:    "allows-prereleases has no effect; the key is allow-prereleases",
			Remedy:     remedy,
		})
	}
}
