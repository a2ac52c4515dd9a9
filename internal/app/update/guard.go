package update

import (
	"maps"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/baseline"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// maxTrials bounds how many changes to one package are tried one by one.
const maxTrials = 16

// guard lints the manifests as the planned edits would leave them.
type guard struct {
	all    []*file
	source fsys.Source
	known  map[*file][]rules.Finding
}

// dropHarmful takes back the updates that would add an error to any of the manifests.
func dropHarmful(all []*file, source fsys.Source) {
	g := guard{all, source, map[*file][]rules.Finding{}}
	linter := rules.NewLinter(source)
	byPackage := map[string][]*task{}
	for _, f := range all {
		g.known[f] = baseline.Errors(linter, f.Manifest)
		for _, t := range f.tasks {
			if t.edits != nil {
				byPackage[t.need.Package] = append(byPackage[t.need.Package], t)
			}
		}
	}
	added := g.addedErrors()
	for _, name := range slices.Sorted(maps.Keys(added)) {
		g.keepHarmless(name, byPackage[name], added[name])
	}
}

// addedErrors returns the message of one new error for each package that has one.
func (g guard) addedErrors() map[string]string {
	overlay := fsys.NewCache(g.source)
	texts := map[*file][]byte{}
	for _, f := range g.all {
		edits := f.edits()
		if edits != nil || slices.ContainsFunc(f.Dependencies, func(n *project.Dependency) bool { return n.Entry.Origin == manifest.Path }) {
			texts[f] = []byte(tomltree.Apply(f.Source, edits))
			overlay.Set(f.Path, texts[f])
		}
	}
	linter, added := rules.NewLinter(overlay), map[string]string{}
	for _, f := range g.all {
		// A text that is past a limit is refused when the edits are applied.
		if m, err := manifest.Parse(f.Path, texts[f]); err == nil && texts[f] != nil {
			for _, finding := range baseline.AddedErrors(g.known[f], baseline.Errors(linter, m)) {
				added[pkgname.Normalize(finding.Dependency)] = finding.Message
			}
		}
	}
	return added
}

// keepHarmless takes back all changes to a package, and then puts back each that adds no error.
func (g guard) keepHarmless(name string, tasks []*task, message string) {
	planned := map[*task]task{}
	takeBack := func(t *task, message string) {
		t.edits, t.updates = nil, nil
		t.reason = planned[t].updates[0].Version + " would add an error: " + message
	}
	for _, t := range tasks {
		planned[t] = *t
		takeBack(t, message)
	}
	// One change can clear the way for another, and a second run must find nothing left.
	for progress := 1 < len(tasks) && len(tasks) <= maxTrials; progress; {
		progress = false
		for _, t := range tasks {
			if t.edits != nil {
				continue
			}
			*t = planned[t]
			if message, harmful := g.addedErrors()[name]; harmful {
				takeBack(t, message)
			} else {
				progress = true
			}
		}
	}
}
