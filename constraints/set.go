package constraints

import (
	"encoding/binary"
	"iter"
)

// Set is a set of versions. The zero value is empty, and sets that contain the
// same versions are ==. SemVer sets can only be combined with each other.
type Set struct {
	// bounds lists the keys (see key.go) at which membership flips, each preceded
	// by its length as a uvarint. Using a string makes Set comparable and immutable.
	//
	// These invariants make the representation canonical:
	//   - The keys are strictly ascending, and some version lies between any two.
	//   - They alternate between starting and ending an interval. If their number
	//     is odd, the last interval has no upper bound.
	//   - An interval includes its lower bound and excludes its upper bound.
	//   - "No lower bound" is always the empty key, never oldestKey.
	bounds string
}

// Any returns the set of all versions.
func Any() Set {
	const emptyKeyOnly = "\x00"
	return Set{bounds: emptyKeyOnly}
}

func appendBound[K string | []byte](bounds []byte, key K) []byte {
	bounds = binary.AppendUvarint(bounds, uint64(len(key)))
	return append(bounds, key...)
}

// nextBound splits off the first key. It decodes the uvarint itself, because
// binary.Uvarint does not take a string.
func nextBound(bounds string) (key, rest string) {
	const continuationBit = 0x80
	var length, i int
	for ; bounds[i] >= continuationBit; i++ {
		length |= int(bounds[i]&^continuationBit) << (7 * i)
	}
	length |= int(bounds[i]) << (7 * i)
	rest = bounds[i+1:]
	return rest[:length], rest[length:]
}

// canonicalBound replaces oldestKey with the empty key, so that ">=0.dev0" equals "*".
func canonicalBound(key []byte) []byte {
	if string(key) == oldestKey {
		return nil
	}
	return key
}

func atLeast(low []byte) Set {
	var buffer keyBuffer
	return Set{bounds: string(appendBound(buffer[:0], canonicalBound(low)))}
}

// between returns the interval from low up to, but excluding, high. A nil low means no lower bound.
func between(low, high []byte) Set {
	low = canonicalBound(low)
	high = canonicalBound(high)
	if string(low) >= string(high) {
		return Set{}
	}
	var buffer [2 * len(keyBuffer{})]byte
	bounds := appendBound(buffer[:0], low)
	bounds = appendBound(bounds, high)
	return Set{bounds: string(bounds)}
}

// singleKey returns the set of exactly one key, without any local versions of it.
func singleKey(key []byte) Set { return between(key, justAbove(key)) }

// intervals yields the bounds of each interval in ascending order. An empty bound is unbounded.
func (s Set) intervals() iter.Seq2[string, string] {
	return func(yield func(low, high string) bool) {
		for rest := s.bounds; rest != ""; {
			var low, high string
			low, rest = nextBound(rest)
			if rest != "" {
				high, rest = nextBound(rest)
			}
			if !yield(low, high) {
				return
			}
		}
	}
}

// IsEmpty reports whether s contains no version.
func (s Set) IsEmpty() bool { return s == Set{} }

// IsAny reports whether s contains every version.
func (s Set) IsAny() bool { return s == Any() }

// Allows reports whether s contains v.
func (s Set) Allows(v Version) bool {
	var buffer keyBuffer
	key := v.appendKey(buffer[:0])
	for low, high := range s.intervals() {
		if high == "" || string(key) < high {
			return low <= string(key)
		}
	}
	return false
}

// HasLowerBound reports whether s excludes the oldest versions.
func (s Set) HasLowerBound() bool {
	for low := range s.intervals() {
		if low == "" {
			return false
		}
		isOldestSemVer := low[0] == schemeSemVer && decodeSemVer(low) == "0.0.0"
		return !isOldestSemVer
	}
	return true
}

// HasUpperBound reports whether s excludes the newest versions.
func (s Set) HasUpperBound() bool {
	for _, high := range s.intervals() {
		if high == "" {
			return false
		}
	}
	return true
}

// Intersect returns the versions that are in both sets.
func (s Set) Intersect(other Set) Set {
	switch {
	case s.IsAny():
		return other
	case other.IsAny():
		return s
	}
	return merge(s, other, func(a, b bool) bool { return a && b })
}

// Union returns the versions that are in either set.
func (s Set) Union(other Set) Set {
	if s.IsEmpty() {
		return other
	}
	return merge(s, other, func(a, b bool) bool { return a || b })
}

// Difference returns the versions that are in s but not in other.
func (s Set) Difference(other Set) Set {
	return merge(s, other, func(a, b bool) bool { return a && !b })
}

// Complement returns the versions that are not in s.
func (s Set) Complement() Set { return Any().Difference(s) }

// SubsetOf reports whether other contains every version of s.
func (s Set) SubsetOf(other Set) bool { return s.Difference(other).IsEmpty() }

// merge walks the bounds of both sets in order and returns the versions for which keep is true.
// It writes a bound only where the result flips, which keeps the result canonical.
// keep(false, false) must be false.
func merge(a, b Set, keep func(inA, inB bool) bool) Set {
	var buffer [3 * len(keyBuffer{})]byte
	bounds := buffer[:0]
	var inA, inB, inResult bool
	restA, restB := a.bounds, b.bounds
	for restA != "" || restB != "" {
		var keyA, keyB, afterA, afterB, key string
		if restA != "" {
			keyA, afterA = nextBound(restA)
		}
		if restB != "" {
			keyB, afterB = nextBound(restB)
		}
		// If the keys are equal, both sets flip in the same step.
		flipA := restA != "" && (restB == "" || keyA <= keyB)
		flipB := restB != "" && (restA == "" || keyB <= keyA)
		if flipA {
			key = keyA
			restA = afterA
			inA = !inA
		}
		if flipB {
			key = keyB
			restB = afterB
			inB = !inB
		}
		if keep(inA, inB) != inResult {
			bounds = appendBound(bounds, key)
			inResult = !inResult
		}
	}
	return Set{bounds: string(bounds)}
}

// reduce combines the sets of one or more items. It splits the list in halves,
// because adding one set at a time would take quadratic time.
func reduce[T any](items []T, set func(T) Set, combine func(a, b Set) Set) Set {
	if len(items) == 1 {
		return set(items[0])
	}
	half := len(items) / 2
	return combine(reduce(items[:half], set, combine), reduce(items[half:], set, combine))
}
