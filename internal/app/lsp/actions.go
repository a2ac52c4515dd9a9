package lsp

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

const (
	quickFix = "quickfix"
	fixAll   = "source.fixAll"
)

const staleNote = `makes poetry.lock stale; run "poetry lock"`

func (s *server) actions(d *document, p params) []codeAction {
	actions := []codeAction{}
	if d == nil || d.manifest == nil {
		return actions
	}
	wanted := func(kind string) bool {
		return len(p.Context.Only) == 0 || slices.ContainsFunc(p.Context.Only, func(only string) bool {
			return only == kind || strings.HasPrefix(kind, only+".") || only == kind+".pylint-deps"
		})
	}
	const most = 50 // each is proven, which takes a parse
	for _, f := range d.findings {
		at := d.place(f.Span)
		if f.Fix == nil || !wanted(quickFix) || at.End.Line < p.Range.Start.Line || at.Start.Line > p.Range.End.Line || len(actions) == most {
			continue
		}
		result, err := fixer.FixOne(d.path, []byte(d.source), f, s.around.cache)
		if err != nil || result.Changes == nil {
			continue
		}
		title := strings.ToUpper(f.Fix.Description[:1]) + display.Line(f.Fix.Description[1:])
		if !f.Fix.Safe {
			title += " (unsafe)"
		}
		action := d.action(title, quickFix, result)
		action.Diagnostics, action.IsPreferred = []diagnostic{s.diagnosticOf(d, f)}, f.Fix.Safe
		actions = append(actions, action)
	}
	if wanted(fixAll) {
		if result := s.fixAll(d); result.Changes != nil {
			actions = append(actions, d.action("Apply all safe pylint-deps fixes", fixAll, result))
		}
	}
	return actions
}

func (d *document) action(title, kind string, result fixer.Result) codeAction {
	action := codeAction{Title: title, Kind: kind}
	action.Edit.Changes = map[string][]textEdit{d.uri: d.editsTo(result.Changes[0].After)}
	for _, lock := range result.Changes[1:] {
		action.Title += ", and refresh the hash in poetry.lock"
		action.Edit.Changes[uriOf(lock.Path)] = newText(lock.Before).editsTo(lock.After)
	}
	if result.NeedsLock {
		action.Title += "; this " + staleNote
	}
	return action
}

func (s *server) fixAll(d *document) fixer.Result {
	result, err := fixer.Fix(d.path, []byte(d.source), fixer.Options{Rules: d.options, Files: s.around.cache})
	if err != nil {
		s.notify("window/showMessage", showMessageParams{levelError, display.Line("pylint-deps: " + err.Error())})
	}
	return result
}

// format can answer with edits for this document only, so it says what becomes of the lock.
func (s *server) format(d *document) []textEdit {
	if d == nil || d.manifest == nil {
		return []textEdit{}
	}
	result := s.fixAll(d)
	if result.Changes == nil {
		return []textEdit{}
	}
	if len(result.Changes) > 1 {
		s.notify("window/showMessage", showMessageParams{
			levelWarning, "pylint-deps: formatting " + project.FileName + " " + staleNote + `, or undo it and use the "fix all" action, which keeps the lock fresh`,
		})
	}
	return d.editsTo(result.Changes[0].After)
}
