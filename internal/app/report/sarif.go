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

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

func (r Report) asSARIF() sarifLog {
	driver := sarifDriver{
		Name:           "pylint-deps",
		Version:        r.Version,
		InformationURI: "https://github.com/pylint-deps/pylint-deps",
	}
	for _, rule := range rules.All() {
		driver.Rules = append(driver.Rules, sarifRuleOf(rule))
	}
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: r.sarifResults()}
	run.Tool.Driver = driver
	for i := range run.Results {
		result := &run.Results[i]
		result.RuleIndex = slices.IndexFunc(driver.Rules, func(rule sarifRule) bool { return rule.ID == result.RuleID })
	}
	return sarifLog{Schema: sarifSchema, Version: "2.1.0", Runs: []sarifRun{run}}
}

func (r Report) sarifResults() []sarifResult {
	findings := r.rootedFindings()
	fingerprints := baseline.Fingerprints(findings)
	results := []sarifResult{}
	for _, file := range r.Files {
		if len(file.Findings) == 0 {
			continue
		}
		lines, hashes := tomltree.NewLines(file.Source), file.lineHashes()
		for range file.Findings {
			f := &findings[len(results)]
			result := sarifResultOf(f, lines)
			result.Fingerprints = map[string]string{"pylintDeps/v1": fingerprints[len(results)]}
			if 1 <= f.Line && f.Line <= len(hashes) {
				result.Fingerprints["primaryLocationLineHash"] = hashes[f.Line-1].String()
			}
			results = append(results, result)
		}
	}
	return results
}

func sarifRuleOf(rule rules.Rule) sarifRule {
	converted := sarifRule{
		ID:               rule.Name,
		ShortDescription: sarifText{Text: rule.Summary},
		FullDescription:  sarifText{Text: ruledoc.Unwrapped(rule.Why)},
		Help:             sarifText{Text: ruledoc.Page(rule), Markdown: ruledoc.MarkdownPage(rule)},
	}
	converted.Default.Level = rule.Severity.String()
	return converted
}

func sarifResultOf(f *rules.Finding, lines *tomltree.Lines) sarifResult {
	result := sarifResult{
		RuleID:    f.Rule,
		Level:     f.Severity.String(),
		Message:   sarifMessage(withHelp(f, "\n")),
		Locations: []sarifLocation{{Physical: sarifPhysicalOf(f.Location)}},
		Fixes:     sarifFixesOf(f, lines),
	}
	for i, related := range f.Related {
		result.Related = append(result.Related, sarifLocation{
			ID:       i + 1,
			Physical: sarifPhysicalOf(related.Location),
			Message:  sarifMessage(display.Line(related.Message)),
		})
	}
	return result
}

func sarifFixesOf(f *rules.Finding, lines *tomltree.Lines) []sarifFix {
	edits := textEdits(f)
	if len(edits) == 0 {
		return nil
	}
	change := sarifChange{Artifact: sarifArtifactOf(f.File)}
	for _, edit := range edits {
		replacement := sarifReplacement{Inserted: sarifText{Text: edit.Text}}
		replacement.Deleted.StartLine, replacement.Deleted.StartColumn = lines.Position(edit.Start)
		replacement.Deleted.EndLine, replacement.Deleted.EndColumn = lines.Position(edit.End)
		change.Replacements = append(change.Replacements, replacement)
	}
	return []sarifFix{{Description: sarifMessage(display.Line(f.Fix.Description)), Changes: []sarifChange{change}}}
}

// sarifMessage escapes what a viewer would interpret as a placeholder or a link.
func sarifMessage(text string) sarifText {
	text = strings.ReplaceAll(text, "{", "{{")
	text = strings.ReplaceAll(text, "}", "}}")
	text = strings.ReplaceAll(text, "](", `\](`)
	return sarifText{Text: text}
}

func sarifPhysicalOf(l rules.Location) sarifPhysical {
	return sarifPhysical{
		Artifact: sarifArtifactOf(l.File),
		Region:   sarifRegion{StartLine: l.Line, StartColumn: l.Column, EndLine: l.EndLine, EndColumn: l.EndColumn},
	}
}

func sarifArtifactOf(path string) sarifArtifact {
	uri := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		uri.Scheme = "file"
		uri.Path = "/" + strings.TrimPrefix(uri.Path, "/") // a Windows path starts with its drive
	}
	return sarifArtifact{URI: uri.String()}
}
