package testkit

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"strings"
)

// Editor is the client's end of a language server.
type Editor struct {
	to   io.Writer
	from *bufio.Reader
}

// NewEditor returns an editor that writes to a server's input and reads its output.
func NewEditor(to io.Writer, from io.Reader) *Editor { return &Editor{to, bufio.NewReader(from)} }

// Send frames a message, which need not be valid.
func (e *Editor) Send(format string, args ...any) {
	body := fmt.Sprintf(format, args...)
	fmt.Fprintf(e.to, "Content-Length: %d\r\n\r\n%s", len(body), body)
}

// Open tells the server of a document, and returns its URI.
func (e *Editor) Open(path, text string) string {
	uri := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	quoted, _ := json.Marshal(text)
	e.Send(`{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":%q,"version":1,"text":%s}}}`, uri, quoted)
	return uri
}

// Change gives a document another text.
func (e *Editor) Change(uri, text string) {
	quoted, _ := json.Marshal(text)
	e.Send(`{"jsonrpc":"2.0","method":"textDocument/didChange","params":{"textDocument":{"uri":%q,"version":2},"contentChanges":[{"text":%s}]}}`, uri, quoted)
}

// Receive returns the next message, or the error that ended the stream.
func (e *Editor) Receive() string {
	var length int
	if _, err := fmt.Fscanf(e.from, "Content-Length: %d\r\n\r\n", &length); err != nil {
		return err.Error()
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(e.from, body); err != nil {
		return err.Error()
	}
	return string(body)
}
