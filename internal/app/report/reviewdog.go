package report

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/rules"
)

// The Reviewdog Diagnostic Format counts columns in bytes.
type (
	rdResult struct {
		Source      rdSource       `json:"source"`
		Diagnostics []rdDiagnostic `json:"diagnostics"`
	}
	rdSource struct {
		Name string `json:"name"`
	}
	rdDiagnostic struct {
		Message     string         `json:"message"`
		Location    rdLocation     `json:"location"`
		Severity    string         `json:"severity"`
		Code        rdCode         `json:"code"`
		Suggestions []rdSuggestion `json:"suggestions,omitempty"`
		Related     []rdRelated    `json:"related_locations,omitempty"`
	}
	rdCode struct {
		Value string `json:"value"`
	}
	rdLocation struct {
		Path  string  `json:"path"`
		Range rdRange `json:"range"`
	}
	rdRange struct {
		Start rdPosition `json:"start"`
		End   rdPosition `json:"end"`
	}
	rdPosition struct {
		Line   int `json:"line"`
		Column int `json:"column,omitempty"`
	}
	rdSuggestion struct {
		Range rdRange `json:"range"`
		Text  string  `json:"text"`
	}
	rdRelated struct {
		Message  string     `json:"message"`
		Location rdLocation `json:"location"`
	}
)

func (r Report) asReviewdog() rdResult {
	result := rdResult{rdSource{"pylint-deps"}, []rdDiagnostic{}}
	for _, file := range r.Files {
		lines, masked := tomltree.NewLines(file.Source), redact.MaskSource(file.Source)
		position := func(offset int) rdPosition {
			line := lines.Number(offset)
			return rdPosition{line, 1 + offset - lines.Line(line).Start}
		}
		locate := func(l rules.Location) rdLocation {
			if l.File != file.Path {
				return rdLocation{slashed(l.File), rdRange{rdPosition{Line: l.Line}, rdPosition{Line: l.EndLine}}}
			}
			return rdLocation{slashed(l.File), rdRange{position(l.Span.Start), position(l.Span.End)}}
		}
		for _, f := range file.Findings {
			d := rdDiagnostic{Message: withHelp(&f, "\n"), Location: locate(f.Location), Severity: level(f.Severity, "INFO", "WARNING", "ERROR"), Code: rdCode{f.Rule}}
			for _, related := range f.Related {
				d.Related = append(d.Related, rdRelated{display.Line(related.Message), locate(related.Location)})
			}
			if edits := textEdits(&f); edits != nil {
				// Suggestions are accepted one by one, so a fix becomes a single one. The bot quotes its lines whole.
				edit := joined(file.Source, edits)
				from, to := lines.Line(lines.Number(edit.Start)).Start, lines.Line(lines.Number(edit.End)).End
				if masked[from:to] == file.Source[from:to] {
					d.Suggestions = []rdSuggestion{{rdRange{position(edit.Start), position(edit.End)}, edit.Text}}
				}
			}
			result.Diagnostics = append(result.Diagnostics, d)
		}
	}
	return result
}

// joined returns one edit with the effect of several.
func joined(source string, edits []rules.Edit) rules.Edit {
	whole := tomltree.Reach(edits)
	edits = slices.Clone(edits)
	for i := range edits {
		edits[i].Start, edits[i].End = edits[i].Start-whole.Start, edits[i].End-whole.Start
	}
	return rules.Edit{Start: whole.Start, End: whole.End, Text: tomltree.Apply(source[whole.Start:whole.End], edits)}
}
