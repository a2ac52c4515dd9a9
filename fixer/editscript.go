package fixer

import (
	"unicode"
	"unicode/utf8"

	"github.com/sergi/go-diff/diffmatchpatch"
)

// contextLines is how many unchanged lines a hunk shows on each side of a change.
const contextLines = 3

// lineAction is what happens to a line. Its value is the line's prefix in a unified diff.
type lineAction byte

const (
	keepLine   lineAction = ' '
	removeLine lineAction = '-'
	addLine    lineAction = '+'
)

// linePair is a line index in the old text and one in the new text.
type linePair struct{ before, after int }

// step keeps, removes or adds one line.
type step struct {
	action lineAction
	start  linePair
}

// end returns where the next step starts.
func (s step) end() linePair {
	end := s.start
	if s.action != addLine {
		end.before++
	}
	if s.action != removeLine {
		end.after++
	}
	return end
}

// editScript returns the steps that turn before into after.
func editScript(before, after []string) []step {
	var script []step
	var position linePair
	emit := func(action lineAction) {
		next := step{action: action, start: position}
		script = append(script, next)
		position = next.end()
	}
	replaceUpTo := func(target linePair) {
		for position.before < target.before {
			emit(removeLine)
		}
		for position.after < target.after {
			emit(addLine)
		}
	}
	for _, common := range commonLines(before, after) {
		replaceUpTo(common)
		emit(keepLine)
	}
	replaceUpTo(linePair{before: len(before), after: len(after)})
	return script
}

// commonLines returns the lines that stay unchanged. Lines that occur in only one text are
// dropped first, which keeps the search fast when nearly every line has been reformatted.
func commonLines(before, after []string) []linePair {
	symbols := symbolsForSharedLines(before, after)
	oldSymbols, oldIndexes := encodeLines(before, symbols)
	newSymbols, newIndexes := encodeLines(after, symbols)
	differ := diffmatchpatch.New()
	differ.DiffTimeout = 0 // a time limit would make the result vary between runs
	var common []linePair
	var oldAt, newAt int
	for _, run := range differ.DiffMainRunes(oldSymbols, newSymbols, false) {
		length := utf8.RuneCountInString(run.Text)
		switch run.Type {
		case diffmatchpatch.DiffDelete:
			oldAt += length
		case diffmatchpatch.DiffInsert:
			newAt += length
		case diffmatchpatch.DiffEqual:
			for range length {
				pair := linePair{before: oldIndexes[oldAt], after: newIndexes[newAt]}
				if before[pair.before] == after[pair.after] { // in a huge file, two lines can share a symbol
					common = append(common, pair)
				}
				oldAt++
				newAt++
			}
		}
	}
	return common
}

// symbolsForSharedLines assigns a rune to each line that both texts have, because the library compares runes.
func symbolsForSharedLines(before, after []string) map[string]rune {
	const firstSymbol = 0xe000 // above the surrogates, which do not survive the library's conversion to strings
	inAfter := map[string]bool{}
	for _, line := range after {
		inAfter[line] = true
	}
	symbols := map[string]rune{}
	for _, line := range before {
		if _, assigned := symbols[line]; inAfter[line] && !assigned {
			symbols[line] = firstSymbol + rune(len(symbols))%(unicode.MaxRune-firstSymbol)
		}
	}
	return symbols
}

// encodeLines returns the symbols of the lines that have one, and the index of each such line.
func encodeLines(lines []string, symbols map[string]rune) (encoded []rune, indexes []int) {
	for i, line := range lines {
		if symbol, ok := symbols[line]; ok {
			encoded = append(encoded, symbol)
			indexes = append(indexes, i)
		}
	}
	return encoded, indexes
}

// hunks groups the changes with their context. Changes whose context touches or overlaps share a hunk.
func hunks(script []step, context int) [][]step {
	var all [][]step
	var start, end int // of the last hunk
	for i, s := range script {
		if s.action == keepLine {
			continue
		}
		if all == nil || i-context > end {
			all = append(all, nil)
			start = max(i-context, 0)
		}
		end = min(i+1+context, len(script))
		all[len(all)-1] = script[start:end]
	}
	return all
}
