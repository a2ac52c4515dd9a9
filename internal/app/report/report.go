// Package report writes findings in each output format.
package report

import (
	"bufio"
	"iter"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/rules"
)

// File is a manifest that was linted.
type File struct {
	Path     string
	Source   string // may be empty if there is no finding
	Findings []rules.Finding
}

// Report is the result of one run.
type Report struct {
	Files   []File
	Version string
	Palette display.Palette
	// Statistics replaces the findings with their number for each rule. It needs one of [StatisticsFormats].
	Statistics bool
	// Quiet leaves out the totals at the end of the text.
	Quiet bool
	// Unsafe marks the findings that have an unsafe fix as fixable too.
	Unsafe bool
}

// Format names an output format.
type Format string

// The output formats.
const (
	Text       Format = "text"
	Concise    Format = "concise"
	JSON       Format = "json"
	GitHub     Format = "github"
	SARIF      Format = "sarif"
	GitLab     Format = "gitlab"
	Reviewdog  Format = "rdjson"
	Checkstyle Format = "checkstyle"
	Markdown   Format = "markdown"
)

// Formats lists the formats, with the default first.
var Formats = []Format{Text, Concise, JSON, GitHub, SARIF, GitLab, Reviewdog, Checkstyle, Markdown}

// Write writes the report in one of [Formats].
func (r Report) Write(w *bufio.Writer, format Format) error {
	if r.Statistics {
		return r.writeStatistics(w, format)
	}
	switch format {
	case JSON:
		return display.JSON(w, r.asJSON())
	case SARIF:
		return display.JSON(w, r.asSARIF())
	case GitLab:
		return display.JSON(w, r.asGitLab())
	case Reviewdog:
		return display.JSON(w, r.asReviewdog())
	case Checkstyle:
		r.writeCheckstyle(w)
	case GitHub:
		r.writeGitHub(w)
	case Markdown:
		r.writeMarkdown(w)
	case Concise:
		r.writeConcise(w)
	default:
		r.writeText(w)
	}
	return nil
}

// findings yields the findings of all files in order.
func (r Report) findings() iter.Seq[*rules.Finding] {
	return func(yield func(*rules.Finding) bool) {
		for _, file := range r.Files {
			for i := range file.Findings {
				if !yield(&file.Findings[i]) {
					return
				}
			}
		}
	}
}

// summary counts the findings in a sentence.
func (r Report) summary() string {
	var counts [rules.Error + 1]int
	for f := range r.findings() {
		counts[f.Severity]++
	}
	var parts []string
	for severity := rules.Error; severity >= rules.Note; severity-- {
		if counts[severity] > 0 {
			parts = append(parts, phrase.Count(counts[severity], severity.String()))
		}
	}
	if parts == nil {
		parts = []string{"No findings"}
	}
	return strings.Join(parts, ", ") + " in " + phrase.Count(len(r.Files), "file") + "."
}

// withHelp joins the message and the help of a finding, for formats that have a single text field.
func withHelp(f *rules.Finding, separator string) string {
	if f.Help == "" {
		return display.Line(f.Message)
	}
	return display.Line(f.Message) + separator + "help: " + display.Line(f.Help)
}

// levelNames are the names that a format has for the severities.
type levelNames [rules.Error + 1]string
