package project

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// pile is what several needs ask for together.
type pile struct {
	versions constraints.Set
	origin   string
}

func (a pile) failed() bool { return a.versions.IsEmpty() }

func (a pile) and(b pile) pile {
	both := pile{a.versions.Intersect(b.versions), max(a.origin, b.origin)}
	if both.failed() || a.origin != b.origin && a.origin != "" && b.origin != "" {
		return pile{}
	}
	return both
}

func pileUp(needs []*Need) pile {
	switch len(needs) {
	case 0:
		return pile{versions: constraints.Any()}
	case 1:
		return pile{needs[0].Versions, needs[0].originKey()}
	}
	return pileUp(needs[:len(needs)/2]).and(pileUp(needs[len(needs)/2:]))
}

func sharedVersions(needs []*Need) constraints.Set {
	versions := constraints.Any()
	for _, n := range needs {
		versions = versions.Intersect(n.Versions)
	}
	return versions
}

// smallestFailure picks the first needs that fail together, and drops those that play no part.
func smallestFailure(needs []*Need) []*Need {
	var culprits []*Need
	for known := pileUp(nil); !known.failed(); {
		sofar := known
		last := slices.IndexFunc(needs, func(n *Need) bool {
			sofar = sofar.and(pileUp([]*Need{n}))
			return sofar.failed()
		})
		if last < 0 {
			return nil
		}
		culprits, known, needs = append(culprits, needs[last]), known.and(pileUp(needs[last:last+1])), needs[:last]
	}
	slices.Reverse(culprits)
	return culprits
}
