package cli

import (
	"cmp"
	"maps"
	"slices"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/rules"
)

// mostRounds bounds how often a manifest is fixed again because one that it is linked to has changed.
const mostRounds = 10

// isUnsafe reports whether the changes include an unsafe fix.
func (e *edited) isUnsafe() bool {
	return e.Changes != nil && slices.ContainsFunc(e.Fixed, func(f rules.Finding) bool { return !f.Fix.Safe })
}

// worstFixed returns the highest level among the findings that are fixed. The most urgent fixes get their turn first.
func (e *edited) worstFixed() (worst rules.Severity) {
	for _, f := range e.Fixed {
		worst = max(worst, f.Severity)
	}
	return worst
}

// fixInTurn revises the results for manifests that are locked together. Each was computed
// from the old text of the others, but one unsafe fix can rule out another, or make way for it.
func (s *session) fixInTurn(in *inputs, run *project.Run, results []*edited) {
	loader := manager.NewLoader(in.files)
	linked := slices.DeleteFunc(slices.Clone(results), func(result *edited) bool {
		if run.IsLinked(result.manifest.Path) {
			return false
		}
		p := openProject(loader, result.manifest)
		return !p.Manager.Workspace(p).IsShared()
	})
	slices.SortStableFunc(linked, func(a, b *edited) int { return cmp.Compare(b.worstFixed(), a.worstFixed()) })
	// texts has the manifests with unsafe fixes. Each change to it starts a new generation.
	texts, generation := map[string]string{}, 0
	var files fsys.Source
	computedIn := map[*edited]int{}
	for range mostRounds {
		start := generation
		for _, result := range linked {
			path := fsys.Absolute(result.manifest.Path)
			if computedIn[result] != generation {
				_, isSettled := texts[path]
				s.fail(crash.Catch(result.manifest.Path, func() error { return result.refix(files, isSettled) }))
			}
			if result.isUnsafe() && texts[path] != result.Changes[0].After {
				texts[path] = result.Changes[0].After
				files = manager.ShareWith(fsys.Overlay(in.files, maps.Clone(texts)), run)
				generation++
			}
			computedIn[result] = generation
		}
		if generation == start {
			return
		}
	}
}

// refix computes the fixes again among other files. If those have built on the earlier fixes, it only adds to them.
func (e *edited) refix(files fsys.Source, keepsEarlier bool) error {
	options := fixer.Options{Rules: e.config.Rules(), Unsafe: true, Files: files}
	if !keepsEarlier {
		e.Result = fixer.Result{} // even a panic must not leave the earlier fixes, which may now do harm
		result, err := fixer.Fix(e.manifest.Path, e.data, options)
		e.Result = result
		return err
	}
	more, err := fixer.Fix(e.manifest.Path, []byte(e.Changes[0].After), options)
	if more.Changes != nil {
		e.Changes[0].After = more.Changes[0].After
		e.Fixed = append(e.Fixed, more.Fixed...)
		e.NeedsLock = e.NeedsLock || more.NeedsLock || len(more.Changes) > 1
	}
	return err
}
