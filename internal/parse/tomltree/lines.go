package tomltree

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// LineAt returns the line that contains an offset, without its line ending.
func LineAt(source string, offset int) Span {
	line := Span{Start: strings.LastIndexByte(source[:offset], '\n') + 1, End: len(source)}
	if length := strings.IndexByte(source[offset:], '\n'); length >= 0 {
		line.End = line.Start + len(strings.TrimSuffix(source[line.Start:offset+length], "\r"))
	}
	return line
}

// LineOf returns the line on which a span starts, counted from 1. For many spans, use [Lines].
func (d *Document) LineOf(s Span) int { return 1 + strings.Count(d.Source[:s.Start], "\n") }

// Lines converts offsets to lines and columns. It is not safe for concurrent use.
type Lines struct {
	source string
	starts []int // the offset of each line
	// characters[i] is the number of characters before block i. It is filled on
	// demand, so that a column on a very long line does not need a scan of that line.
	characters []int
}

const blockSize = 256

// NewLines indexes a text.
func NewLines(source string) *Lines {
	l := &Lines{source: source, starts: make([]int, 1, strings.Count(source, "\n")+1)}
	for offset := 0; ; {
		length := strings.IndexByte(source[offset:], '\n')
		if length < 0 {
			return l
		}
		offset += length + 1
		l.starts = append(l.starts, offset)
	}
}

// Count returns the number of lines, of which the last may be empty.
func (l *Lines) Count() int { return len(l.starts) }

// Number returns the line of an offset, counted from 1.
func (l *Lines) Number(offset int) int {
	line, _ := slices.BinarySearch(l.starts, offset+1)
	return line
}

// Line returns the span of a line, counted from 1, without its line ending.
func (l *Lines) Line(number int) Span {
	if number == len(l.starts) {
		return Span{Start: l.starts[number-1], End: len(l.source)}
	}
	start := l.starts[number-1]
	newline := l.starts[number] - 1
	text := strings.TrimSuffix(l.source[start:newline], "\r")
	return Span{Start: start, End: start + len(text)}
}

// Position returns the line and the column in characters of an offset, both counted from 1.
func (l *Lines) Position(offset int) (line, column int) {
	line = l.Number(offset)
	start := l.starts[line-1]
	if start == 0 && strings.HasPrefix(l.source[:offset], bomUTF8) { // a script keeps its mark, which takes no column
		start = len(bomUTF8)
	}
	if offset-start < blockSize {
		return line, 1 + countCharacters(l.source[start:offset])
	}
	return line, 1 + l.charactersBefore(offset) - l.charactersBefore(start)
}

func (l *Lines) charactersBefore(offset int) int {
	block := offset / blockSize
	for i := len(l.characters); i <= block; i++ {
		count := 0
		if i > 0 {
			count = l.characters[i-1] + countCharacters(l.source[(i-1)*blockSize:i*blockSize])
		}
		l.characters = append(l.characters, count)
	}
	return l.characters[block] + countCharacters(l.source[block*blockSize:offset])
}

// countCharacters counts leading bytes, so counts add up even if a block boundary splits a character.
func countCharacters(text string) int {
	count := 0
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			count++
		}
	}
	return count
}
