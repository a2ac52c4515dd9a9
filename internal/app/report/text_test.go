package report

import (
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/rules"
)

const spellingSource = "one\ntwo\nthree\n"

// spellingFindings returns three findings, of which all but the last have a safe fix.
func spellingFindings(severity rules.Severity) []rules.Finding {
	var findings []rules.Finding
	for word := range strings.FieldsSeq(spellingSource) {
		f := errorAt(spellingSource, word, "")
		f.Rule, f.Severity, f.Message = "unnormalized-constraint", severity, "about-"+word
		f.Fix.Safe = word != "three"
		findings = append(findings, f)
	}
	return findings
}

func TestOnlyTextJoinsSpellingNotes(t *testing.T) {
	r := reportOf(spellingSource, spellingFindings(rules.Note)...)
	for _, format := range Formats {
		if got := render(t, r, format); strings.Contains(got, "about-two") == (format == Text) {
			t.Errorf("%s:\n%s", format, got)
		}
	}
	r.Files = append(r.Files, r.Files[0])
	got := render(t, r, Text)
	if strings.Count(got, "[-] 3 constraints") != 2 || !strings.Contains(got, "6 notes in 2 files") {
		t.Errorf("want an entry for each file, marked as partly fixable, and every note counted:\n%s", got)
	}
}

func TestSpellingFindingsAboveNotesStaySeparate(t *testing.T) {
	got := render(t, reportOf(spellingSource, spellingFindings(rules.Warning)...), Text)
	for _, want := range []string{": [*] about-one", ": [*] about-two", ": about-three"} {
		if !strings.Contains(got, want) {
			t.Errorf("want %q in:\n%s", want, got)
		}
	}
}
