package constraints

import "slices"

// Region is one result of [Split]: versions that all belong to the same input sets.
type Region struct {
	Versions Set
	Members  []int // ascending indexes of those input sets
}

// Split divides the union of the sets into the fewest disjoint regions such that
// each set is a union of regions. Regions are ordered by their oldest version.
func Split(sets ...Set) []Region {
	var keys []string
	setsFlippingAt := map[string][]int{}
	for i, set := range sets {
		for rest := set.bounds; rest != ""; {
			var key string
			key, rest = nextBound(rest)
			if setsFlippingAt[key] == nil {
				keys = append(keys, key)
			}
			setsFlippingAt[key] = append(setsFlippingAt[key], i)
		}
	}
	slices.Sort(keys)

	// Some set flips at every key, so adjacent intervals belong to different
	// regions, and the bounds of each region are canonical without merging.
	var regions []Region
	var regionBounds [][]byte
	regionByMembers := map[string]int{}
	inside := make([]byte, len(sets)) // 0 or 1 for each set; bytes, so that it converts to a map key
	for k, key := range keys {
		for _, i := range setsFlippingAt[key] {
			inside[i] ^= 1
		}
		if !slices.Contains(inside, 1) {
			continue
		}
		index, known := regionByMembers[string(inside)]
		if !known {
			index = len(regions)
			regionByMembers[string(inside)] = index
			regions = append(regions, Region{Members: indexesOfOnes(inside)})
			regionBounds = append(regionBounds, nil)
		}
		regionBounds[index] = appendBound(regionBounds[index], key)
		if k+1 < len(keys) {
			regionBounds[index] = appendBound(regionBounds[index], keys[k+1])
		}
	}
	for i := range regions {
		regions[i].Versions = Set{bounds: string(regionBounds[i])}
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
