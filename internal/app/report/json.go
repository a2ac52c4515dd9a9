package report

import (
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/rules"
)

type jsonReport struct {
	Files    int           `json:"files"`
	Findings []jsonFinding `json:"findings"`
}

type jsonFinding struct {
	File       string             `json:"file"`
	Line       int                `json:"line"`
	Column     int                `json:"column"`
	EndLine    int                `json:"end_line"`
	EndColumn  int                `json:"end_column"`
	Rule       string             `json:"rule"`
	Severity   string             `json:"severity"`
	Dependency string             `json:"dependency,omitempty"`
	Message    string             `json:"message"`
	Help       string             `json:"help,omitempty"`
	Witness    marker.Environment `json:"witness,omitempty"`
	Related    []jsonRelated      `json:"related,omitempty"`
	Fix        *jsonFix           `json:"fix,omitempty"`
}

type jsonRelated struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
}

type jsonFix struct {
	Safe        bool       `json:"safe"`
	Description string     `json:"description"`
	Edits       []jsonEdit `json:"edits"`
}

type jsonEdit struct {
	Start int    `json:"start"`
	End   int    `json:"end"`
	Text  string `json:"text"`
}

func (r Report) asJSON() jsonReport {
	result := jsonReport{Files: len(r.Files), Findings: []jsonFinding{}}
	for f := range r.findings() {
		result.Findings = append(result.Findings, jsonFindingOf(f))
	}
	return result
}

func jsonFindingOf(f *rules.Finding) jsonFinding {
	finding := jsonFinding{
		File: filepath.ToSlash(f.File),
		Line: f.Line, Column: f.Column,
		EndLine: f.EndLine, EndColumn: f.EndColumn,
		Rule: f.Rule, Severity: f.Severity.String(),
		Dependency: f.Dependency,
		Message:    f.Message, Help: f.Help,
		Witness: f.Witness,
	}
	for _, related := range f.Related {
		finding.Related = append(finding.Related, jsonRelated{
			File: filepath.ToSlash(related.File), Line: related.Line, Column: related.Column, Message: related.Message,
		})
	}
	if edits := shownEdits(f); edits != nil {
		finding.Fix = &jsonFix{Safe: f.Fix.Safe, Description: f.Fix.Description}
		for _, edit := range edits {
			finding.Fix.Edits = append(finding.Fix.Edits, jsonEdit(edit))
		}
	}
	return finding
}
