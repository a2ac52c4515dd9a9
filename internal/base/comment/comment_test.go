package comment_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/comment"
)

const gitHubLimit = 65536

func written(sections ...comment.Section) string {
	var text strings.Builder
	comment.Body{Heading: "# Title\n", Sections: sections}.Write(&text)
	return text.String()
}

func TestShortBodyIsWrittenInItsOrder(t *testing.T) {
	got := written(
		comment.Section{Head: "A\n", Rows: []comment.Row{{Text: "low\n"}, {Text: "high\n", Priority: 1}}},
		comment.Section{Head: "no rows\n"},
		comment.Section{Head: "B\n", Rows: []comment.Row{{Text: "last\n"}}},
	)
	if want := "# Title\nA\nlow\nhigh\nB\nlast\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLongBodyKeepsTheImportantRowsAndCountsTheRest(t *testing.T) {
	const notes = 10000
	got := written(
		comment.Section{Head: "notes\n", Rows: slices.Repeat([]comment.Row{{Text: "a note, é\n", Noun: "note"}}, notes)},
		comment.Section{Head: "huge\n", Rows: []comment.Row{{Text: strings.Repeat("x", gitHubLimit), Noun: "error", Priority: 1}}},
		comment.Section{Head: "errors\n", Rows: []comment.Row{{Text: "a late error\n", Noun: "error", Priority: 1}}},
	)
	if len(got) > gitHubLimit || len(got) < gitHubLimit*9/10 {
		t.Errorf("got %d bytes, want a little under %d", len(got), gitHubLimit)
	}
	ending := fmt.Sprintf("a note, é\nerrors\na late error\n\nLeft out to fit in a comment: 1 error and %d notes. `--format json` lists everything.\n",
		notes-strings.Count(got, "a note"))
	if !strings.HasSuffix(got, ending) {
		t.Errorf("got the ending %q, want %q", got[len(got)-len(ending):], ending)
	}
}

func TestHeadsCountTowardsTheLimit(t *testing.T) {
	section := comment.Section{Head: strings.Repeat("-", 100) + "\n", Rows: []comment.Row{{Text: "row\n", Noun: "row"}}}
	if got := written(slices.Repeat([]comment.Section{section}, 1000)...); len(got) > gitHubLimit {
		t.Errorf("got %d bytes, want at most %d", len(got), gitHubLimit)
	}
}
