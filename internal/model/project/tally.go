package project

import "github.com/pylint-deps/pylint-deps/constraints"

// Tally adds up the requirements on each package without keeping them. It spares the search for
// conflicts the many packages on which all manifests behind a project's paths agree.
type Tally struct {
	sums       map[string]*sum
	hasDispute bool
}

// sum is what the requirements on one package ask for together.
type sum struct {
	versions constraints.Set
	// latest are the versions of the last requirement, which the next one often repeats.
	latest     constraints.Set
	narrowings int
	origin     *Origin
	isDisputed bool
}

// mostNarrowings bounds the size of a sum, because adding to a growing one would take quadratic time.
const mostNarrowings = 64

// NewTally returns an empty tally with room for so many packages.
func NewTally(size int) *Tally { return &Tally{sums: make(map[string]*sum, size)} }

// Add counts a requirement, wherever it applies. It keeps origin, which must not change.
func (t *Tally) Add(pkg string, versions constraints.Set, origin *Origin) {
	s := t.sums[pkg]
	switch {
	case s == nil:
		t.sums[pkg] = &sum{versions: versions, latest: versions, origin: origin}
	case !s.isDisputed:
		s.isDisputed = !s.addVersions(versions) || !s.addOrigin(origin)
		t.hasDispute = t.hasDispute || s.isDisputed
	}
}

func (s *sum) addVersions(versions constraints.Set) (agrees bool) {
	if versions != s.latest {
		s.latest = versions
		if shared := s.versions.Intersect(versions); shared != s.versions {
			s.versions = shared
			s.narrowings++
		}
	}
	return !s.versions.IsEmpty() && s.narrowings <= mostNarrowings
}

func (s *sum) addOrigin(origin *Origin) (agrees bool) {
	switch {
	case origin.Kind == AnyIndex:
		return true
	case s.origin.Kind == AnyIndex:
		s.origin = origin
		return true
	}
	respelled := *origin
	respelled.Written = s.origin.Written
	return respelled == *s.origin
}

// HasDispute reports whether any package [Tally.IsDisputed].
func (t *Tally) HasDispute() bool { return t.hasDispute }

// IsDisputed is false if the requirements on a package cannot conflict: there is
// only one, or they have a version in common and name at most one origin.
func (t *Tally) IsDisputed(pkg string) bool {
	s := t.sums[pkg]
	return s != nil && s.isDisputed
}
