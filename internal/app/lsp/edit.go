package lsp

import (
	"context"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// applyCommand takes a workspace edit. It stands in for a code action in an editor that knows only commands.
const applyCommand = "pylint-deps.apply"

// editOf converts the changes of a fix: that of the document, and that of its lock file, if any.
func (s *server) editOf(d *document, changes []fixer.Change) workspaceEdit {
	manifestChange, lockChanges := changes[0], changes[1:]
	edits := []documentEdit{{Document: d.identifier(), Edits: d.editsTo(manifestChange.After)}}
	for _, change := range lockChanges {
		s.workspace.noteOffer(d, manifestChange, change)
		edits = append(edits, s.lockEdit(d, change))
	}
	// Only this form has versions, with which the editor rejects an edit of a text that has changed since.
	if s.client.Workspace.WorkspaceEdit.DocumentChanges {
		return workspaceEdit{DocumentChanges: edits}
	}
	byURI := map[string][]textEdit{}
	for _, edit := range edits {
		byURI[edit.Document.URI] = edit.Edits
	}
	return workspaceEdit{Changes: byURI}
}

func (s *server) lockEdit(d *document, change fixer.Change) documentEdit {
	word := changedWord(change.Before, change.After)
	where := s.newText(change.Before).rangeOf(tomltree.Span{Start: word.Start, End: word.End})
	edit := documentEdit{
		Document: documentIdentifier{URI: d.uriOf(change.Path)},
		Edits:    []textEdit{{Range: where, NewText: word.Text}},
	}
	for _, lock := range s.locks {
		if lock.path == fsys.Absolute(change.Path) {
			edit.Document = lock.identifier()
		}
	}
	return edit
}

func (d *document) identifier() documentIdentifier {
	return documentIdentifier{URI: d.uri, Version: new(d.version)}
}

func asCommands(actions []codeAction) []command {
	commands := make([]command, len(actions))
	for i, action := range actions {
		commands[i] = command{Title: action.Title, Command: applyCommand, Arguments: []workspaceEdit{action.Edit}}
	}
	return commands
}

func (s *server) execute(p params) error {
	if p.Command != applyCommand || len(p.Arguments) != 1 {
		message := "the only command is " + applyCommand + ", which takes one edit"
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: message}
	}
	// Waiting for the response would block, because no message is read until this one is answered.
	_, err := s.conn.DispatchCall(context.Background(), "workspace/applyEdit", applyEditParams{Edit: p.Arguments[0]})
	return err
}
