package update

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
)

// checkLock requires a fresh lock file, because only that proves that its versions work together.
func (f *file) checkLock() error {
	format := f.Manager.LockFormat()
	switch {
	case format == nil:
		return errors.New("--from-lock reads only the lock files of Poetry and uv")
	case !f.HasLock:
		return fmt.Errorf("--from-lock needs %s; run %q first", format.FileName(), format.Command())
	case !f.LockIsFresh():
		return fmt.Errorf("%s is out of date or cannot be read; run %q first", format.FileName(), format.Command())
	}
	return nil
}

// planFromLocks gives each entry one release: the oldest locked one that it allows, so that it still allows all.
func planFromLocks(files []*file) {
	for _, f := range files {
		f.Job.Settings.Strategy = config.Bump
		dependents := f.dependents(files)
		for _, t := range f.tasks {
			if t.dependency.Group.IsPublished() {
				t.planFromLocks(dependents)
			} else {
				t.planFromLocks(nil)
			}
		}
	}
}

// dependents returns the other files whose paths lead to this one.
func (f *file) dependents(files []*file) []*file {
	path := resolve.FileOf(f.Project)
	return slices.DeleteFunc(slices.Clone(files), func(other *file) bool {
		return other.unit == f.unit || !slices.Contains(other.unit.pathFiles, path)
	})
}

// planFromLocks also keeps the versions in the lock files of some dependents, which may be older.
func (t *task) planFromLocks(dependents []*file) {
	locked := t.versionsIn(t.file)
	if len(locked) > 0 {
		for _, dependent := range dependents {
			locked = append(locked, t.versionsIn(dependent)...)
		}
		oldest := slices.MinFunc(locked, constraints.Version.Compare)
		t.findCandidates([]resolve.Listed{{Release: index.Release{Version: oldest}}}, time.Time{})
	}
	if t.leftAlone != "" {
		return
	}
	t.makeParts(false)
	for _, dependent := range dependents {
		if t.hasOptions() && !dependent.LockIsFresh() {
			t.blocked = dependent.Path + " depends on this project, and has no up-to-date lock file"
		}
	}
}

// versionsIn returns the versions in a project's lock file that the entry allows, in ascending order.
func (t *task) versionsIn(f *file) []constraints.Version {
	if f.Lock == nil {
		return nil
	}
	var versions []constraints.Version
	for _, locked := range f.Lock.Packages(t.dependency.Package) {
		if !locked.Version.IsZero() && t.dependency.Versions.Allows(locked.Version) {
			versions = append(versions, locked.Version)
		}
	}
	slices.SortFunc(versions, constraints.Version.Compare)
	return slices.Compact(versions)
}
