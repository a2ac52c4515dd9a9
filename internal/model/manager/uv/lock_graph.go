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
		if locked := w.lock().directoryOf(l.Package()); locked != nil && l.hasProject() {
			starts = append(starts, l.lockedStarts(locked)...)
		} else {
			starts = append(starts, l.declaredStarts()...)
		}
	}
	// A member may be missing from the checkout, as in a submodule.
	for name := range w.lock().root.Get("manifest", "members").Children() {
		if locked := w.lock().directoryOf(name.String()); locked != nil && w.byName[locked.Name] == nil {
			starts = append(starts, startsOf(w.root, locked)...)
		}
	}
	slices.SortStableFunc(starts, func(a, b lockgraph.Start) int { return int(a.List.Kind) - int(b.List.Kind) })
	return append(starts, w.repeatForChoices(starts)...)
}

// directoryOf returns the locked directory of a package, or nil.
func (c *lockContent) directoryOf(name string) *lockfile.Package {
	for _, locked := range c.Packages(name) {
		if locked.Source().Kind == lockfile.Directory {
			return locked
		}
	}
	return nil
}

// repeatForChoices returns the main needs of each member once more for each of its lists that is in a conflict.
func (w *workspace) repeatForChoices(starts []lockgraph.Start) []lockgraph.Start {
	choices := w.lock().Choices
	if len(choices) == 0 {
		return nil
	}
	var repeated []lockgraph.Start
	for _, start := range starts {
		if start.Locked == nil || start.List.Kind != lockfile.Main {
			continue
		}
		for _, list := range start.Locked.Lists() {
			if choices[lockfile.Choice{Package: start.Locked.Name, List: list}] != "" {
				start.With = list
				repeated = append(repeated, start)
			}
		}
	}
	return repeated
}

// startsOf returns the needs of a member's own package in the lock file, without entries.
func startsOf(owner *local, locked *lockfile.Package) []lockgraph.Start {
	var starts []lockgraph.Start
	for _, list := range append([]lockfile.List{{}}, locked.Lists()...) {
		for _, need := range locked.NeedsOf(list) {
			start := lockgraph.Start{Need: need, When: marker.Always(), Owner: owner.Manifest, Locked: locked}
			starts = append(starts, start)
		}
	}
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
	starts := startsOf(l, locked)
	for i, start := range starts {
		own := entryFor(start.Need, entries[entryKey{name: start.Package, list: start.List}])
		// An extra also has the entries of the other extras that it asks for.
		starts[i].Entry = cmp.Or(own, firstEntry[start.Package])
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

func (w *workspace) lockRules() []lockgraph.Rule {
	var rules []lockgraph.Rule
	for _, table := range [...]manifest.Table{manifest.UVOverrides, manifest.UVConstraints} {
		for _, r := range w.root.lowered().own[table] {
			rule := lockgraph.Rule{
				Package:   r.Package,
				Versions:  r.Versions,
				When:      r.When.WithExtras(),
				Overrides: table == manifest.UVOverrides,
			}
			if rule.Overrides {
				scope := parentOf(r.Entry)
				rule.Dependent = scope.pkg
				rule.DependentVersion = scope.version
			}
			if r.Entry.Version != nil {
				rule.Constraint = r.Entry.Version.Value
			}
			rules = append(rules, rule)
		}
	}
	return rules
}
