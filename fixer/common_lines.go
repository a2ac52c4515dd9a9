package fixer

import "slices"

// commonLines returns as many lines as possible that stay unchanged, in order. Lines that occur in only
// one text are dropped first, which keeps the search fast when nearly every line has been reformatted.
//
// The search is here because the libraries for it do work when the program starts.
func commonLines(before, after []string) []linePair {
	symbols := symbolsForSharedLines(before, after)
	oldSymbols, oldIndexes := encodeLines(before, symbols)
	newSymbols, newIndexes := encodeLines(after, symbols)
	common := appendCommon(nil, oldSymbols, newSymbols, linePair{})
	for i, pair := range common {
		common[i] = linePair{before: oldIndexes[pair.before], after: newIndexes[pair.after]}
	}
	return common
}

// symbolsForSharedLines numbers the lines that both texts have.
func symbolsForSharedLines(before, after []string) map[string]int {
	inAfter := map[string]bool{}
	for _, line := range after {
		inAfter[line] = true
	}
	symbols := map[string]int{}
	for i, line := range before {
		if inAfter[line] {
			symbols[line] = i
		}
	}
	return symbols
}

// encodeLines returns the symbols of the lines that have one, and the index of each such line.
func encodeLines(lines []string, symbols map[string]int) (encoded, indexes []int) {
	for i, line := range lines {
		if symbol, ok := symbols[line]; ok {
			encoded = append(encoded, symbol)
			indexes = append(indexes, i)
		}
	}
	return encoded, indexes
}

// appendCommon appends a longest common subsequence of a and b, which start at origin in the whole texts.
// It is Myers's algorithm in linear space: it splits both where a shortest edit script is half done.
func appendCommon(common []linePair, a, b []int, origin linePair) []linePair {
	keep := func(x, y int) {
		common = append(common, linePair{before: origin.before + x, after: origin.after + y})
	}
	start, aEnd, bEnd := 0, len(a), len(b)
	for ; start < aEnd && start < bEnd && a[start] == b[start]; start++ {
		keep(start, start)
	}
	for start < aEnd && start < bEnd && a[aEnd-1] == b[bEnd-1] {
		aEnd--
		bEnd--
	}
	if start < aEnd && start < bEnd {
		x, y := halfway(a[start:aEnd], b[start:bEnd])
		x, y = start+x, start+y
		common = appendCommon(common, a[start:x], b[start:y], linePair{origin.before + start, origin.after + start})
		common = appendCommon(common, a[x:aEnd], b[y:bEnd], linePair{origin.before + x, origin.after + y})
	}
	for i := range len(a) - aEnd {
		keep(aEnd+i, bEnd+i)
	}
	return common
}

// halfway returns where the searches from both ends meet. a and b must differ in their first and in their last symbols.
func halfway(a, b []int) (x, y int) {
	forward := newFrontier(len(a), len(b), func(x, y int) bool { return a[x] == b[y] })
	backward := newFrontier(len(a), len(b), func(x, y int) bool { return a[len(a)-1-x] == b[len(b)-1-y] })
	for edits := 1; ; edits++ {
		if x, y, meets := forward.advance(edits, backward); meets {
			return x, y
		}
		if x, y, meets := backward.advance(edits, forward); meets {
			return len(a) - x, len(b) - y
		}
	}
}

// frontier is how far a search has come in a grid. Removing a line goes along x, and adding one along y.
type frontier struct {
	width, height int
	matches       func(x, y int) bool
	// farthest has the greatest x that is reached on each diagonal x-y, at the index x-y+height, or -1.
	farthest []int
}

func newFrontier(width, height int, matches func(x, y int) bool) *frontier {
	f := &frontier{width: width, height: height, matches: matches, farthest: slices.Repeat([]int{-1}, width+height+1)}
	f.farthest[height] = 0
	return f
}

// reach returns the greatest x on a diagonal, or -1.
func (f *frontier) reach(diagonal int) int {
	if diagonal < -f.height || diagonal > f.width {
		return -1
	}
	return f.farthest[diagonal+f.height]
}

// advance goes as far as so many edits allow, and stops at a point that the opposite search has passed.
func (f *frontier) advance(edits int, opposite *frontier) (x, y int, meets bool) {
	for diagonal := -edits; diagonal <= edits; diagonal += 2 {
		x = f.reach(diagonal)
		if removing := f.reach(diagonal - 1); removing >= 0 && removing < f.width {
			x = max(x, removing+1)
		}
		if adding := f.reach(diagonal + 1); adding-diagonal <= f.height {
			x = max(x, adding)
		}
		if x < 0 {
			continue
		}
		for y = x - diagonal; x < f.width && y < f.height && f.matches(x, y); y++ {
			x++
		}
		f.farthest[diagonal+f.height] = x
		if other := opposite.reach(f.width - f.height - diagonal); other >= 0 && x+other >= f.width {
			return x, y, true
		}
	}
	return 0, 0, false
}
