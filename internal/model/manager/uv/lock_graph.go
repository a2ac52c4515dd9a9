package uv

import (
	"cmp"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// LockGraph starts from the members.
func (Manager) LockGraph(p *project.Project) *lockgraph.Graph {
	return localOf(p).workspace.lockGraph()
}

func (w *workspace) buildLockGraph() *lockgraph.Graph {
	lock := w.lock()
	if lock == nil {
		return nil
	}
	return lockgraph.New(lockgraph.Input{Lock: lock.Lock, Scope: lock.scope(), Starts: w.starts, Rules: w.lockRules()})
}

// scope returns the environments that the lock file was made for.
func (c *lockContent) scope() marker.Marker {
	scope := marker.Always()
	if pythons, err := constraints.Parse(c.root.Get("requires-python").String(), constraints.PEP440); err == nil {
		scope = marker.ForPythons(pythons.Set())
	}
	var supported []marker.Marker
	for text := range c.root.Get("supported-markers").Children() {
		supported = append(supported, lockedMarker(text.String()))
	}
	if supported == nil {
		return scope
	}
	return scope.And(marker.AnyOf(supported...))
}

// starts puts the main dependencies first, so that a message prefers their chains.
func (w *workspace) starts() []lockgraph.Start {
	var starts []lockgraph.Start
	for _, l := range w.locals {
		packages := w.lock().Packages(l.Package())
		isLocal := func(p *lockfile.Package) bool { return p.Source().Kind == lockfile.Directory }
		if i := slices.IndexFunc(packages, isLocal); i >= 0 && l.hasProject() {
			starts = append(starts, l.lockedStarts(packages[i])...)
		} else {
			starts = append(starts, l.declaredStarts()...)
		}
	}
	slices.SortStableFunc(starts, func(a, b lockgraph.Start) int { return int(a.List.Kind) - int(b.List.Kind) })
	return starts
}

// lockedStarts goes by the member's own package in the lock file, which pins its needs and has the dynamic ones too.
func (l *local) lockedStarts(locked *lockfile.Package) []lockgraph.Start {
	type entryKey struct {
		name string
		list lockfile.List
	}
	entries := map[entryKey][]requirement{}
	firstEntry := map[string]*manifest.Entry{}
	for _, group := range l.lowered().groups {
		for _, r := range l.lowered().byGroup[group] {
			key := entryKey{name: r.Package, list: group.LockList()}
			entries[key] = append(entries[key], r)
			firstEntry[r.Package] = cmp.Or(firstEntry[r.Package], r.Entry)
		}
	}
	var starts []lockgraph.Start
	for _, list := range append([]lockfile.List{{}}, locked.Lists()...) {
		for _, need := range locked.NeedsOf(list) {
			start := lockgraph.Start{Need: need, When: marker.Always(), Owner: l.Manifest, Locked: locked}
			// An extra also has the entries of the other extras that it asks for.
			start.Entry = cmp.Or(entryFor(need, entries[entryKey{need.Package, list}]), firstEntry[need.Package])
			starts = append(starts, start)
		}
	}
	return starts
}

// entryFor returns the entry behind a need, given the requirements of its list on that package. It may be nil.
func entryFor(need lockfile.Need, requirements []requirement) *manifest.Entry {
	if len(requirements) == 0 {
		return nil
	}
	if len(requirements) == 1 {
		return requirements[0].Entry
	}
	needed := lockedMarker(need.Marker)
	i := slices.IndexFunc(requirements, func(r requirement) bool { return !r.When.And(needed).IsEmpty() })
	return requirements[max(i, 0)].Entry
}

// declaredStarts is for a script and for a root without [project], which have no package in the lock file.
func (l *local) declaredStarts() []lockgraph.Start {
	var starts []lockgraph.Start
	replaced := newReplacements(l.workspace.root.config)
	for _, group := range l.lowered().groups {
		for r, when := range l.requirementsFor(group) {
			if replaced.exclusionOf(l.config, r.Package) == nil {
				start := standard.StartOf(l.Project, r.Dependency, when)
				start.List = group.LockList()
				starts = append(starts, start)
			}
		}
	}
	return starts
}

// lockRules leaves out the overrides that are only for the needs of one package.
func (w *workspace) lockRules() []lockgraph.Rule {
	var rules []lockgraph.Rule
	for _, table := range [...]manifest.Table{manifest.UVOverrides, manifest.UVConstraints} {
		for _, r := range w.root.lowered().own[table] {
			overrides := table == manifest.UVOverrides
			if overrides && parentOf(r.Entry).pkg != "" {
				continue
			}
			rule := lockgraph.Rule{Package: r.Package, Versions: r.Versions, When: r.When.WithExtras(), Overrides: overrides}
			if r.Entry.Version != nil {
				rule.Constraint = r.Entry.Version.Value
			}
			rules = append(rules, rule)
		}
	}
	return rules
}
