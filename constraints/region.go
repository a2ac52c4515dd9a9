package constraints

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Region is a set of versions that the same members of a [Split] hold.
type Region struct {
	Versions Set
	Members  []int // ascending indexes into the sets that were split
}

// Split divides the union of the sets into the fewest disjoint regions such
// that each set is a union of regions. They come in the order of their oldest versions.
func Split(sets ...Set) []Region {
	flips := map[string][]int{}
	var keys []string
	for i, set := range sets {
		for rest := set.cuts; rest != ""; {
			var key string
			if key, rest = nextCut(rest); flips[key] == nil {
				keys = append(keys, key)
			}
			flips[key] = append(flips[key], i)
		}
	}
	slices.Sort(keys)

	var regions []Region
	var cuts [][]byte
	byMembers := map[string]int{}
	inside := make([]byte, len(sets))
	for k, key := range keys {
		for _, i := range flips[key] {
			inside[i] ^= 1
		}
		if !slices.Contains(inside, 1) {
			continue
		}
		index, known := byMembers[string(inside)]
		if !known {
			index = len(regions)
			byMembers[string(inside)] = index
			regions, cuts = append(regions, Region{Members: indexesOfOnes(inside)}), append(cuts, nil)
		}
		if cuts[index] = appendCut(cuts[index], key); k+1 < len(keys) {
			cuts[index] = appendCut(cuts[index], keys[k+1])
		}
	}
	for i := range regions {
		regions[i].Versions = Set{string(cuts[i])}
	}
	return regions
}

func indexesOfOnes(flags []byte) []int {
	var indexes []int
	for i, flag := range flags {
		if flag == 1 {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// Release is a final version as major, minor and patch, which is how Pythons are numbered.
type Release [3]uint32

// Compare returns -1, 0 or +1 as r is older than, equal to or newer than other.
func (r Release) Compare(other Release) int { return slices.Compare(r[:], other[:]) }

// String writes two segments, or three if the patch is not zero.
func (r Release) String() string {
	text := strconv.Itoa(int(r[0])) + "." + strconv.Itoa(int(r[1]))
	if r[2] != 0 {
		text += "." + strconv.Itoa(int(r[2]))
	}
	return text
}

// Releases returns the ascending points at which s starts and stops holding
// the final versions of two or three segments. After an odd count it never stops.
func (s Set) Releases(segments int) []Release {
	var points []Release
	for rest := s.cuts; rest != ""; {
		var key string
		key, rest = nextCut(rest)
		release, exists := ceiling(key, segments)
		switch last := len(points) - 1; {
		case !exists:
			return points
		case last >= 0 && points[last] == release:
			points = points[:last]
		default:
			points = append(points, release)
		}
	}
	return points
}

// ceiling returns the oldest release of so many segments that is not below key.
func ceiling(key string, segments int) (release Release, exists bool) {
	if key == "" {
		return release, true
	}
	if !strings.HasPrefix(key, oldestKey[:2]) { // another band, or an epoch
		return release, false
	}
	key = key[2:]
	for i := 0; i < segments && key[0] != markLow; i++ {
		var digits string
		digits, key = cutNumber(key)
		number, _ := strconv.ParseUint(digits, 10, 64)
		if number >= math.MaxInt32 { // too large to tell apart: round up in the segment before
			if i > 0 {
				release[i-1]++
			}
			return release, i > 0
		}
		release[i] = uint32(number)
	}
	if key > string([]byte{markLow, stageFinal, markLow, markHigh}) {
		release[segments-1]++
	}
	return release, true
}
