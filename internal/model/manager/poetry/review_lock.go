package poetry

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

func reviewLockFreshness(r *review) {
	if r.Document.Root == nil {
		return
	}
	if r.Document.Root.Get("project") == nil && r.Exists(r.Beside("uv.lock")) {
		r.object(standard.Leftover(r.Project, "uv.lock", "only Poetry reads this manifest"))
	}
	if r.LockError != nil {
		r.object(standard.UnreadableLock(r.Project, lockFormat{}))
		return
	}
	if r.LockIsFresh() && !stampOf(r.Project).hasLockVersion {
		r.object(project.Objection{
			At:      r.FirstTable(),
			Weight:  project.Mild,
			Message: "poetry.lock has no lock-version, so only Poetry 1 can read it",
			Help:    `delete the file, and run "poetry lock"`,
		})
	}
	if r.Lock == nil || r.LockIsFresh() {
		return
	}
	objection := project.Objection{At: r.FirstTable(), Help: `run "poetry lock"`}
	if !stampOf(r.Project).hasLockVersion {
		objection.Help = `delete the file, which Poetry 2 cannot read, and run "poetry lock"`
	}
	if stampOf(r.Project).isFreshForPoetry1(r.Document.Root) {
		objection.Weight = project.Mild
		objection.Message = "poetry.lock is up to date for Poetry 1, but not for Poetry 2, which also reads [project]"
		r.object(objection)
		return
	}
	objection.Message = `poetry.lock is out of date, so "poetry install" fails`
	names, remarks := unmetDependencies(r)
	if names != nil {
		objection.Message += "; it no longer satisfies " + phrase.List(names, "and")
		objection.Related = remarks
	}
	addObstacles(r, &objection)
	r.object(objection)
}

// unmetDependencies names the first dependencies that the lock file does not meet, and explains a few of them.
func unmetDependencies(r *review) (names []string, remarks []project.Remark) {
	const maxNames, maxRemarks = 20, 5
	for _, d := range r.Dependencies {
		if len(names) == maxNames {
			break
		}
		reason := whyUnmet(r, d)
		if reason == "" || slices.Contains(names, d.Entry.Name.Value) {
			continue
		}
		names = append(names, d.Entry.Name.Value)
		if len(remarks) < maxRemarks {
			remarks = append(remarks, project.Remark{At: project.SpanOf(d.Entry), Message: reason})
		}
	}
	return names, remarks
}

// whyUnmet says what the lock file has instead of a version that meets the dependency, or returns "".
func whyUnmet(r *review, d *project.Dependency) string {
	var versions []string
	for _, locked := range r.Lock.Packages(d.Package) {
		if locked.Version.IsZero() || d.Versions.Allows(locked.Version) {
			return ""
		}
		versions = append(versions, locked.Version.String())
	}
	if !isLocked(r, d) {
		return ""
	}
	if versions != nil {
		return "the lock file has " + phrase.List(versions, "and")
	}
	if slices.Contains(r.Lock.Omitted, d.Package) {
		return ""
	}
	return "it is not in the lock file"
}

// isLocked reports whether the Poetry that wrote the lock file takes a dependency into account.
func isLocked(r *review, d *project.Dependency) bool {
	if !isReadForLock(r.Project, d) {
		return false
	}
	_, applies := r.Realistic(d.When).Witness()
	return applies
}
