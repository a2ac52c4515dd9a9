package poetry

import (
	"fmt"
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// reviewBehindPaths objects, once for each of the project's path entries, to a path in the packages behind it.
// describe gets where that path is needed, and returns what is wrong with it, or "".
func reviewBehindPaths(r *review, describe func(link, marker.Marker) string) {
	s := solveOf(r.Project)
	reported := map[*manifest.Entry]bool{}
	for _, v := range s.visits {
		entrance := v.entrance.Entry
		for l, when := range v.requires {
			if l.Origin.Kind != project.Path || l.Package == r.Package() || reported[entrance] {
				continue
			}
			fault := describe(l, when.And(v.when).And(s.scope))
			if fault == "" {
				continue
			}
			reported[entrance] = true
			r.object(project.Objection{
				At:         entrance.Location.Span,
				Dependency: entrance.Name.Value,
				Weight:     r.rejectedFor(entrance),
				Message:    fmt.Sprintf("%s needs %s, %s", v.pkg.Name.Value, l.Entry.Name.Value, fault),
				Help:       fmt.Sprintf("the cause is in %s; change the entry there", filepath.ToSlash(v.pkg.Path)),
				Related:    []project.Remark{{In: v.pkg.Manifest, At: l.Entry.Location.Span, Message: "required here"}},
				EchoOf:     echoOf(v.pkg),
			})
		}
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
	reviewBehindPaths(r, func(l link, needed marker.Marker) string {
		location := redact.Quote(l.Origin.Location)
		switch other := l.target.Project; {
		case needed.IsEmpty():
			return ""
		case l.target.Kind == project.Missing:
			return fmt.Sprintf("but its path %s does not exist", location)
		case l.target.Kind == project.NotAPackage:
			return fmt.Sprintf("but its path %s is not a package", location)
		case other != nil && other.Name.Value != "" && l.pkg == nil:
			return fmt.Sprintf("but its path %s contains the package %s", location, redact.Quote(other.Name.Value))
		}
		return ""
	})
}

func reviewPythonsBehindPaths(r *review) {
	if !r.PythonsDeclared {
		return
	}
	reviewBehindPaths(r, func(l link, needed marker.Marker) string {
		if l.pkg == nil || !l.pkg.PythonsDeclared {
			return ""
		}
		unsupported := needed.Without(l.pkg.Published)
		if !isPossible(unsupported) {
			return ""
		}
		return fmt.Sprintf("which does not support %s, so locking fails", pyrange.Of(unsupported).Describe())
	})
}
