// Package comment keeps Markdown short enough for a comment on a pull request.
package comment

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
)

// capacity is GitHub's limit on a comment, less what the last sentence and a bot's own lines need.
// It is counted in bytes, of which a text has at least as many as characters.
const capacity = 65536 - 1024

// Body is the Markdown of one comment. All its sections share the room.
type Body struct {
	// Heading is always written.
	Heading  string
	Sections []Section
}

// Section is a table or a list. Its head is written only if one of its rows is.
type Section struct {
	Head string
	Rows []Row
}

// Row is a part of a [Body] that may be left out. Its text ends with a newline.
type Row struct {
	Text string
	// Noun is what the row is counted as if it is left out, such as "warning".
	Noun string
	// Priority decides which rows get room first: the higher ones, and among equals the earlier ones.
	Priority int
}

// rowPlace is the position of a row in a comment.
type rowPlace struct{ section, row int }

func (b Body) row(place rowPlace) Row { return b.Sections[place.section].Rows[place.row] }

// Write writes the rows that fit, in their order, and then says what it left out.
func (b Body) Write(w io.Writer) {
	shown, leftOut := b.choose()
	fmt.Fprint(w, b.Heading)
	for i, section := range b.Sections {
		head := section.Head
		for j, row := range section.Rows {
			if shown[rowPlace{i, j}] {
				fmt.Fprint(w, head, row.Text)
				head = ""
			}
		}
	}
	if leftOut != nil {
		fmt.Fprintf(w, "\nLeft out to fit in a comment: %s. `--format json` lists everything.\n", countRows(leftOut))
	}
}

func (b Body) choose() (shown map[rowPlace]bool, leftOut []Row) {
	shown = map[rowPlace]bool{}
	isStarted := make([]bool, len(b.Sections))
	room := capacity - len(b.Heading)
	for _, place := range b.byPriority() {
		row := b.row(place)
		size := len(row.Text)
		if !isStarted[place.section] {
			size += len(b.Sections[place.section].Head)
		}
		if size > room {
			leftOut = append(leftOut, row)
			continue
		}
		room -= size
		shown[place] = true
		isStarted[place.section] = true
	}
	return shown, leftOut
}

func (b Body) byPriority() []rowPlace {
	var places []rowPlace
	for i, section := range b.Sections {
		for j := range section.Rows {
			places = append(places, rowPlace{i, j})
		}
	}
	slices.SortStableFunc(places, func(x, y rowPlace) int { return cmp.Compare(b.row(y).Priority, b.row(x).Priority) })
	return places
}

// countRows returns a phrase such as "1 warning and 20 notes".
func countRows(rows []Row) string {
	var nouns []string
	counts := map[string]int{}
	for _, row := range rows {
		if counts[row.Noun] == 0 {
			nouns = append(nouns, row.Noun)
		}
		counts[row.Noun]++
	}
	parts := make([]string, len(nouns))
	for i, noun := range nouns {
		parts[i] = phrase.Count(counts[noun], noun)
	}
	return phrase.List(parts, "and")
}
