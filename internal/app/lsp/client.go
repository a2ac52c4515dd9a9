package lsp

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
)

// clientCapabilities are the optional parts of the protocol that the server uses if the editor has them.
type clientCapabilities struct {
	General   struct{ PositionEncodings []encoding }
	Workspace struct {
		ApplyEdit             bool
		WorkspaceEdit         struct{ DocumentChanges bool }
		DidChangeWatchedFiles struct{ DynamicRegistration bool }
	}
	// After [parseCapabilities], none of these is nil.
	TextDocument struct {
		Hover              *hoverCapabilities
		CodeAction         *actionCapabilities
		PublishDiagnostics *diagnosticCapabilities
	}
}

type hoverCapabilities struct{ ContentFormat []string }

type actionCapabilities struct {
	CodeActionLiteralSupport *struct{}
	IsPreferredSupport       bool
}

type diagnosticCapabilities struct {
	RelatedInformation, VersionSupport, CodeDescriptionSupport bool
	TagSupport                                                 struct{ ValueSet []int }
}

// parseCapabilities gives a feature its usual form if the client says nothing at all about it.
// Editors describe each feature that they use, so that client is a script, which could not use the fallbacks.
func parseCapabilities(message json.RawMessage) clientCapabilities {
	var c clientCapabilities
	// Some editors give a capability another type, such as true for an object. The others are still read.
	_ = json.Unmarshal(message, &c)
	features := &c.TextDocument
	features.Hover = cmp.Or(features.Hover, &hoverCapabilities{ContentFormat: []string{markdownFormat}})
	features.CodeAction = cmp.Or(features.CodeAction,
		&actionCapabilities{CodeActionLiteralSupport: &struct{}{}, IsPreferredSupport: true})
	features.PublishDiagnostics = cmp.Or(features.PublishDiagnostics, &diagnosticCapabilities{RelatedInformation: true})
	return c
}

// preferred returns the editor's first choice among what the server has. The first of those is the default.
func preferred[T comparable](choices []T, supported ...T) T {
	for _, choice := range choices {
		if slices.Contains(supported, choice) {
			return choice
		}
	}
	return supported[0]
}

func (c clientCapabilities) encoding() encoding {
	return preferred(c.General.PositionEncodings, utf16Units, utf8Units, utf32Units)
}

func (c clientCapabilities) hoverFormat() string {
	return preferred(c.TextDocument.Hover.ContentFormat, plainTextFormat, markdownFormat)
}

// takesActionLiterals is false for an editor that knows code actions only as commands.
func (c clientCapabilities) takesActionLiterals() bool {
	return c.TextDocument.CodeAction.CodeActionLiteralSupport != nil
}

// capabilities is the result of the request "initialize".
func (s *server) capabilities() json.RawMessage {
	actions := `"codeActionProvider": false`
	switch {
	case s.client.takesActionLiterals():
		actions = fmt.Sprintf(`"codeActionProvider": {"codeActionKinds": [%q, %q, %q]}`,
			quickFix, fixAll, fixAll+ownKindSuffix)
	case s.client.Workspace.ApplyEdit:
		actions = fmt.Sprintf(`"codeActionProvider": true, "executeCommandProvider": {"commands": [%q]}`, applyCommand)
	}
	return fmt.Appendf(nil, `{"serverInfo": {"name": "pylint-deps", "version": %q}, "capabilities": {
		"positionEncoding": %q, "textDocumentSync": {"openClose": true, "change": 1, "save": true},
		"hoverProvider": true, "documentFormattingProvider": true, %s}}`, s.version, s.client.encoding(), actions)
}
