package changes_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/app/changes"
)

func TestMarkdownLeavesOutRespellingsFirst(t *testing.T) {
	found := slices.Repeat([]changes.Change{{File: "a/pyproject.toml", Dependency: "same", Kind: changes.Respelled}}, 5000)
	found = append(found, changes.Change{File: "b/pyproject.toml", Dependency: "last", Kind: changes.Removed})
	var output strings.Builder
	changes.Report{Changes: found}.WriteMarkdown(&output, "main")
	got := output.String()
	ending := regexp.MustCompile("\n\\| `last` .*\n\nLeft out to fit in a comment: \\d+ respellings\\. .*\n$")
	if len(got) > 65536 || !ending.MatchString(got) {
		t.Errorf("got %d bytes, which end in:\n%s", len(got), got[len(got)-300:])
	}
}
