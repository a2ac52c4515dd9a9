package lsp

import (
	"net/url"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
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
		Range    textRange     `json:"range"`
		Severity int           `json:"severity"`
		Code     string        `json:"code"`
		Source   string        `json:"source"`
		Message  string        `json:"message"`
		Related  []relatedInfo `json:"relatedInformation,omitempty"`
	}
	relatedInfo struct {
		Location location `json:"location"`
		Message  string   `json:"message"`
	}
	publishParams struct {
		URI         string       `json:"uri"`
		Version     int          `json:"version"`
		Diagnostics []diagnostic `json:"diagnostics"`
	}
	codeAction struct {
		Title       string       `json:"title"`
		Kind        string       `json:"kind"`
		Diagnostics []diagnostic `json:"diagnostics,omitempty"`
		IsPreferred bool         `json:"isPreferred,omitempty"`
		Edit        struct {
			Changes map[string][]textEdit `json:"changes"`
		} `json:"edit"`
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
		Capabilities struct {
			Workspace struct {
				DidChangeWatchedFiles struct{ DynamicRegistration bool }
			}
		}
	}
)

// The protocol uses the same numbers for the severity of a diagnostic and the type of a message.
const (
	levelError = iota + 1
	levelWarning
	levelInformation
)

func levelOf(severity rules.Severity) int {
	return [...]int{rules.Error: levelError, rules.Warning: levelWarning, rules.Note: levelInformation}[severity]
}

// pathOf returns the path of a file URI, and false for any other URI.
func pathOf(uri string) (string, bool) {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" {
		return "", false
	}
	path := parsed.Path
	if withoutSlash := strings.TrimPrefix(path, "/"); filepath.VolumeName(withoutSlash) != "" {
		path = withoutSlash // on Windows, /C:/dir stands for C:/dir
	}
	return filepath.FromSlash(path), true
}

func uriOf(path string) string {
	absolute := filepath.ToSlash(fsys.Absolute(path))
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(absolute, "/")}
	return uri.String()
}
