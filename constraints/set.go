package constraints

import (
	"encoding/binary"
	"iter"
)

// Set is a set of versions. The zero value is empty, and sets that hold the
// same versions are ==. Sets of the SemVer dialect combine only with each other.
type Set struct {
	// cuts packs the keys at which membership flips, each after its length.
	// They strictly ascend, the first one opens an interval, intervals hold
	// their lower end only, and some version lies between any two cuts.
	// The empty key is the point below every version.
	cuts string
}

// Any returns the set of all versions.
func Any() Set { return Set{"\x00"} }

// oldestKey belongs to 0.dev0, below which there is no version.
const oldestKey = "P\x10\x110\x01\x01\x01\x01\x110"

func appendCut[K string | []byte](cuts []byte, key K) []byte {
	return append(binary.AppendUvarint(cuts, uint64(len(key))), key...)
}

func nextCut(cuts string) (key, rest string) {
	length, shift, i := 0, 0, 0
	for ; cuts[i] >= 0x80; i, shift = i+1, shift+7 {
		length |= int(cuts[i]&0x7f) << shift
	}
	length |= int(cuts[i]) << shift
	return cuts[i+1 : i+1+length], cuts[i+1+length:]
}

func lowered(key []byte) []byte {
	if string(key) == oldestKey {
		return nil
	}
	return key
}

func atLeast(low []byte) Set {
	var buffer keyBuffer
	return Set{string(appendCut(buffer[:0], lowered(low)))}
}

func between(low, high []byte) Set {
	if low, high = lowered(low), lowered(high); string(low) >= string(high) {
		return Set{}
	}
	var buffer [2 * len(keyBuffer{})]byte
	return Set{string(appendCut(appendCut(buffer[:0], low), high))}
}

func only(key []byte) Set { return between(key, justAbove(key)) }

// intervals yields the ends of each interval. An empty upper end is no end.
func (s Set) intervals() iter.Seq2[string, string] {
	return func(yield func(low, high string) bool) {
		for rest := s.cuts; rest != ""; {
			var low, high string
			if low, rest = nextCut(rest); rest != "" {
				high, rest = nextCut(rest)
			}
			if !yield(low, high) {
				return
			}
		}
	}
}

// IsEmpty reports whether s holds no version.
func (s Set) IsEmpty() bool { return s == Set{} }

// IsAny reports whether s holds every version.
func (s Set) IsAny() bool { return s == Any() }

// Allows reports whether s holds v.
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

// HasLowerBound reports whether s leaves out the oldest versions.
func (s Set) HasLowerBound() bool {
	for low := range s.intervals() {
		return low != "" && (low[0] != bandSemVer || decodeSemVer(low) != "0.0.0")
	}
	return true
}

// HasUpperBound reports whether s leaves out the newest versions.
func (s Set) HasUpperBound() bool {
	for _, high := range s.intervals() {
		if high == "" {
			return false
		}
	}
	return true
}

// Intersect returns the versions that both sets hold.
func (s Set) Intersect(other Set) Set {
	switch {
	case s.IsAny():
		return other
	case other.IsAny():
		return s
	}
	return merge(s, other, func(a, b bool) bool { return a && b })
}

// Union returns the versions that either set holds.
func (s Set) Union(other Set) Set {
	if s.IsEmpty() {
		return other
	}
	return merge(s, other, func(a, b bool) bool { return a || b })
}

// Difference returns the versions that s holds and other does not.
func (s Set) Difference(other Set) Set {
	return merge(s, other, func(a, b bool) bool { return a && !b })
}

// Complement returns the versions that s does not hold.
func (s Set) Complement() Set { return Any().Difference(s) }

// SubsetOf reports whether other holds every version of s.
func (s Set) SubsetOf(other Set) bool { return s.Difference(other).IsEmpty() }

// merge sweeps over both sets and keeps the stretches where keep holds.
func merge(a, b Set, keep func(inA, inB bool) bool) Set {
	var buffer [3 * len(keyBuffer{})]byte
	cuts := buffer[:0]
	var inA, inB, inside bool
	for restA, restB := a.cuts, b.cuts; restA != "" || restB != ""; {
		var keyA, keyB, afterA, afterB, key string
		if restA != "" {
			keyA, afterA = nextCut(restA)
		}
		if restB != "" {
			keyB, afterB = nextCut(restB)
		}
		takeA := restA != "" && (restB == "" || keyA <= keyB)
		takeB := restB != "" && (restA == "" || keyB <= keyA)
		if takeA {
			key, restA, inA = keyA, afterA, !inA
		}
		if takeB {
			key, restB, inB = keyB, afterB, !inB
		}
		if keep(inA, inB) != inside {
			cuts, inside = appendCut(cuts, key), !inside
		}
	}
	return Set{string(cuts)}
}

// reduce combines halves rather than one set after another, which would take quadratic time.
func reduce[T any](items []T, set func(T) Set, combine func(a, b Set) Set) Set {
	if len(items) == 1 {
		return set(items[0])
	}
	half := len(items) / 2
	return combine(reduce(items[:half], set, combine), reduce(items[half:], set, combine))
}
