package report

import (
	"path/filepath"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/rules"
)

// These are the parts of the Reviewdog Diagnostic Format that a report uses. It counts columns in bytes.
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

var rdLevels = levelNames{rules.Note: "INFO", rules.Warning: "WARNING", rules.Error: "ERROR"}

func (r Report) asReviewdog() rdResult {
	result := rdResult{Source: rdSource{Name: "pylint-deps"}, Diagnostics: []rdDiagnostic{}}
	for _, file := range r.Files {
		converter := rdConverter{
			File:   file,
			lines:  tomltree.NewLines(file.Source),
			masked: redact.MaskSource(file.Source),
		}
		for i := range file.Findings {
			result.Diagnostics = append(result.Diagnostics, converter.diagnostic(&file.Findings[i]))
		}
	}
	return result
}

// rdConverter converts the findings of one file.
type rdConverter struct {
	File
	lines *tomltree.Lines
	// masked is the source with its secrets hidden. The offsets are the same in both.
	masked string
}

func (c rdConverter) diagnostic(f *rules.Finding) rdDiagnostic {
	d := rdDiagnostic{
		Message:     withHelp(f, "\n"),
		Location:    c.location(f.Location),
		Severity:    rdLevels[f.Severity],
		Code:        rdCode{Value: f.Rule},
		Suggestions: c.suggestions(f),
	}
	for _, related := range f.Related {
		d.Related = append(d.Related, rdRelated{
			Message:  display.Line(related.Message),
			Location: c.location(related.Location),
		})
	}
	return d
}

// suggestions returns a fix as a single suggestion, because a reviewer accepts suggestions one at a time.
// Reviewdog quotes the affected lines in full, so there is none if those lines hold a secret.
func (c rdConverter) suggestions(f *rules.Finding) []rdSuggestion {
	edits := textEdits(f)
	if edits == nil {
		return nil
	}
	edit := mergeEdits(c.Source, edits)
	start := c.lines.Line(c.lines.Number(edit.Start)).Start
	end := c.lines.Line(c.lines.Number(edit.End)).End
	if c.masked[start:end] != c.Source[start:end] {
		return nil
	}
	return []rdSuggestion{{Range: c.byteRange(edit.Start, edit.End), Text: edit.Text}}
}

// location gives only lines for another file, because byte columns would need its source.
func (c rdConverter) location(l rules.Location) rdLocation {
	where := rdRange{Start: rdPosition{Line: l.Line}, End: rdPosition{Line: l.EndLine}}
	if l.File == c.Path {
		where = c.byteRange(l.Span.Start, l.Span.End)
	}
	return rdLocation{Path: filepath.ToSlash(l.File), Range: where}
}

func (c rdConverter) byteRange(start, end int) rdRange {
	return rdRange{Start: c.position(start), End: c.position(end)}
}

func (c rdConverter) position(offset int) rdPosition {
	line := c.lines.Number(offset)
	return rdPosition{Line: line, Column: 1 + offset - c.lines.Line(line).Start}
}

// mergeEdits returns one edit that has the effect of all the edits.
func mergeEdits(source string, edits []rules.Edit) rules.Edit {
	span := tomltree.Reach(edits)
	relative := slices.Clone(edits)
	for i := range relative {
		relative[i].Start -= span.Start
		relative[i].End -= span.Start
	}
	return rules.Edit{Start: span.Start, End: span.End, Text: tomltree.Apply(source[span.Start:span.End], relative)}
}
