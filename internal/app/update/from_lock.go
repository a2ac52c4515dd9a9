package update

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
)

// checkLock requires a fresh lock file, because only that proves that its versions work together.
func (f *file) checkLock() error {
	format := f.Manager.LockFormat()
	switch {
	case format == nil:
		return errors.New("--from-lock reads only the lock files of Poetry projects")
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
		for _, t := range f.tasks {
			if locked := t.lockedVersions(); len(locked) > 0 {
				t.findCandidates([]listed{{Release: index.Release{Version: locked[0]}}}, time.Time{})
			}
			if t.leftAlone == "" {
				t.makeParts(false)
			}
		}
	}
}

// lockedVersions returns the locked versions that the entry allows, in ascending order.
func (t *task) lockedVersions() []constraints.Version {
	if t.file.Lock == nil {
		return nil
	}
	var versions []constraints.Version
	for _, locked := range t.file.Lock.Packages(t.dependency.Package) {
		if !locked.Version.IsZero() && t.dependency.Versions.Allows(locked.Version) {
			versions = append(versions, locked.Version)
		}
	}
	slices.SortFunc(versions, constraints.Version.Compare)
	return slices.Compact(versions)
}
