package lsp

import (
	"encoding/json"

	"github.com/pylint-deps/pylint-deps/rules"
)

// These are the parts of the Language Server Protocol 3.17 that the server uses.
type (
	position struct {
		Line      uint32 `json:"line"`
		Character uint32 `json:"character"`
	}
	textRange struct {
		Start position `json:"start"`
		End   position `json:"end"`
	}
	location struct {
		URI   string    `json:"uri"`
		Range textRange `json:"range"`
	}
	textEdit struct {
		Range   textRange `json:"range"`
		NewText string    `json:"newText"`
	}
	diagnostic struct {
		Range           textRange       `json:"range"`
		Severity        int             `json:"severity"`
		Code            string          `json:"code"`
		CodeDescription codeDescription `json:"codeDescription,omitzero"`
		Tags            []int           `json:"tags,omitempty"`
		Source          string          `json:"source"`
		Message         string          `json:"message"`
		Related         []relatedInfo   `json:"relatedInformation,omitempty"`
	}
	codeDescription struct {
		Href string `json:"href"`
	}
	relatedInfo struct {
		Location location `json:"location"`
		Message  string   `json:"message"`
	}
	publishParams struct {
		URI         string       `json:"uri"`
		Version     *int         `json:"version,omitempty"`
		Diagnostics []diagnostic `json:"diagnostics"`
	}
	codeAction struct {
		Title       string        `json:"title"`
		Kind        string        `json:"kind"`
		Diagnostics []diagnostic  `json:"diagnostics,omitempty"`
		IsPreferred bool          `json:"isPreferred,omitempty"`
		Edit        workspaceEdit `json:"edit"`
	}
	command struct {
		Title     string          `json:"title"`
		Command   string          `json:"command"`
		Arguments []workspaceEdit `json:"arguments"`
	}
	workspaceEdit struct {
		Changes         map[string][]textEdit `json:"changes,omitempty"`
		DocumentChanges []documentEdit        `json:"documentChanges,omitempty"`
	}
	documentEdit struct {
		Document documentIdentifier `json:"textDocument"`
		Edits    []textEdit         `json:"edits"`
	}
	documentIdentifier struct {
		URI     string `json:"uri"`
		Version *int   `json:"version"` // nil for a file that is not open
	}
	applyEditParams struct {
		Edit workspaceEdit `json:"edit"`
	}
	hover struct {
		Contents markup    `json:"contents"`
		Range    textRange `json:"range"`
	}
	markup struct {
		Kind  string `json:"kind"`
		Value string `json:"value"`
	}
	showMessageParams struct {
		Type    int    `json:"type"`
		Message string `json:"message"`
	}
	// params combines the parameters of all the messages that the server handles.
	params struct {
		TextDocument struct {
			URI     string
			Version int
			Text    string
		}
		ContentChanges []struct {
			Range *textRange
			Text  string
		}
		Position     position
		Range        textRange
		Context      struct{ Only []string }
		Command      string
		Arguments    []workspaceEdit
		ProcessID    int
		Capabilities json.RawMessage
	}
)

// The protocol uses the same numbers for the severity of a diagnostic and the type of a message.
const (
	levelError = iota + 1
	levelWarning
	levelInformation
)

// The tags of a diagnostic, which make the editor fade its text or strike it through.
const (
	tagUnnecessary = iota + 1
	tagDeprecated
)

func levelOf(severity rules.Severity) int {
	return [...]int{rules.Error: levelError, rules.Warning: levelWarning, rules.Note: levelInformation}[severity]
}
