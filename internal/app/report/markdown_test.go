package report_test

import (
	"bufio"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/app/report"
	"github.com/pylint-deps/pylint-deps/rules"
)

func TestMarkdownLeavesOutNotesBeforeErrors(t *testing.T) {
	findings := slices.Repeat([]rules.Finding{{Severity: rules.Note, Message: "spelling"}}, 5000)
	findings = append(findings, rules.Finding{Severity: rules.Error, Message: "last"})
	var output strings.Builder
	w := bufio.NewWriter(&output)
	if err := (report.Report{Files: []report.File{{Findings: findings}}}).Write(w, report.Markdown); err != nil {
		t.Fatal(err)
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	got := output.String()
	ending := regexp.MustCompile(`\| last \|\n\nLeft out to fit in a comment: \d+ notes\. .*\n$`)
	if len(got) > 65536 || !ending.MatchString(got) || !strings.Contains(got, "1 error, 5000 notes") {
		t.Errorf("got %d bytes, which end in:\n%s", len(got), got[len(got)-300:])
	}
}
