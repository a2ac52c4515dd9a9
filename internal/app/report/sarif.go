package report

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/app/ruledoc"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/baseline"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/rules"
)

// These are the parts of SARIF 2.1.0 that a report uses.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver sarifDriver `json:"driver"`
		} `json:"tool"`
		ColumnKind string        `json:"columnKind"`
		Results    []sarifResult `json:"results"`
	}
	sarifDriver struct {
		Name           string      `json:"name"`
		Version        string      `json:"version"`
		InformationURI string      `json:"informationUri"`
		Rules          []sarifRule `json:"rules"`
	}
	sarifRule struct {
		ID               string    `json:"id"`
		ShortDescription sarifText `json:"shortDescription"`
		FullDescription  sarifText `json:"fullDescription"`
		Help             sarifText `json:"help"`
		Default          struct {
			Level string `json:"level"`
		} `json:"defaultConfiguration"`
	}
	sarifText struct {
		Text     string `json:"text"`
		Markdown string `json:"markdown,omitempty"`
	}
	sarifResult struct {
		RuleID       string            `json:"ruleId"`
		RuleIndex    int               `json:"ruleIndex"`
		Level        string            `json:"level"`
		Message      sarifText         `json:"message"`
		Locations    []sarifLocation   `json:"locations"`
		Related      []sarifLocation   `json:"relatedLocations,omitempty"`
		Fingerprints map[string]string `json:"partialFingerprints"`
		Fixes        []sarifFix        `json:"fixes,omitempty"`
	}
	sarifLocation struct {
		ID       int           `json:"id,omitempty"`
		Physical sarifPhysical `json:"physicalLocation"`
		Message  sarifText     `json:"message,omitzero"`
	}
	sarifPhysical struct {
		Artifact sarifArtifact `json:"artifactLocation"`
		Region   sarifRegion   `json:"region"`
	}
	sarifArtifact struct {
		URI string `json:"uri"`
	}
	sarifRegion struct {
		StartLine   int `json:"startLine"`
		StartColumn int `json:"startColumn"`
		EndLine     int `json:"endLine"`
		EndColumn   int `json:"endColumn"`
	}
	sarifFix struct {
		Description sarifText     `json:"description"`
		Changes     []sarifChange `json:"artifactChanges"`
	}
	sarifChange struct {
		Artifact     sarifArtifact      `json:"artifactLocation"`
		Replacements []sarifReplacement `json:"replacements"`
	}
	sarifReplacement struct {
		Deleted  sarifRegion `json:"deletedRegion"`
		Inserted sarifText   `json:"insertedContent"`
	}
)

func (r Report) asSARIF() sarifLog {
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	driver := &run.Tool.Driver
	*driver = sarifDriver{Name: "pylint-deps", Version: r.Version, InformationURI: "https://github.com/pylint-deps/pylint-deps"}
	for _, rule := range rules.All() {
		described := sarifRule{
			ID: rule.Name, ShortDescription: sarifText{Text: rule.Summary}, FullDescription: sarifText{Text: ruledoc.Unwrapped(rule.Why)},
			Help: sarifText{ruledoc.Page(rule), ruledoc.MarkdownPage(rule)},
		}
		described.Default.Level = rule.Severity.String()
		driver.Rules = append(driver.Rules, described)
	}
	for _, file := range r.Files {
		lines := tomltree.NewLines(file.Source)
		for i, fingerprint := range baseline.Fingerprints(file.Findings) {
			result := sarifResultOf(&file.Findings[i], lines)
			result.RuleIndex = slices.IndexFunc(driver.Rules, func(rule sarifRule) bool { return rule.ID == result.RuleID })
			result.Fingerprints = map[string]string{"pylintDeps/v1": fingerprint}
			run.Results = append(run.Results, result)
		}
	}
	return sarifLog{"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json", "2.1.0", []sarifRun{run}}
}

func sarifResultOf(f *rules.Finding, lines *tomltree.Lines) sarifResult {
	result := sarifResult{RuleID: f.Rule, Level: f.Severity.String(), Message: sarifMessage(withHelp(f, "\n")), Locations: []sarifLocation{{Physical: sarifPlace(f.Location)}}}
	for i, related := range f.Related {
		result.Related = append(result.Related, sarifLocation{i + 1, sarifPlace(related.Location), sarifMessage(display.Line(related.Message))})
	}
	change := sarifChange{Artifact: sarifURI(f.File)}
	for _, edit := range textEdits(f) {
		var region sarifRegion
		region.StartLine, region.StartColumn = lines.Position(edit.Start)
		region.EndLine, region.EndColumn = lines.Position(edit.End)
		change.Replacements = append(change.Replacements, sarifReplacement{region, sarifText{Text: edit.Text}})
	}
	if change.Replacements != nil {
		result.Fixes = []sarifFix{{sarifMessage(display.Line(f.Fix.Description)), []sarifChange{change}}}
	}
	return result
}

// sarifMessage escapes what a viewer would take for a placeholder or a link.
func sarifMessage(text string) sarifText {
	return sarifText{Text: strings.ReplaceAll(strings.ReplaceAll(strings.ReplaceAll(text, "{", "{{"), "}", "}}"), "](", `\](`)}
}

func sarifPlace(l rules.Location) sarifPhysical {
	return sarifPhysical{sarifURI(l.File), sarifRegion{l.Line, l.Column, l.EndLine, l.EndColumn}}
}

func sarifURI(path string) sarifArtifact {
	uri := url.URL{Path: slashed(path)}
	if filepath.IsAbs(path) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	return sarifArtifact{uri.String()}
}
