package fixer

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
