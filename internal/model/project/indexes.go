package project

import "time"

// IndexQuery asks where the releases of a dependency are.
type IndexQuery struct {
	Dependency *Dependency
	// Owner is the project that has the dependency's entry. It may be nil if that names no index.
	Owner *Project
	// Siblings are the dependencies on the same package. Those that name no origin may be left out.
	Siblings []*Dependency
	// DefaultURL is the index that stands for PyPI. DefaultIsChosen means that the user named it.
	DefaultURL      string
	DefaultIsChosen bool
	// Environment has the user's settings. If it is nil, there are none.
	Environment *Environment
	Now         time.Time
}

// IndexPlan says which indexes to ask for a package, or why none is asked.
type IndexPlan struct {
	// Rounds are asked in order, each one only if the earlier ones have no matching release.
	// The indexes of one round are merged, up to one that is [Index.Final].
	Rounds [][]Index
	// AsksAll means that the manager sends the name to the indexes of all rounds, whatever the first ones have.
	AsksAll bool
	// SkipReason is set instead of Rounds if the package does not come from an index that is known.
	SkipReason string
}

// Origin returns where the package comes from. One entry's origin also counts for the entries
// that overlap it, so that a private name is never sent to a public index.
func (q IndexQuery) Origin() Origin {
	if q.Dependency.Entry == nil { // a published release requires it
		return q.Dependency.Origin
	}
	if own := OriginOf(q.Dependency.Entry); own.IsSet() {
		return own
	}
	for _, sibling := range q.Siblings {
		origin := OriginOf(sibling.Entry)
		if origin.IsSet() && !sibling.When.And(q.Dependency.When).IsEmpty() {
			return origin
		}
	}
	return Origin{}
}
