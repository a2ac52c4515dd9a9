package lsp

import (
	"net/url"
	"path/filepath"
	"strings"
	"unicode/utf16"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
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
	// params has the fields of all the messages that the server handles.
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

// The protocol numbers diagnostics and messages alike.
const (
	levelError = iota + 1
	levelWarning
	levelInformation
)

func levelOf(severity rules.Severity) int {
	return [...]int{rules.Error: levelError, rules.Warning: levelWarning, rules.Note: levelInformation}[severity]
}

func pathOf(uri string) (string, bool) {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" {
		return "", false
	}
	path := parsed.Path
	if drive := strings.TrimPrefix(path, "/"); filepath.VolumeName(drive) != "" {
		path = drive
	}
	return filepath.FromSlash(path), true
}

func uriOf(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(fsys.Absolute(path)), "/")}).String()
}

// text converts between offsets and positions, which count UTF-16 units.
type text struct {
	source string
	lines  *tomltree.Lines
}

func newText(source string) text { return text{source, tomltree.NewLines(source)} }

func (t text) position(offset int) position {
	offset = min(offset, len(t.source))
	number := t.lines.Number(offset)
	p := position{Line: uint32(number - 1)}
	for _, r := range t.source[t.lines.Line(number).Start:offset] {
		p.Character += uint32(utf16.RuneLen(r))
	}
	return p
}

func (t text) rangeOf(span tomltree.Span) textRange {
	return textRange{t.position(span.Start), t.position(span.End)}
}

// offset takes a position past the end of a line or of the text for that end.
func (t text) offset(p position) int {
	if int64(p.Line) >= int64(t.lines.Count()) {
		return len(t.source)
	}
	line := t.lines.Line(int(p.Line) + 1)
	var units uint32
	for i, r := range t.source[line.Start:line.End] {
		if units >= p.Character {
			return line.Start + i
		}
		units += uint32(utf16.RuneLen(r))
	}
	return line.End
}

func (t text) edits(edits ...tomltree.Edit) []textEdit {
	converted := make([]textEdit, len(edits))
	for i, edit := range edits {
		converted[i] = textEdit{t.rangeOf(tomltree.Span{Start: edit.Start, End: edit.End}), edit.Text}
	}
	return converted
}

// editsTo returns small edits that turn the text into another, so that cursors and marks stay.
func (t text) editsTo(after string) []textEdit {
	oldLines, newLines := strings.SplitAfter(t.source, "\n"), strings.SplitAfter(after, "\n")
	if len(oldLines) != len(newLines) {
		oldLines, newLines = []string{t.source}, []string{after}
	}
	var edits []tomltree.Edit
	offset := 0
	for i, old := range oldLines {
		if old != newLines[i] {
			edits = append(edits, difference(offset, old, newLines[i]))
		}
		offset += len(old)
	}
	return t.edits(edits...)
}

// difference trims what two texts share at both ends, in whole ASCII characters of one line end.
func difference(offset int, old, current string) tomltree.Edit {
	plain := func(c byte) bool { return c < 0x80 && c != '\r' }
	for old != "" && current != "" && old[0] == current[0] && plain(old[0]) {
		offset, old, current = offset+1, old[1:], current[1:]
	}
	for old != "" && current != "" && old[len(old)-1] == current[len(current)-1] && old[len(old)-1] < 0x80 {
		old, current = old[:len(old)-1], current[:len(current)-1]
	}
	return tomltree.Edit{Start: offset, End: offset + len(old), Text: current}
}
