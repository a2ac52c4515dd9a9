package project

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// combined is what several dependencies require together. The zero value means that they conflict.
type combined struct {
	versions constraints.Set
	origin   Origin
}

func (c combined) conflicts() bool { return c.versions.IsEmpty() }

func (c combined) and(other combined) combined {
	both := combined{versions: c.versions.Intersect(other.versions), origin: c.origin}
	originsDiffer := c.origin.IsSet() && other.origin.IsSet() && !c.origin.Same(other.origin)
	if both.conflicts() || originsDiffer {
		return combined{}
	}
	// Of two forms of one commit, the longer says more.
	if !c.origin.IsSet() || len(other.origin.Reference) > len(c.origin.Reference) {
		both.origin = other.origin
	}
	return both
}

func requiredBy(d *Dependency) combined { return combined{versions: d.Versions, origin: d.Origin} }

// combine works by halves, which keeps the version sets small when there are many dependencies.
func combine(dependencies []*Dependency) combined {
	switch len(dependencies) {
	case 0:
		return combined{versions: constraints.Any()}
	case 1:
		return requiredBy(dependencies[0])
	}
	half := len(dependencies) / 2
	return combine(dependencies[:half]).and(combine(dependencies[half:]))
}

// MayConflict reports whether dependencies on one package would conflict if they all applied.
func MayConflict(dependencies []*Dependency) bool { return combine(dependencies).conflicts() }

// SharedVersions returns the versions that all the dependencies allow.
func SharedVersions(dependencies []*Dependency) constraints.Set {
	versions := constraints.Any()
	for _, d := range dependencies {
		versions = versions.Intersect(d.Versions)
	}
	return versions
}

// SmallestConflict returns the first dependencies that conflict if they all
// apply, without those that play no part. It returns nil if there are none.
func SmallestConflict(candidates []*Dependency) []*Dependency {
	var culprits []*Dependency
	required := combine(nil)
	for !required.conflicts() {
		// The candidate that tips the balance is needed; those after it are not.
		last := firstToConflict(required, candidates)
		if last < 0 {
			return nil
		}
		culprits = append(culprits, candidates[last])
		required = required.and(requiredBy(candidates[last]))
		candidates = candidates[:last]
	}
	slices.Reverse(culprits)
	return culprits
}

// firstToConflict adds the candidates in turn, and returns the index at which they conflict, or -1.
func firstToConflict(required combined, candidates []*Dependency) int {
	for i, d := range candidates {
		required = required.and(requiredBy(d))
		if required.conflicts() {
			return i
		}
	}
	return -1
}
