package uv

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// environment is one marker of "environments" or "required-environments".
type environment struct {
	when marker.Marker
	at   manifest.Span
	// isUnread means that the marker is beyond what is understood here. It is then taken to always hold.
	isUnread bool
}

func (c *config) readEnvironments(key string) []environment {
	var environments []environment
	for _, n := range oneOrMany(c.table.Get(key)) {
		when, ok := c.expectMarker(n, project.InvalidSettings)
		if !ok {
			when = marker.Always()
		}
		environments = append(environments, environment{when: when, at: spanOf(n), isUnread: !ok})
	}
	return environments
}

// reviewEnvironments takes the root, because uv does not compare a member's environments.
func reviewEnvironments(root *local, found *faults) {
	for _, environments := range [...][]environment{root.environments, root.requiredEnvironments} {
		for i := 1; i < len(environments); i++ { // uv compares only neighbours
			checkEnvironmentsDisjoint(environments[i-1], environments[i], found)
		}
	}
	pythons := root.workspace.pythons
	for _, e := range root.environments {
		if !pythons.IsEmpty() && e.when.And(outerBounds(pythons)).IsEmpty() {
			found.reject(project.PythonRanges, e.at,
				fmt.Sprintf("this environment is outside the supported %s, which uv rejects", pythons.Describe()),
				"remove it, or widen requires-python")
		}
	}
}

func checkEnvironmentsDisjoint(previous, e environment, found *faults) {
	both := previous.when.And(e.when)
	if previous.isUnread || e.isUnread || !isPossible(both) {
		return
	}
	help := "remove this one, because the one before it includes it"
	if rest := e.when.Without(previous.when); isPossible(rest) {
		help = fmt.Sprintf("replace this one with %q", rest)
	}
	found.add(project.InvalidSettings, project.Objection{
		At: e.at, Weight: project.Fatal, Help: help,
		Message: fmt.Sprintf("two environments overlap on %s, which uv rejects", describe(both)),
		Related: remark(previous.at, "also includes it"),
	})
}

// scope returns the environments that the lock file is sure to cover.
func (w *workspace) scope() marker.Marker {
	if w.pythons.IsAlways() {
		// uv then starts at the Python that runs it, which may be the newest one.
		return w.declaredScope().And(marker.ForReleases(pyrange.Newest()))
	}
	return w.declaredScope()
}

// declaredScope returns the environments that the manifests ask to be locked.
func (w *workspace) declaredScope() marker.Marker {
	if w.root.environments == nil {
		return w.pythons
	}
	var limited marker.Marker
	for _, e := range w.root.environments {
		limited = limited.Or(e.when)
	}
	return w.pythons.And(limited)
}
