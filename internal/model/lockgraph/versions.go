package lockgraph

import (
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
)

// shares says how the versions that a need allows divide the environments.
type shares struct {
	// For each of several versions, chosen has where it may be installed, and rivals where another one may.
	chosen, rivals []marker.Marker
	covered        marker.Marker
}

// sharesKey is equal for needs that allow the same versions.
type sharesKey struct {
	name, constraint string
	pin              lockfile.Pin
}

func (w *walk) sharesOf(need *lockfile.Need, versions []*lockfile.Package) shares {
	if len(versions) == 1 {
		return shares{covered: w.place(versions[0])}
	}
	key := sharesKey{name: need.Package, constraint: need.Constraint}
	if need.Pin != nil {
		key.pin = *need.Pin
	}
	s, isKnown := w.shares[key]
	if isKnown {
		return s
	}
	w.steps += len(versions) * len(versions)
	s.covered = w.covered(versions)
	for _, locked := range versions {
		isOther := func(other *lockfile.Package) bool { return other != locked }
		s.chosen = append(s.chosen, w.chosenAmong(versions, locked))
		s.rivals = append(s.rivals, w.covered(keep(versions, isOther)))
	}
	w.shares[key] = s
	return s
}

// chosenAmong returns where one of several versions may be installed. Where
// markers do not tell them apart, Poetry takes the newest that every need allows.
func (w *walk) chosenAmong(versions []*lockfile.Package, locked *lockfile.Package) marker.Marker {
	where := w.place(locked)
	for _, other := range versions {
		if other.Version.Compare(locked.Version) > 0 && !w.Lock.PinsNeeds {
			where = where.Without(w.place(other).Without(w.ruledOut(other)))
		}
	}
	if where.IsEmpty() { // it was locked for a reason that does not show
		return w.place(locked)
	}
	return where
}

// ruledOut returns at least where some need does not allow a locked version.
func (w *walk) ruledOut(locked *lockfile.Package) marker.Marker {
	if w.against != nil {
		return w.against[locked]
	}
	w.against = map[*lockfile.Package]marker.Marker{}
	note := func(need lockfile.Need, within marker.Marker) {
		for _, each := range w.Lock.Packages(need.Package) {
			if !w.allowed(need.Constraint).Allows(each.Version) {
				w.against[each] = w.against[each].Or(within.And(w.withAnyExtras(need.Marker)))
			}
		}
	}
	for _, start := range w.Starts() {
		note(start.Need, start.When)
	}
	for _, dependent := range w.Lock.All {
		for need := range dependent.Needs() {
			note(need, w.place(dependent))
		}
	}
	return w.against[locked]
}
