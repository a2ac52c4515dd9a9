package lsp

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/rules"
)

// The kinds of code action that the server offers.
const (
	quickFix = "quickfix"
	fixAll   = "source.fixAll"
)

// maxQuickFixes bounds the time for one request, because verifying each fix parses the manifest again.
const maxQuickFixes = 50

func (s *server) actions(d *document, p params) []codeAction {
	actions := []codeAction{}
	if !d.isLinted() {
		return actions
	}
	if isRequested(quickFix, p.Context.Only) {
		actions = append(actions, s.quickFixes(d, p.Range)...)
	}
	if isRequested(fixAll, p.Context.Only) {
		if result := s.fixAll(d); result.Changes != nil {
			actions = append(actions, s.action(d, "Apply all safe pylint-deps fixes", fixAll, result))
		}
	}
	return actions
}

// isRequested reports whether the editor's filter admits a kind of action. Kinds form a hierarchy,
// so "source" includes "source.fixAll", and a user can ask for this server's actions by name.
func isRequested(kind string, only []string) bool {
	return len(only) == 0 || slices.ContainsFunc(only, func(filter string) bool {
		return filter == kind || strings.HasPrefix(kind, filter+".") || filter == kind+".pylint-deps"
	})
}

// quickFixes returns an action for each fixable finding on the selected lines.
func (s *server) quickFixes(d *document, selection textRange) []codeAction {
	var actions []codeAction
	for _, f := range d.findings {
		at := d.rangeInBuffer(f.Span)
		isSelected := at.End.Line >= selection.Start.Line && at.Start.Line <= selection.End.Line
		if f.Fix == nil || !isSelected {
			continue
		}
		result, err := fixer.FixOne(d.path, []byte(d.source), f, s.workspace.cache)
		if err != nil || result.Changes == nil {
			continue
		}
		action := s.action(d, titleOf(f.Fix), quickFix, result)
		action.Diagnostics = []diagnostic{s.diagnosticOf(d, f)}
		action.IsPreferred = f.Fix.Safe
		actions = append(actions, action)
		if len(actions) == maxQuickFixes {
			break
		}
	}
	return actions
}

func titleOf(fix *rules.Fix) string {
	title := strings.ToUpper(fix.Description[:1]) + display.Line(fix.Description[1:])
	if !fix.Safe {
		title += " (unsafe)"
	}
	return title
}

// action turns the result of a fix into a code action, whose title says what happens to the lock file.
func (s *server) action(d *document, title, kind string, result fixer.Result) codeAction {
	manifestChange, lockChanges := result.Changes[0], result.Changes[1:]
	action := codeAction{Title: title, Kind: kind}
	action.Edit.Changes = map[string][]textEdit{d.uri: d.editsTo(manifestChange.After)}
	for _, lock := range lockChanges {
		action.Title += ", and refresh the hash in " + filepath.Base(lock.Path)
		action.Edit.Changes[uriOf(lock.Path)] = newText(lock.Before).editsTo(lock.After)
	}
	if result.NeedsLock {
		action.Title += "; this " + s.staleLockNote(d)
	}
	return action
}

// staleLockNote completes a sentence about a change to a document that has a lock file.
func (s *server) staleLockNote(d *document) string {
	format := s.workspace.project(d).Manager.LockFormat()
	return fmt.Sprintf("makes %s stale; run %q", format.FileName(), format.Command())
}

func (s *server) fixAll(d *document) fixer.Result {
	result, err := fixer.Fix(d.path, []byte(d.source), fixer.Options{Rules: d.options, Files: s.workspace.cache})
	if err != nil {
		s.showMessage(levelError, describe(err))
	}
	return result
}

// format applies the safe fixes. The protocol allows edits only to the document
// itself, so it warns if the lock file would have needed a change too.
func (s *server) format(d *document) []textEdit {
	if !d.isLinted() {
		return []textEdit{}
	}
	result := s.fixAll(d)
	if result.Changes == nil {
		return []textEdit{}
	}
	manifestChange, lockChanges := result.Changes[0], result.Changes[1:]
	if len(lockChanges) > 0 {
		s.showMessage(levelWarning, "formatting "+project.FileName+" "+s.staleLockNote(d)+
			`, or undo it and use the "fix all" action, which keeps the lock file up to date`)
	}
	return d.editsTo(manifestChange.After)
}

func (s *server) showMessage(level int, message string) {
	s.notify("window/showMessage", showMessageParams{Type: level, Message: "pylint-deps: " + message})
}
