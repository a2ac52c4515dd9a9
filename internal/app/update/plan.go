package update

import (
	"fmt"
	"slices"
	"time"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
)

// candidate is a release that an entry could be raised to.
type candidate struct {
	index.Release
	// target is the version as the constraint would name it.
	target constraints.Version
	// obstacle says why it may not be taken on any Python, or is "".
	obstacle string
}

func (t *task) plan(now time.Time) {
	written := t.need.Entry.Version
	base := t.base()
	candidates := t.candidates(base, now)
	where := t.pythons()
	var chosen *candidate
	var pythonHeld, onlyYanked bool
	for i, c := range candidates {
		reason := c.obstacle
		if reason == "" {
			if t.covers(c, where) {
				chosen = &candidates[i]
				break
			}
			_, needed := c.Pythons()
			reason, pythonHeld = fmt.Sprintf("%s needs Python %s", c.Version, needed), true
		}
		// A yanked release is the least telling reason.
		if t.reason == "" || onlyYanked && !c.Yanked() {
			t.reason, onlyYanked = reason, c.Yanked()
		}
	}
	if pythonHeld && t.file.settings.Split && t.split(candidates, base, where) {
		return
	}
	if chosen == nil {
		return
	}
	if text := raise(written, chosen.target, t.file.settings.Strategy); text != written.Value {
		t.updates = []Update{{From: written.Value, To: text, Version: chosen.Version.String(), Step: stepBetween(base, chosen.target)}}
		t.edits = append(t.edits, edit.For(t.file.Project).SetConstraint(written, text))
	}
}

// base is the version that steps are counted from: the lower bound, or else the newest release that is allowed.
func (t *task) base() constraints.Version {
	clauses := topAlternative(t.need.Entry.Version.Parsed)
	base := lowerBound(clauses)
	if !base.IsZero() {
		return base
	}
	if i := slices.IndexFunc(t.releases, func(r index.Release) bool { return t.need.Versions.Allows(r.Version) }); i >= 0 {
		return t.releases[i].Version
	}
	return clauses[0].Version
}

func stepBetween(from, to constraints.Version) config.Step {
	switch {
	case from.Truncate(1) != to.Truncate(1):
		return config.Major
	case from.Truncate(2) != to.Truncate(2):
		return config.Minor
	}
	return config.Patch
}

// candidates returns the releases from base on that are of a kind the entry takes, the newest first.
func (t *task) candidates(base constraints.Version, now time.Time) []candidate {
	e := t.need.Entry
	clauses := topAlternative(e.Version.Parsed)
	prereleases := e.AllowPrereleases || t.file.prereleases[e] || slices.ContainsFunc(clauses, func(c constraints.Clause) bool {
		return spelling.RoleOf(c) == spelling.Lower && c.Version.IsPrerelease()
	})
	label := lowerBound(clauses).Local()
	var found []candidate
	for _, r := range t.releases {
		c := candidate{Release: r, target: r.Version}
		if label == "" {
			c.target = withoutLocal(r.Version)
		}
		if r.Version.Compare(base) < 0 {
			break
		}
		if c.target.Local() == label && (prereleases || !r.Version.IsPrerelease()) {
			c.obstacle = t.obstacle(c, base, now)
			found = append(found, c)
		}
	}
	return found
}

func (t *task) obstacle(c candidate, base constraints.Version, now time.Time) string {
	s := t.file.settings
	for _, clause := range topAlternative(t.need.Entry.Version.Parsed) {
		if spelling.RoleOf(clause) == spelling.Exclusion && !clause.Set().Allows(c.Version) {
			return fmt.Sprintf("%s is excluded by %s", c.Version, clause)
		}
	}
	uploaded, dated := c.Uploaded()
	switch step := stepBetween(base, c.target); {
	case c.Yanked():
		return fmt.Sprintf("%s is yanked", c.Version)
	case slices.Index(config.Steps, step) < slices.Index(config.Steps, s.Level):
		return fmt.Sprintf("%s is a %s step, beyond --level %s", c.Version, step, s.Level)
	case s.MinAge == 0:
	case !dated:
		return fmt.Sprintf("--min-age could not be applied: the index gives no upload time for %s", c.Version)
	case uploaded.AddDate(0, 0, s.MinAge).After(now):
		return fmt.Sprintf("%s is %s old, under --min-age %d", c.Version, phrase.Count(max(int(now.Sub(uploaded).Hours()/24), 0), "day"), s.MinAge)
	}
	return ""
}

// pythons returns those that the entry applies on.
func (t *task) pythons() marker.Marker {
	supported := t.file.Pythons
	if project.IsRequirement(t.need.Entry) && t.need.Group.IsPublished() {
		supported = t.file.Published
	}
	return pyrange.Of(t.need.When.And(supported))
}

// supports returns the Pythons on which a release counts as usable. Only Poetry heeds an upper bound.
func (t *task) supports(c candidate) marker.Marker {
	versions, _ := c.Pythons()
	supported := marker.ForPythons(versions)
	if flips := supported.Pythons(); len(flips) > 1 && (!t.file.Manager.Habits().HonorsPythonCap || !t.file.PythonsDeclared) {
		return marker.ForReleases(flips[0])
	}
	return supported
}

func (t *task) covers(c candidate, where marker.Marker) bool {
	if where.Pythons()[0] == (constraints.Release{}) { // no oldest Python is declared, and none is assumed
		return !where.And(t.supports(c)).IsEmpty()
	}
	return where.SubsetOf(t.supports(c))
}
