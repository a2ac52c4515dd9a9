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
	files  []*file
	source fsys.Source
	known  map[*file][]rules.Finding
}

// dropHarmful blocks the updates that would add a lint error to any of the manifests, and returns their units.
func dropHarmful(files []*file, source fsys.Source) map[*unit]bool {
	g := guard{files: files, source: source, known: map[*file][]rules.Finding{}}
	linter := rules.NewLinter(source)
	raised := map[string][]*task{}
	for _, f := range files {
		g.known[f] = baseline.Errors(linter, f.Manifest)
		for _, t := range f.tasks {
			if t.pieces() != nil {
				raised[t.dependency.Package] = append(raised[t.dependency.Package], t)
			}
		}
	}
	dropped := map[*unit]bool{}
	added := g.addedErrors()
	for _, name := range slices.Sorted(maps.Keys(added)) {
		g.keepHarmless(name, raised[name], added[name])
		for _, t := range raised[name] {
			dropped[t.file.unit] = dropped[t.file.unit] || t.blocked != ""
		}
	}
	return dropped
}

// addedErrors returns the message of one new error for each package that has one.
func (g guard) addedErrors() map[string]string {
	overlay := fsys.NewCache(g.source)
	texts := map[*file][]byte{}
	isPath := func(d *project.Dependency) bool { return d.Origin.Kind == project.Path }
	for _, f := range g.files {
		if edits := f.edits(); edits != nil || slices.ContainsFunc(f.Dependencies, isPath) {
			texts[f] = []byte(tomltree.Apply(f.Source, edits))
			overlay.Set(f.Path, texts[f])
		}
	}
	linter := rules.NewLinter(overlay)
	added := map[string]string{}
	for _, f := range g.files {
		if texts[f] == nil {
			continue
		}
		m, err := manifest.Parse(f.Path, texts[f])
		if err != nil { // a text that is past a limit is refused when the edits are applied
			continue
		}
		for _, finding := range baseline.AddedErrors(g.known[f], baseline.Errors(linter, m)) {
			added[pkgname.Normalize(finding.Dependency)] = finding.Message
		}
	}
	return added
}

// keepHarmless blocks all changes to a package, and then lets through each that adds no error.
func (g guard) keepHarmless(name string, tasks []*task, message string) {
	block := func(t *task, message string) { t.blocked = "raising it would add an error: " + message }
	for _, t := range tasks {
		block(t, message)
	}
	// One change can clear the way for another, and a second run must find nothing left.
	madeProgress := len(tasks) > 1 && len(tasks) <= maxTrials
	for madeProgress {
		madeProgress = false
		for _, t := range tasks {
			if t.blocked == "" {
				continue
			}
			t.blocked = ""
			if message, isHarmful := g.addedErrors()[name]; isHarmful {
				block(t, message)
			} else {
				madeProgress = true
			}
		}
	}
}
