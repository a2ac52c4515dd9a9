package resolve

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// advisor tries out changes that could fix one failure, and describes those that do.
type advisor struct {
	*Problem
	base    Query
	failure *Failure
}

// changes returns at most two, those that give up least first.
func (a advisor) changes(ctx context.Context) []string {
	const mostEntries = 4
	entries := slices.DeleteFunc(slices.Clone(a.failure.Entries), func(e *Entry) bool { return e.written() == nil })
	entries = entries[:min(len(entries), mostEntries)]
	var upgrades, downgrades []string
	for _, entry := range entries {
		if change, isUpgrade := a.moveVersions(ctx, entry); isUpgrade {
			upgrades = append(upgrades, change)
		} else {
			downgrades = append(downgrades, change)
		}
	}
	changes := slices.Concat(upgrades, []string{a.narrowPythons(ctx), a.restrictEntry(ctx)}, downgrades)
	changes = slices.DeleteFunc(changes, func(change string) bool { return change == "" })
	if len(changes) > 0 {
		return changes[:min(len(changes), 2)]
	}
	return []string{cmp.Or(a.moveSeveral(ctx), a.remove(ctx))}
}

// moveSeveral frees the entries at fault, and then those of each conflict that this uncovers.
func (a advisor) moveSeveral(ctx context.Context) string {
	const mostEntries = 6
	var freed []*Entry
	for failure := a.failure; failure != nil; {
		before := len(freed)
		for _, entry := range failure.Entries {
			if entry.written() != nil && !slices.Contains(freed, entry) {
				freed = append(freed, entry)
			}
		}
		if len(freed) == before || len(freed) > mostEntries {
			return ""
		}
		_, err := a.solve(ctx, anyVersion(freed))
		failure = AsFailure(err)
	}
	change, _ := a.moveVersions(ctx, freed...)
	return change
}

func anyVersion(entries []*Entry) map[Place][]*Demand {
	replace := map[Place][]*Demand{}
	for _, entry := range entries {
		replace[entry.Place] = []*Demand{{Versions: constraints.Any(), When: marker.Always()}}
	}
	return replace
}

// works reports whether the project can be locked with some entries replaced.
func (a advisor) works(ctx context.Context, replace map[Place][]*Demand) bool {
	_, err := a.solve(ctx, replace)
	return err == nil
}

func (a advisor) solve(ctx context.Context, replace map[Place][]*Demand) (*Solution, error) {
	query := a.base
	query.Replace = map[Place][]*Demand{}
	maps.Copy(query.Replace, a.base.Replace)
	maps.Copy(query.Replace, replace)
	return a.Solve(ctx, query)
}

// moveVersions lets the entries take any version, and writes constraints around those that they get.
func (a advisor) moveVersions(ctx context.Context, entries ...*Entry) (change string, isUpgrade bool) {
	replace := anyVersion(entries)
	solution, err := a.solve(ctx, replace)
	if err != nil {
		return "", false
	}
	var changes []string
	isUpgrade = true
	for _, entry := range entries {
		demand := replace[entry.Place][0]
		met := solution.Met[demand]
		if len(met) == 0 || entry.Versions.Allows(met[0]) {
			delete(replace, entry.Place)
			continue
		}
		moved := constraintAround(entry.written(), met[0])
		demand.Versions = moved.Set()
		isUpgrade = isUpgrade && entry.Versions.Intersect(atLeast(met[0])).IsEmpty()
		changes = append(changes, fmt.Sprintf("%s to %q %s", entry.Name(), moved, a.placeText(entry)))
	}
	if changes == nil || !a.works(ctx, replace) {
		return "", false
	}
	return "change " + phrase.List(changes, "and"), isUpgrade
}

// constraintAround returns a constraint of the written kind that starts at a version.
func constraintAround(written *manifest.Constraint, version constraints.Version) constraints.Constraint {
	first := written.Parsed.Clauses()[0]
	clauses := []constraints.Clause{{Op: constraints.GreaterEqual, Version: version}}
	keepsOperator := []constraints.Op{constraints.Caret, constraints.Tilde, constraints.Bare, constraints.Equal}
	switch {
	case version.Local() != "":
		clauses[0].Op = constraints.Equal
	case slices.Contains(keepsOperator, first.Op) && !first.Wildcard:
		clauses[0].Op = first.Op
	case written.Parsed.Set().HasUpperBound():
		clauses = append(clauses, constraints.Clause{Op: constraints.Less, Version: version.Next(1)})
	}
	return constraints.Join(clauses)
}

// narrowPythons narrows the project's Python range until all packages support it.
func (a advisor) narrowPythons(ctx context.Context) string {
	const mostRounds = 8
	query, failure := a.base, a.failure
	query.Pythons = pyrange.Of(a.policy.Environments)
	for range mostRounds {
		query.Pythons = newestRange(query.Pythons.And(failure.Supported))
		if query.Pythons.IsEmpty() {
			return ""
		}
		_, err := a.Solve(ctx, query)
		if err == nil {
			return a.setPythons(pyrange.Key(query.Pythons))
		}
		failure = AsFailure(err)
		if failure == nil {
			return ""
		}
	}
	return ""
}

// newestRange returns the last unbroken range of Pythons in m, because requires-python cannot list several.
func newestRange(m marker.Marker) marker.Marker {
	flips := m.Pythons()
	return marker.ForReleases(flips[max(len(flips)-1, 0)/2*2:]...)
}

func (a advisor) setPythons(text string) string {
	// The range of any member narrows that of the workspace, so the one with the entry at fault comes first.
	candidates := a.manifests()
	if entries := a.failure.AtFault(); a.workspace.IsShared() && entries != nil {
		candidates = slices.Concat([]*project.Project{entries[0].Project}, candidates)
	}
	for _, p := range candidates {
		if declared := p.PythonRange(); declared != nil {
			return fmt.Sprintf("set %s = %q %s", tomltree.Of(declared).Key, text, a.lineText(p, declared.Span))
		}
	}
	p := candidates[0]
	if p.IsScript() {
		return fmt.Sprintf("add requires-python = %q to the script block", text)
	}
	if p.Document.Root.Get("project") != nil {
		return fmt.Sprintf("add requires-python = %q to [project]", text)
	}
	return fmt.Sprintf("add python = %q to [tool.poetry.dependencies]", text)
}

// restrictEntry keeps the one entry at fault off the Pythons that it cannot be installed on.
func (a advisor) restrictEntry(ctx context.Context) string {
	entries := a.failure.AtFault()
	if len(entries) != 1 || !a.declaresPythons() {
		return ""
	}
	entry := entries[0]
	pythons := pyrange.Of(entry.Dependency.When).And(a.failure.Supported)
	if pythons.And(a.policy.Environments).IsEmpty() {
		return ""
	}
	if !a.works(ctx, map[Place][]*Demand{entry.Place: {{Versions: entry.Versions, When: pythons}}}) {
		return ""
	}
	pythons = pythons.Given(a.policy.Environments)
	if project.IsRequirement(entry.Dependency.Entry) {
		if written := entry.Dependency.Entry.When; !written.IsAlways() {
			return fmt.Sprintf("change the marker of %s to %q", entry.Name(), written.And(pythons).String())
		}
		return fmt.Sprintf("restrict %s with the marker %q", entry.Name(), pythons.String())
	}
	return fmt.Sprintf("restrict %s with python = %q", entry.Name(), pyrange.Key(pythons))
}

// remove is the last resort. Without all entries at fault, the project is known to resolve.
func (a advisor) remove(ctx context.Context) string {
	var all []string
	for _, entry := range slices.Backward(a.failure.AtFault()) {
		text := entry.Name() + " " + a.placeText(entry)
		if a.works(ctx, map[Place][]*Demand{entry.Place: nil}) {
			return "remove " + text
		}
		all = append(all, text)
	}
	return "remove " + strings.Join(all, " and ")
}

func (a advisor) placeText(entry *Entry) string {
	return a.lineText(entry.Project, entry.Dependency.Entry.Span)
}

// lineText always names the file in a workspace, because all members share the advice.
func (a advisor) lineText(p *project.Project, at manifest.Span) string {
	line := p.Document.LineOf(at)
	if p.Path == a.project.Path && !a.workspace.IsShared() {
		return fmt.Sprintf("on line %d", line)
	}
	return fmt.Sprintf("on line %d of %s", line, filepath.ToSlash(p.Path))
}
