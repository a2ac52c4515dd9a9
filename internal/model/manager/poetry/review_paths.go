package poetry

import (
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// reviewBehindPaths objects, once for each of the project's path entries, to a requirement of the packages behind it.
// describe gets each doubtful one and where it is needed, and returns what is wrong with it, or "".
func reviewBehindPaths(r *review, describe func(link, marker.Marker) string) (found []project.Objection) {
	s := solveOf(r.Project)
	reported := map[*manifest.Entry]bool{}
	for _, v := range s.visits {
		entrance := v.entrance.Entry
		for l, when := range v.doubtful {
			if !l.Origin.IsSet() || l.Package == r.Package() || reported[entrance] {
				continue
			}
			fault := describe(l, when.And(v.when).And(s.scope))
			if fault == "" {
				continue
			}
			reported[entrance] = true
			found = append(found, objectionBehindPath(r, v, l, fault))
		}
	}
	return found
}

// objectionBehindPath is at the project's path entry that leads to the requirement l of a visited package.
func objectionBehindPath(r *review, v visit, l link, fault string) project.Objection {
	entrance := v.entrance.Entry
	return project.Objection{
		At:         entrance.Location.Span,
		Dependency: entrance.Name.Value,
		Weight:     r.rejectedFor(entrance),
		Message:    fmt.Sprintf("%s needs %s, %s", v.pkg.Name.Value, l.Entry.Name.Value, fault),
		Help:       fmt.Sprintf("the cause is in %s; change the entry there", filepath.ToSlash(v.pkg.Path)),
		EchoOf:     echoOf(v.pkg),
		Related:    []project.Remark{{In: v.pkg.Manifest, At: project.SpanOf(l.Entry), Message: "required here"}},
	}
}

// rejectedFor is the weight of a fault in an entry, which Poetry 1 does not read if it is in a standard list.
func (r *review) rejectedFor(e *manifest.Entry) project.Weight {
	if project.IsRequirement(e) {
		return r.rejectedByPoetry2()
	}
	return project.Usual
}

func reviewPathsBehindPaths(r *review) {
	found := reviewBehindPaths(r, func(l link, needed marker.Marker) string {
		var fault string
		switch other := l.target.Project; {
		case needed.IsEmpty():
			return ""
		case l.target.Kind == project.Missing:
			fault = "does not exist"
		case l.target.Kind == project.NotAPackage:
			fault = "is not a package"
		case other != nil && other.Name.Value != "" && l.pkg == nil:
			fault = "contains the package " + redact.Quote(other.Name.Value)
		default:
			return ""
		}
		return fmt.Sprintf("but its path %s %s", redact.Quote(l.Origin.Written), fault)
	})
	r.objections = append(r.objections, found...)
}

// reviewSourcesBehindPaths objects to a source that only a path package declares, because Poetry asks only the
// project's. Another list that requires the same package can keep it from looking for that source.
func reviewSourcesBehindPaths(r *review, isDeclared func(name string) bool) {
	lacksSource := func(o project.Origin) bool { return o.Kind == project.NamedIndex && !isDeclared(o.Index) }
	listsByPackage := sync.OnceValue(func() map[string][]*manifest.List {
		lists := map[string][]*manifest.List{}
		for _, d := range solveOf(r.Project).dependencies(func(string) bool { return true }) {
			if !lacksSource(d.Origin) && d.Group.Kind != project.Build {
				lists[d.Package] = append(lists[d.Package], d.Entry.List)
			}
		}
		return lists
	})
	found := reviewBehindPaths(r, func(l link, needed marker.Marker) string {
		isOther := func(list *manifest.List) bool { return list != l.Entry.List }
		if !lacksSource(l.Origin) || !isPossible(needed) || slices.ContainsFunc(listsByPackage()[l.Package], isOther) {
			return ""
		}
		return fmt.Sprintf("but this project does not declare its source %s", redact.Quote(l.Origin.Index))
	})
	for _, objection := range found {
		objection.Help = "copy that [[tool.poetry.source]] to this file, because Poetry asks only the sources here"
		objection.EchoOf = ""
		if r.LockIsFresh() {
			objection.Weight = project.Mild
		}
		r.object(objection)
	}
}

// reviewPythonsBehindPaths objects, once for each, to the packages further down that lack a Python which needs them.
func reviewPythonsBehindPaths(r *review) {
	if !r.PythonsDeclared {
		return
	}
	s := solveOf(r.Project)
	unsupportedBy := func(l link, needed marker.Marker) marker.Marker {
		if l.pkg == nil || !l.pkg.PythonsDeclared {
			return marker.Marker{}
		}
		return needed.And(s.scope).Without(l.pkg.Pythons)
	}
	reported := map[*project.Project]bool{}
	for _, l := range s.direct {
		if isPossible(unsupportedBy(l, l.When)) {
			reported[l.pkg] = true // the rule checks the project's own entries
		}
	}
	for _, v := range s.visits {
		for l, when := range v.doubtful {
			// On the Pythons that it lacks itself, the package in between has its own finding.
			unsupported := unsupportedBy(l, when.And(v.when)).And(v.pkg.Pythons)
			if reported[l.pkg] || l.Package == r.Package() || !isPossible(unsupported) {
				continue
			}
			reported[l.pkg] = true
			fault := fmt.Sprintf("which does not support %s, so locking fails", pyrange.Of(unsupported).Describe())
			objection := objectionBehindPath(r, v, l, fault)
			objection.Help = fmt.Sprintf("narrow this project's Python range, or widen the one in %s",
				filepath.ToSlash(l.pkg.Path))
			declared := l.pkg.PythonRange()
			limit := project.Remark{In: l.pkg.Manifest, At: declared.Span, Message: "supports only " + declared.Value}
			objection.Related = append(objection.Related, limit)
			r.object(objection)
		}
	}
}

// reviewOwnVersion objects if a package behind a path requires a version of the project itself that it does not have.
// Poetry never takes another copy of the project, not even from an index that has that version.
func reviewOwnVersion(r *review) {
	s := solveOf(r.Project)
	version := ownVersion(r.Project)
	reported := map[*manifest.Entry]bool{}
	for _, v := range s.visits {
		for l, when := range v.requires {
			if l.Package != r.Package() || reported[l.Entry] || !l.Versions.Intersect(version).IsEmpty() {
				continue
			}
			if !isPossible(when.And(v.when).And(s.scope)) {
				continue
			}
			reported[l.Entry] = true
			fault := fmt.Sprintf("but allows only %s, and this project is version %s", l.Versions, r.Version.Value)
			objection := objectionBehindPath(r, v, l, fault)
			objection.Help = fmt.Sprintf("change the entry in %s, or this project's version",
				filepath.ToSlash(v.pkg.Path))
			objection.EchoOf = ""
			objection.Related = append(objection.Related, remark(r.Version.Span, "the project's own version")...)
			r.object(objection)
		}
	}
}
