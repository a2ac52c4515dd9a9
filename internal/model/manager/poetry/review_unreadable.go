package poetry

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// reviewUnreadablePackages objects, once for each, to the packages behind paths whose manifests stop Poetry.
func reviewUnreadablePackages(r *review) {
	s := solveOf(r.Project)
	seen := map[*project.Project]bool{}
	check := func(l link, needed marker.Marker, entrance *manifest.Entry) {
		pkg := l.target.Project
		if pkg == nil || len(pkg.Manifest.Problems) == 0 || seen[pkg] || !isPossible(needed.And(s.scope)) {
			return
		}
		seen[pkg] = true
		problem, isFatal := fatalProblem(pkg)
		if !isFatal || fsys.Absolute(pkg.Path) == fsys.Absolute(r.Path) {
			return
		}
		weight := r.rejectedFor(entrance)
		if pkg.Document.Invalid == nil && !tomltree.Of(problem.At).IsUnder("tool", "poetry") {
			weight = r.rejectedByPoetry2()
		}
		r.object(project.Objection{
			At:         entrance.Location.Span,
			Dependency: entrance.Name.Value,
			Weight:     weight,
			Message:    fmt.Sprintf("Poetry cannot read the package %s: %s", l.Entry.Name.Value, problem.Message),
			Help:       fmt.Sprintf("the cause is in %s; correct it there", filepath.ToSlash(pkg.Path)),
			EchoOf:     pkg.Path,
			Related:    []project.Remark{{In: pkg.Manifest, At: problem.At.Span, Message: "cannot be read"}},
		})
	}
	for _, l := range s.direct {
		check(l, l.When, l.Entry)
	}
	for _, v := range s.visits {
		for l, when := range v.doubtful {
			check(l, when.And(v.when), v.entrance.Entry)
		}
	}
}

// fatalProblem returns the first value that Poetry fails on when it loads a package. It parses every
// group and extra, needed or not. If the manifest breaks its schema, it asks the build backend, which may succeed.
func fatalProblem(pkg *project.Project) (problem manifest.Problem, found bool) {
	problems := slices.DeleteFunc(slices.Clone(pkg.Manifest.Problems), func(p manifest.Problem) bool {
		isEncoding := p.Kind == manifest.BadTOML && pkg.Document.Invalid == nil
		isForBuilding := tomltree.Of(p.At).IsUnder("build-system")
		return p.PoetryAccepts || p.Kind == manifest.OverLimit || isEncoding || isForBuilding
	})
	if len(problems) == 0 {
		return manifest.Problem{}, false
	}
	isParsed := isLoadedByPoetry(pkg) && !slices.ContainsFunc(problems, breaksSchema)
	return problems[0], pkg.Document.Invalid != nil || isParsed
}

// isLoadedByPoetry reports whether Poetry reads a package's manifest itself, rather than ask its build backend.
func isLoadedByPoetry(pkg *project.Project) bool {
	root := pkg.Document.Root
	isStatic := pkg.Name.IsSet() && pkg.Version.IsSet() && root.Get("project", "dynamic").Len() == 0
	return root.Get("tool", "poetry") != nil || isStatic
}

func breaksSchema(p manifest.Problem) bool {
	isSyntax := p.Kind == manifest.BadConstraint || p.Kind == manifest.BadRequirement || p.Kind == manifest.BadMarker
	return !isSyntax || !tomltree.Of(p.At).Is(tomltree.String)
}
