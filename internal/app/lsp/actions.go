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

// ownKindSuffix makes a kind that a user can set in the editor to get only this server's actions.
const ownKindSuffix = ".pylint-deps"

// maxQuickFixes bounds the time for one request, because verifying each fix parses the manifest again.
const maxQuickFixes = 50

func (s *server) actions(d *document, p params) []codeAction {
	actions := []codeAction{}
	if !d.isLinted() {
		return actions
	}
	if kind := requestedKind(quickFix, p.Context.Only); kind != "" {
		actions = append(actions, s.quickFixes(d, kind, p.Range)...)
	}
	if kind := requestedKind(fixAll, p.Context.Only); kind != "" {
		if result := s.fixAll(d); result.Changes != nil {
			actions = append(actions, s.action(d, "Apply all safe pylint-deps fixes", kind, result))
		}
	}
	return actions
}

// requestedKind returns the form of a kind that passes the editor's filter, or "" if none does.
// Kinds form a hierarchy, so "source" includes "source.fixAll", but "source.fixAll.pylint-deps" does not.
func requestedKind(kind string, only []string) string {
	includesKind := func(filter string) bool { return filter == kind || strings.HasPrefix(kind, filter+".") }
	switch {
	case slices.Contains(only, kind+ownKindSuffix):
		return kind + ownKindSuffix
	case len(only) == 0 || slices.ContainsFunc(only, includesKind):
		return kind
	}
	return ""
}

// quickFixes returns an action for each fixable finding on the selected lines.
func (s *server) quickFixes(d *document, kind string, selection textRange) []codeAction {
	files, _ := s.workspace.filesInEditor(d)
	var actions []codeAction
	for _, f := range d.findings {
		if f.Fix == nil || f.File != d.path {
			continue
		}
		at := d.rangeInBuffer(f.Span)
		if at.End.Line < selection.Start.Line || at.Start.Line > selection.End.Line {
			continue
		}
		result, err := fixer.FixOne(d.path, []byte(d.source), f, files)
		if err != nil || result.Changes == nil {
			continue
		}
		action := s.action(d, titleOf(f.Fix), kind, result)
		action.Diagnostics = []diagnostic{s.diagnosticOf(d, f)}
		action.IsPreferred = f.Fix.Safe && s.client.TextDocument.CodeAction.IsPreferredSupport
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
	action := codeAction{Title: title, Kind: kind, Edit: s.editOf(d, result.Changes)}
	for _, lock := range result.Changes[1:] {
		action.Title += ", and refresh the hash in " + filepath.Base(lock.Path)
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
	files, _ := s.workspace.filesInEditor(d)
	result, err := fixer.Fix(d.path, []byte(d.source), fixer.Options{Rules: d.options, Files: files})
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
		d.lock.forget(manifestChange.After)
		s.showMessage(levelWarning, "formatting "+project.FileName+" "+s.staleLockNote(d)+
			`, or undo it and use the "fix all" action, which keeps the lock file up to date`)
	}
	return d.editsTo(manifestChange.After)
}

func (s *server) showMessage(level int, message string) {
	s.notify("window/showMessage", showMessageParams{Type: level, Message: "pylint-deps: " + message})
}
