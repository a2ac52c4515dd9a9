package lsp

import (
	"errors"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// document is an open manifest, as the editor has it.
type document struct {
	uri, path string
	version   int
	text

	// These are from the last lint. The manifest is nil if there was none, or the file is excluded.
	manifest *manifest.Manifest
	options  rules.Options
	findings []rules.Finding
}

func (s *server) publish(d *document) {
	diagnostics := []diagnostic{}
	if err := s.lint(d); err != nil {
		failure := diagnostic{Severity: levelError, Code: "configuration", Source: "pylint-deps", Message: display.Line(redact.Text(err.Error()))}
		if bad, ok := errors.AsType[*config.Error](err); !ok {
			failure.Code = "unreadable"
		} else if bad.Path == d.path {
			failure.Range = d.rangeOf(bad.Span)
		}
		diagnostics = append(diagnostics, failure)
	}
	for _, f := range d.findings {
		diagnostics = append(diagnostics, s.diagnosticOf(d, f))
	}
	s.notify("textDocument/publishDiagnostics", publishParams{d.uri, d.version, diagnostics})
}

func (s *server) lint(d *document) error {
	if d.manifest, d.findings = nil, nil; s.around.configs.Excludes(d.path) {
		return nil
	}
	m, err := manifest.Parse(d.path, []byte(d.source))
	if err != nil {
		return err
	}
	// While the configuration is half typed, the default rules still run.
	settings, badConfig := s.around.configs.For(m)
	d.manifest, d.options = m, settings.Rules()
	d.findings, err = s.around.linter.Lint(m, d.options)
	return errors.Join(badConfig, err)
}

// place converts a span of the manifest's text, which lacks a byte-order mark that the buffer has.
func (d *document) place(span manifest.Span) textRange {
	shift := max(len(d.source)-len(d.manifest.Source), 0)
	return d.rangeOf(manifest.Span{Start: span.Start + shift, End: span.End + shift})
}

func (s *server) diagnosticOf(d *document, f rules.Finding) diagnostic {
	converted := diagnostic{Range: d.place(f.Span), Severity: levelOf(f.Severity), Code: f.Rule, Source: "pylint-deps", Message: display.Line(f.Message)}
	if f.Help != "" {
		converted.Message += "\nhelp: " + display.Line(f.Help)
	}
	for _, related := range f.Related {
		at := location{d.uri, d.place(related.Span)}
		if related.File != d.path {
			other, _ := s.around.cache.ReadFile(related.File, manifest.MaxSize) // the linter has just read it
			at = location{uriOf(related.File), newText(string(other)).rangeOf(related.Span)}
		}
		converted.Related = append(converted.Related, relatedInfo{at, display.Line(related.Message)})
	}
	return converted
}
