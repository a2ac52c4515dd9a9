package constraints

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Release is a final version as major, minor and patch, which is how Python itself is numbered.
type Release [3]uint32

// Compare returns -1, 0 or +1 as r is older than, equal to or newer than other.
func (r Release) Compare(other Release) int { return slices.Compare(r[:], other[:]) }

// String returns two segments, or three if the patch is not zero.
func (r Release) String() string {
	major, minor, patch := r[0], r[1], r[2]
	text := strconv.Itoa(int(major)) + "." + strconv.Itoa(int(minor))
	if patch != 0 {
		text += "." + strconv.Itoa(int(patch))
	}
	return text
}

// Releases restricts s to the final versions with this many segments. It returns
// the ascending releases at which membership flips: the first starts a range, the second
// ends it, and so on. If their number is odd, the last range has no upper bound.
//
// A [Release] has room for 1 to 3 segments, so any other number counts as the nearest of those.
func (s Set) Releases(segments int) []Release {
	segments = min(max(segments, 1), len(Release{}))
	var flips []Release
	for rest := s.bounds; rest != ""; {
		var key string
		key, rest = nextBound(rest)
		release, exists := roundUpToRelease(key, segments)
		if !exists {
			break
		}
		if last := len(flips) - 1; last >= 0 && flips[last] == release {
			flips = flips[:last] // two flips with no release between them cancel out
		} else {
			flips = append(flips, release)
		}
	}
	return flips
}

// roundUpToRelease returns the oldest release with this many segments that is not below key.
// exists is false if key is above every Release.
func roundUpToRelease(key string, segments int) (release Release, exists bool) {
	if key == "" {
		return release, true
	}
	rest, ok := strings.CutPrefix(key, epochZeroPrefix)
	if !ok {
		return release, false
	}
	for i := 0; i < segments && rest[0] != markLow; i++ {
		var digits string
		digits, rest = cutNumber(rest)
		number, _ := strconv.ParseUint(digits, 10, 64) // the maximum on overflow
		if number >= math.MaxInt32 {
			// The number does not fit, so carry into the previous segment.
			if i == 0 {
				return release, false
			}
			release[i-1]++
			return release, true
		}
		release[i] = uint32(number)
	}
	// This is how the key of the release itself ends: no more segments, final, no post, no dev.
	finalSuffix := string([]byte{markLow, stageFinal, markLow, markHigh})
	if rest > finalSuffix {
		release[segments-1]++
	}
	return release, true
}
