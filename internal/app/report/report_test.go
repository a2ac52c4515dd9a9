package report

import (
	"bufio"
	"encoding/json"
	"encoding/xml"
	"errors"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// locate returns the location of the first occurrence of text in source.
func locate(source, text string) rules.Location {
	start := strings.Index(source, text)
	l := rules.Location{File: "pyproject.toml", Span: manifest.Span{Start: start, End: start + len(text)}}
	lines := tomltree.NewLines(source)
	l.Line, l.Column = lines.Position(l.Span.Start)
	l.EndLine, l.EndColumn = lines.Position(l.Span.End)
	return l
}

// errorAt returns an error about text, with a fix that replaces it.
func errorAt(source, text, replacement string) rules.Finding {
	l := locate(source, text)
	return rules.Finding{
		Location: l, Rule: "invalid-constraint", Severity: rules.Error, Message: "the message",
		Fix: &rules.Fix{Edits: []rules.Edit{{Start: l.Span.Start, End: l.Span.End, Text: replacement}}},
	}
}

func reportOf(source string, findings ...rules.Finding) Report {
	return Report{Files: []File{{Path: "pyproject.toml", Source: source, Findings: findings}}}
}

func render(t *testing.T, r Report, format Format) string {
	t.Helper()
	var output strings.Builder
	w := bufio.NewWriter(&output)
	if err := errors.Join(r.Write(w, format), w.Flush()); err != nil {
		t.Fatalf("%s: %v", format, err)
	}
	return output.String()
}

func TestSnippetUnderlinesEachSpanInSourceOrder(t *testing.T) {
	source := "first = 1\n" + strings.Repeat("\n", 8) + "\té = 'bad'\n"
	f := errorAt(source, "'bad'", "")
	f.Label = "here"
	f.Fix = nil
	f.Related = []rules.Related{
		{Location: locate(source, "first"), Message: "earlier"},
		{Location: rules.Location{File: "other.toml", Line: 4, Column: 2}, Message: "elsewhere"},
	}
	want := `error[invalid-constraint]: the message
  --> pyproject.toml:10:6
   |
 1 | first = 1
   | ----- earlier
...
10 |     é = 'bad'
   |         ^^^^^ here
   |
   = other.toml:4:2: elsewhere`
	got, _, _ := strings.Cut(render(t, reportOf(source, f), Text), "\n\n")
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestLongLinesAreTruncatedBetweenCharacters(t *testing.T) {
	padding := strings.Repeat("€", 1000)
	source := padding + "bad" + padding
	got := render(t, reportOf(source, errorAt(source, "bad", "")), Text)
	if len(got) > len(padding) || strings.Count(got, "…") != 2 || !strings.Contains(got, "€bad€") {
		t.Errorf("the line is not truncated around the span:\n%s", got)
	}
	if strings.ContainsRune(got, utf8.RuneError) || strings.Contains(got, `\x`) {
		t.Errorf("a character is cut in half:\n%s", got)
	}
}

func TestNoFormatShowsASecret(t *testing.T) {
	const url = "https://ci:hunter2@example.com"
	const source = "a = { version = 'bad', url = '" + url + "' }\n"
	besideSecret := errorAt(source, "bad", "good")
	insertsSecret := errorAt(source, "bad", "'"+url+"'")
	r := reportOf(source, besideSecret, insertsSecret)
	for _, format := range Formats {
		if got := render(t, r, format); strings.Contains(got, "hunter2") {
			t.Errorf("%s shows the password:\n%s", format, got)
		}
	}
	if suggestions := r.asReviewdog().Diagnostics[0].Suggestions; suggestions != nil {
		t.Errorf("reviewdog would quote the line with the password for %v", suggestions)
	}
}

func TestTextFromAManifestStaysText(t *testing.T) {
	const source = "a = 'bad'\n"
	f := errorAt(source, "bad", "")
	f.Message = "\x1b[2J \"<script>\" & |\n::error::injected"
	isControl := func(r rune) bool { return r != '\n' && unicode.IsControl(r) }
	for _, format := range Formats {
		got := render(t, reportOf(source, f), format)
		if strings.ContainsFunc(got, isControl) || strings.Contains(got, "\n::error::") {
			t.Errorf("%s has a control character or an injected line: %q", format, got)
		}
		wellFormed := true
		switch format {
		case JSON, SARIF, GitLab, Reviewdog:
			wellFormed = json.Valid([]byte(got))
		case Checkstyle:
			wellFormed = xml.Unmarshal([]byte(got), &struct{}{}) == nil
		case Markdown:
			wellFormed = !strings.Contains(got, "<script>") && !strings.Contains(got, " |\\n")
		}
		if !wellFormed {
			t.Errorf("%s is not escaped:\n%s", format, got)
		}
	}
}

func TestGitHubEscapesItsSeparators(t *testing.T) {
	const source = "a = 'bad'\n"
	f := errorAt(source, "bad", "")
	f.File = "/a,b:c/pyproject.toml"
	f.Severity = rules.Note
	f.Message = "100%"
	want := "::notice file=/a%2Cb%3Ac/pyproject.toml,line=1,endLine=1,col=6,endColumn=9," +
		"title=invalid-constraint::/a,b:c/pyproject.toml:1:6: invalid-constraint: 100%25\n"
	if diff := cmp.Diff(want, render(t, reportOf(source, f), GitHub)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestReviewdogMergesEditsAndCountsBytes(t *testing.T) {
	const source = "é = ['one', 'two']\n"
	f := errorAt(source, "one", "1")
	f.Fix.Edits = append(f.Fix.Edits, errorAt(source, "two", "2").Fix.Edits...)
	want := []rdSuggestion{{
		Range: rdRange{Start: rdPosition{Line: 1, Column: 8}, End: rdPosition{Line: 1, Column: 18}},
		Text:  "1', '2",
	}}
	if diff := cmp.Diff(want, reportOf(source, f).asReviewdog().Diagnostics[0].Suggestions); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestSARIFCountsCharactersAndPointsAtItsRule(t *testing.T) {
	const source = "é = 'bad'\n"
	f := errorAt(source, "bad", "good")
	f.Message = "{0} [a](b)"
	run := reportOf(source, f).asSARIF().Runs[0]
	result := run.Results[0]
	if rule := run.Tool.Driver.Rules[result.RuleIndex]; rule.ID != f.Rule {
		t.Errorf("ruleIndex points at %s, want %s", rule.ID, f.Rule)
	}
	if want := `{{0}} [a\](b)`; result.Message.Text != want {
		t.Errorf("got the message %q, want %q", result.Message.Text, want)
	}
	want := []sarifReplacement{{
		Deleted:  sarifRegion{StartLine: 1, StartColumn: 6, EndLine: 1, EndColumn: 9},
		Inserted: sarifText{Text: "good"},
	}}
	if diff := cmp.Diff(want, result.Fixes[0].Changes[0].Replacements); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestAnEmptyReportHasEmptyListsRatherThanNull(t *testing.T) {
	for _, format := range []Format{JSON, SARIF, GitLab, Reviewdog} {
		if got := render(t, Report{}, format); !strings.Contains(got, "[]") || strings.Contains(got, ": null") {
			t.Errorf("%s:\n%s", format, got)
		}
	}
}
