package rules

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// lockedFor returns the locked versions that an entry allows. For nil, which is the project's range, it returns all.
func lockedFor(p *pass, e *manifest.Entry) []*lockfile.Package {
	switch {
	case p.Lock == nil:
		return nil
	case e == nil:
		return p.Lock.All
	}
	isOther := func(locked *lockfile.Package) bool { return !p.Versions(e).Allows(locked.Version) }
	return slices.DeleteFunc(slices.Clone(p.Lock.Packages(e.Package)), isOther)
}

// lockRulesOut reports whether an entry has locked versions, and none of them supports any of these Pythons.
func lockRulesOut(p *pass, e *manifest.Entry, pythons marker.Marker) bool {
	supportsSome := func(locked *lockfile.Package) bool { return !locked.Pythons().And(pythons).IsEmpty() }
	locked := lockedFor(p, e)
	return len(locked) > 0 && !slices.ContainsFunc(locked, supportsSome)
}

// lockedThatNeeds returns a locked release that makes it necessary to leave out some Pythons, or nil. It supports the
// kept ones next to them, and none of those. An entry stands for all it needs, and nil for the whole project.
func lockedThatNeeds(p *pass, e *manifest.Entry, kept, leftOut marker.Marker) *lockfile.Package {
	for _, locked := range withTheirNeeds(p.Lock, lockedFor(p, e)) {
		pythons := locked.Pythons()
		if !pythons.And(leftOut).IsEmpty() || pythons.And(kept).IsEmpty() {
			continue
		}
		if !p.LockGraph().Surely(locked).And(kept).IsEmpty() {
			return locked
		}
	}
	return nil
}

// withTheirNeeds adds every package that those need, directly or not.
func withTheirNeeds(lock *lockfile.Lock, packages []*lockfile.Package) []*lockfile.Package {
	all := slices.Clone(packages)
	isAdded := map[string]bool{}
	for _, locked := range packages {
		isAdded[locked.Name] = true
	}
	for i := 0; i < len(all); i++ {
		for need := range all[i].Needs() {
			if !isAdded[need.Package] {
				isAdded[need.Package] = true
				all = append(all, lock.Packages(need.Package)...)
			}
		}
	}
	return all
}
