package update

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
)

// candidate is a release that an entry could be raised to.
type candidate struct {
	resolve.Listed
	// target is the version as the constraint would name it.
	target      constraints.Version
	pythons     constraints.Set
	pythonsText string
	// obstacle says why it may not be taken on any Python, or is "".
	obstacle string
	isYanked bool
}

// findCandidates keeps the releases from the entry's base on that are of a kind it takes.
func (t *task) findCandidates(releases []resolve.Listed, now time.Time) {
	e := t.dependency.Entry
	clauses := topAlternative(e.Version.Parsed)
	startsAtPrerelease := slices.ContainsFunc(clauses, func(c constraints.Clause) bool {
		return spelling.RoleOf(c) == spelling.Lower && c.Version.IsPrerelease()
	})
	isAllowedBySetting := t.file.unit.problem.Prereleases(e.Package).Mode == project.LikeAnyRelease
	takesPrereleases := e.AllowPrereleases || t.file.prereleases[e] || startsAtPrerelease || isAllowedBySetting
	label := lowerBound(clauses).Local()
	t.base = t.findBase(releases)
	for _, r := range releases {
		if r.Version.Compare(t.base) < 0 {
			break
		}
		c := &candidate{Listed: r, target: r.Version}
		if label == "" {
			c.target = withoutLocal(r.Version)
		}
		if c.target.Local() != label || r.Version.IsPrerelease() && !takesPrereleases {
			continue
		}
		c.pythons, c.pythonsText = r.Pythons()
		c.isYanked = len(r.Files) > 0 && r.Yanked()
		c.obstacle = t.obstacle(c, now)
		t.candidates = append(t.candidates, c)
	}
}

// findBase returns the lower bound, or for an entry without one the newest release that it allows.
func (t *task) findBase(releases []resolve.Listed) constraints.Version {
	clauses := topAlternative(t.written().Parsed)
	if bound := lowerBound(clauses); !bound.IsZero() {
		return bound
	}
	if i := slices.IndexFunc(releases, t.allows); i >= 0 {
		return releases[i].Version
	}
	return clauses[0].Version
}

func (t *task) allows(r resolve.Listed) bool { return t.dependency.Versions.Allows(r.Version) }

func stepBetween(from, to constraints.Version) config.Step {
	switch {
	case from.Truncate(1) != to.Truncate(1):
		return config.Major
	case from.Truncate(2) != to.Truncate(2):
		return config.Minor
	}
	return config.Patch
}

// isBreaking follows the caret: before 1.0, the first number that is not zero counts as the major version.
func isBreaking(from, to constraints.Version) bool {
	limit := constraints.Clause{Op: constraints.Caret, Version: from}.Cap()
	return to.Truncate(3).Compare(limit) >= 0
}

func (t *task) obstacle(c *candidate, now time.Time) string {
	for _, clause := range topAlternative(t.written().Parsed) {
		if spelling.RoleOf(clause) == spelling.Exclusion && !clause.Set().Allows(c.Version) {
			return fmt.Sprintf("%s is excluded by %s", c.Version, clause)
		}
	}
	if c.isYanked {
		return fmt.Sprintf("%s is yanked", c.Version)
	}
	level := t.file.Job.Settings.Level
	// The steps are listed from the largest to the smallest.
	if step := stepBetween(t.base, c.target); slices.Index(config.Steps, step) < slices.Index(config.Steps, level) {
		return fmt.Sprintf("%s is a %s update, beyond --level %s", c.Version, step, level)
	}
	return cmp.Or(t.ageObstacle(c, now), t.originObstacle(c))
}

// originObstacle names an index of the entry that could not meet the constraint for a release.
func (t *task) originObstacle(c *candidate) string {
	if t.origins == nil {
		return ""
	}
	_, raised := raise(t.written(), c.target, t.file.Job.Settings.Strategy)
	meets := func(r resolve.Listed) bool {
		isUsable := !r.Yanked() && !resolve.IsCutOff(r.Source, r.Release)
		return isUsable && raised.Allows(r.Version) && r.Version.Compare(c.target) >= 0
	}
	for _, each := range t.origins {
		if !slices.ContainsFunc(each.releases, meets) {
			return fmt.Sprintf("%s is not on %s", c.target, each.name)
		}
	}
	return ""
}

func (t *task) ageObstacle(c *candidate, now time.Time) string {
	job := t.file.Job
	uploaded, isDated := c.Uploaded()
	age := phrase.Count(max(int(now.Sub(uploaded).Hours()/24), 0), "day")
	switch {
	case len(c.Files) == 0: // a locked version
		return ""
	case resolve.IsCutOff(c.Source, c.Release):
		return fmt.Sprintf("%s %s", c.Version, resolve.DescribeCutOff(c.Source, c.Release))
	case !job.OwnMinAge && t.file.unit.indexes.IsTooNew(c.Source, c.Release):
		return fmt.Sprintf("%s is only %s old, below %s's minimum release age", c.Version, age, t.file.Manager.Name())
	case job.Settings.MinAge == 0:
		return ""
	case !isDated:
		return fmt.Sprintf("--min-age could not be applied: the index gives no upload time for %s", c.Version)
	case uploaded.AddDate(0, 0, job.Settings.MinAge).After(now):
		return fmt.Sprintf("%s is only %s old, below --min-age %d", c.Version, age, job.Settings.MinAge)
	}
	return ""
}

// pythons returns those that the entry applies on.
func (t *task) pythons() marker.Marker {
	supported := t.file.Pythons
	if project.IsRequirement(t.dependency.Entry) && t.dependency.Group.IsPublished() {
		supported = t.file.Published
	}
	if w := t.file.unit.workspace; w != nil {
		// What a member publishes must also install on the Pythons that only it supports.
		isLocked := !t.dependency.When.And(w.Pythons).IsEmpty()
		if !isLocked || !t.dependency.Group.IsPublished() || !t.file.PythonsDeclared {
			supported = w.Pythons
		}
	}
	return pyrange.Of(t.dependency.When.And(supported))
}

// supports returns the Pythons on which the package manager takes a release to work.
func (t *task) supports(c *candidate) marker.Marker {
	supported := marker.ForPythons(c.pythons)
	honorsCap := t.file.Manager.Habits().HonorsPythonCap && t.file.PythonsDeclared
	if flips := supported.Pythons(); len(flips) > 1 && !honorsCap {
		return marker.ForReleases(flips[0])
	}
	return supported
}

// covers reports whether a release works on some Pythons. Where they have no oldest one, none is assumed.
func (t *task) covers(c *candidate, pythons marker.Marker) bool {
	if flips := pythons.Pythons(); len(flips) > 0 && flips[0] == (constraints.Release{}) {
		return !pythons.And(t.supports(c)).IsEmpty()
	}
	return pythons.SubsetOf(t.supports(c))
}

// latest returns the newest release that is not yanked, or nil.
func (t *task) latest() *candidate {
	if i := slices.IndexFunc(t.candidates, func(c *candidate) bool { return !c.isYanked }); i >= 0 {
		return t.candidates[i]
	}
	return nil
}

// whyNotNewest says why the entry cannot take the newest release even by itself, or returns "".
func (t *task) whyNotNewest() string {
	isSplit := len(t.parts) > 1
	reason := ""
	for _, c := range t.candidates {
		switch {
		case c.isYanked: // the least telling reason, so look further
			reason = cmp.Or(reason, c.obstacle)
		case c.obstacle != "":
			return c.obstacle
		case t.covers(c, t.pythons()), isSplit && !t.supports(c).And(t.pythons()).IsEmpty():
			return reason
		case t.file.Job.Settings.Split || t.supports(c).And(t.pythons()).IsEmpty():
			return fmt.Sprintf("%s needs Python %s", c.Version, c.pythonsText)
		default:
			return fmt.Sprintf("%s needs Python %s; see --split", c.Version, c.pythonsText)
		}
	}
	return reason
}
