package tomltree

import (
	"fmt"
	"strings"
)

// This file finds the block of a script, as PEP 723 defines it.

// OpeningLine starts the block of a script.
const OpeningLine = "# /// script"

const (
	closingLine = "# ///"
	// margin starts each line of a block. An empty line may leave out the space.
	margin = "# "
)

// block is an opening line with the comments after it.
type block struct {
	opening Span
	// closing is the last closing line among the comments, or zero.
	closing Span
	// almostClosing is the last line that would close the block but for its spaces, or zero.
	almostClosing Span
	// end is the offset of the first line that cannot belong to the block.
	end int
}

func (b block) isClosed() bool { return b.closing.End > 0 }

// HasBlock reports whether a line of source opens the block of a script.
func HasBlock(source string) bool {
	_, found := findLine(source, 0, OpeningLine, isOpening)
	return found
}

func isOpening(line string) bool { return line == OpeningLine }

func isClosing(line string) bool { return line == closingLine }

// findLine returns the first line that starts with prefix and is wanted. from is the start of a line.
func findLine(source string, from int, prefix string, isWanted func(line string) bool) (line Span, found bool) {
	for from < len(source) {
		distance := strings.Index(source[from:], prefix)
		if distance < 0 {
			break
		}
		start := from + distance
		line, from = lineFrom(source, start)
		startsLine := start == 0 || source[start-1] == '\n' || source[:start] == bomUTF8
		if startsLine && isWanted(source[line.Start:line.End]) {
			return line, true
		}
	}
	return Span{}, false
}

// lineFrom returns the rest of a line without its line ending, and where the next line starts.
func lineFrom(source string, start int) (line Span, next int) {
	text, _, hasEnding := strings.Cut(source[start:], "\n")
	if !hasEnding {
		return Span{Start: start, End: len(source)}, len(source)
	}
	return Span{Start: start, End: start + len(strings.TrimSuffix(text, "\r"))}, start + len(text) + len("\n")
}

// findBlock returns the first block at or after an offset.
func findBlock(source string, from int) (b block, found bool) {
	b.opening, found = findLine(source, from, OpeningLine, isOpening)
	if !found {
		return b, false
	}
	_, b.end = lineFrom(source, b.opening.Start)
	for {
		line, next := lineFrom(source, b.end)
		switch text := source[line.Start:line.End]; {
		case text != "#" && !strings.HasPrefix(text, margin):
			return b, true
		case isClosing(text):
			b.closing = line
		case strings.TrimSpace(text[len("#"):]) == "///":
			b.almostClosing = line
		}
		b.end = next
	}
}

// findAlmostOpening returns the first line that would open a block but for white space or a lone CR at its end.
func findAlmostOpening(source string) (line Span, found bool) {
	line, found = findLine(strings.ReplaceAll(source, "\r", "\n"), 0, OpeningLine, func(line string) bool {
		return isOpening(strings.TrimRight(line, " \t"))
	})
	return Span{Start: line.Start, End: line.Start + len(OpeningLine)}, found
}

// whyUnusable says why no tool can read a script's first block, or returns nil.
func (b block) whyUnusable(d *Document) *Fault {
	if !b.isClosed() {
		return b.describeUnclosed(d)
	}
	for from := b.end; ; {
		other, found := findBlock(d.Source, from)
		switch {
		case !found:
			return nil
		case other.isClosed():
			return b.describeSecond(d, other.opening)
		}
		from = other.end
	}
}

func (b block) describeSecond(d *Document, second Span) *Fault {
	return &Fault{
		Span:    second,
		Message: fmt.Sprintf("a script can have only one script block, and it has one on line %d", d.LineOf(b.opening)),
		Help:    "merge the two blocks, or remove one",
	}
}

func (b block) describeUnclosed(d *Document) *Fault {
	if b.almostClosing.End > 0 {
		return &Fault{
			Span:    b.almostClosing,
			Message: "the script block is not closed, because this line has extra white space",
			Help:    fmt.Sprintf("make the line exactly %q", closingLine),
		}
	}
	line, _ := lineFrom(d.Source, b.end)
	if marker := findMergeMarker(d.Raw(line)); marker != nil {
		marker.Span = Span{Start: line.Start, End: line.Start + marker.Span.End}
		return marker
	}
	fault := &Fault{
		Span:    b.opening,
		Message: "the script block is not closed",
		Help:    fmt.Sprintf("end it with the line %q", closingLine),
	}
	if _, closesLater := findLine(d.Source, b.end, closingLine, isClosing); closesLater {
		fault.Message += fmt.Sprintf(", because line %d does not start with %q", d.LineOf(line), margin)
		fault.Help = fmt.Sprintf(`start each line of the block with %q, and write an empty line as "#"`, margin)
	}
	return fault
}
