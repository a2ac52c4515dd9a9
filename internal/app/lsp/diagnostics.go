package lsp

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// document is a manifest or a lock file that is open in the editor, with the content of the editor's buffer.
type document struct {
	uri, path string
	isRemote  bool
	version   int
	text

	// These are the results of the last lint. The manifest is nil if it could not be read or is excluded.
	manifest *manifest.Manifest
	options  rules.Options
	findings []rules.Finding

	// lock is nil until a code action that changes the lock file is offered.
	lock *unsavedLock
}

// isLinted reports whether d is an open document whose manifest could be read. d may be nil.
func (d *document) isLinted() bool { return d != nil && d.manifest != nil }

// publish lints a document and sends its diagnostics to the editor. A bug that the document triggers is one too.
func (s *server) publish(d *document) {
	var diagnostics []diagnostic
	if err := crash.Run(d.path, func() { diagnostics = s.diagnose(d) }); err != nil {
		d.manifest = nil // so that no hover or fix runs into the bug again
		diagnostics = []diagnostic{d.errorDiagnostic(err)}
	}
	s.sendDiagnostics(d, diagnostics)
}

func (s *server) diagnose(d *document) []diagnostic {
	diagnostics := []diagnostic{}
	if err := s.lint(d); err != nil {
		diagnostics = append(diagnostics, d.errorDiagnostic(err))
	}
	for _, f := range d.findings {
		diagnostics = append(diagnostics, s.diagnosticOf(d, f))
	}
	return diagnostics
}

func (s *server) sendDiagnostics(d *document, diagnostics []diagnostic) {
	message := publishParams{URI: d.uri, Diagnostics: diagnostics}
	if s.client.TextDocument.PublishDiagnostics.VersionSupport {
		message.Version = new(d.version)
	}
	s.notify("textDocument/publishDiagnostics", message)
}

func (s *server) lint(d *document) error {
	d.manifest = nil
	d.findings = nil
	configs := s.workspace.around(d).configs
	if configs.Excludes(d.path) {
		return nil
	}
	m, err := manifest.Parse(d.path, []byte(d.source))
	if err != nil {
		return err
	}
	// While the user is typing the configuration and it is invalid, the default rules still run.
	settings, configErr := configs.For(m)
	d.manifest = m
	d.options = settings.Rules()
	d.findings, err = s.workspace.linterFor(d).Lint(m, d.options)
	return errors.Join(configErr, err)
}

// describe returns an error as one line without secrets.
func describe(err error) string { return display.Line(redact.Text(err.Error())) }

// errorDiagnostic shows an error at the top of the document, unless it is in the document's own configuration.
func (d *document) errorDiagnostic(err error) diagnostic {
	result := diagnostic{
		Severity: levelError,
		Code:     "unreadable",
		Source:   "pylint-deps",
		Message:  describe(err),
	}
	if _, isBug := errors.AsType[*crash.Error](err); isBug {
		result.Code = "internal-error"
	}
	if configErr, ok := errors.AsType[*config.Error](err); ok {
		result.Code = "configuration"
		if configErr.Path == d.path {
			result.Range = d.rangeOf(configErr.Span)
		}
	}
	return result
}

// rangeInBuffer converts a span of the manifest's source, which lacks the byte-order mark that the buffer may have.
func (d *document) rangeInBuffer(span manifest.Span) textRange {
	shift := max(len(d.source)-len(d.manifest.Source), 0)
	return d.rangeOf(manifest.Span{Start: span.Start + shift, End: span.End + shift})
}

// rulesPage has a heading for each rule.
const rulesPage = "https://github.com/pylint-deps/pylint-deps/blob/main/docs/rules.md"

// tagOf returns 0 for a finding without a tag.
func tagOf(f rules.Finding) int {
	rule, err := rules.Lookup(f.Rule)
	if err != nil {
		return 0
	}
	switch trait.Of(rule).Marks {
	case trait.Unnecessary:
		return tagUnnecessary
	case trait.Deprecated:
		return tagDeprecated
	}
	return 0
}

func (s *server) diagnosticOf(d *document, f rules.Finding) diagnostic {
	supported := s.client.TextDocument.PublishDiagnostics
	result := diagnostic{
		Severity: levelOf(f.Severity),
		Code:     f.Rule,
		Source:   "pylint-deps",
		Message:  display.Line(f.Message),
	}
	if f.Help != "" {
		result.Message += "\nhelp: " + display.Line(f.Help)
	}
	if supported.CodeDescriptionSupport {
		result.CodeDescription.Href = rulesPage + "#" + f.Rule
	}
	if tag := tagOf(f); tag != 0 && slices.Contains(supported.TagSupport.ValueSet, tag) {
		result.Tags = []int{tag}
	}
	if f.File == d.path {
		result.Range = d.rangeInBuffer(f.Span)
	} else { // it is shown at the top of the manifest, since its own file is seldom open
		s.addRelated(&result, d, rules.Related{Location: f.Location, Message: cmp.Or(f.Label, "found here")})
	}
	for _, related := range f.Related {
		s.addRelated(&result, d, related)
	}
	return result
}

// addRelated puts a place into the message if the editor cannot link to it.
func (s *server) addRelated(to *diagnostic, d *document, related rules.Related) {
	message := display.Line(related.Message)
	if s.client.TextDocument.PublishDiagnostics.RelatedInformation {
		to.Related = append(to.Related, relatedInfo{Location: s.locationOf(d, related.Location), Message: message})
		return
	}
	path, err := filepath.Rel(filepath.Dir(d.path), related.File)
	if err != nil {
		path = related.File
	}
	to.Message += fmt.Sprintf("\n%s:%d: %s", display.Line(path), related.Line, message)
}

// locationOf converts a location in the document or in another file, such as the manifest of a path dependency.
func (s *server) locationOf(d *document, l rules.Location) location {
	if l.File == d.path {
		return location{URI: d.uri, Range: d.rangeInBuffer(l.Span)}
	}
	data, _ := s.workspace.cache.ReadFile(l.File, lockfile.MaxSize) // the linter has just read it
	return location{URI: d.uriOf(l.File), Range: s.newText(string(data)).rangeOf(l.Span)}
}
