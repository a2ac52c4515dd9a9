// Package lsp is the language server.
package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"path/filepath"
	"sync"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// pollInterval is how often the files around open manifests are looked at, for editors that do not watch them.
const pollInterval = time.Second

const codeNotInitialized = -32002

type server struct {
	version string
	// mutex guards everything below.
	mutex     sync.Mutex
	conn      *jsonrpc2.Conn
	documents map[string]*document
	around    *surroundings

	initialized, shutDown, canWatch bool
}

// Serve speaks the protocol until the client exits or hangs up, and reports whether it shut the server down first.
func Serve(in io.Reader, out io.Writer, version string) (orderly bool) {
	s := &server{version: version, documents: map[string]*document{}, around: newSurroundings()}
	handler := jsonrpc2.HandlerWithError(s.handle).SuppressErrClosed()
	conn := jsonrpc2.NewConn(context.Background(), &stream{in: bufio.NewReader(in), out: out}, handler, jsonrpc2.SetLogger(log.New(io.Discard, "", 0)))
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			s.mutex.Lock()
			s.refresh()
			s.mutex.Unlock()
		case <-conn.DisconnectNotify():
			s.mutex.Lock()
			defer s.mutex.Unlock()
			return s.shutDown
		}
	}
}

func (s *server) handle(_ context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) (result any, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	defer func() {
		if recover() != nil { // one bad buffer must not take the editor's server down
			result, err = nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: "internal error in " + request.Method}
		}
	}()
	var p params
	if s.conn = conn; request.Params != nil {
		if err := json.Unmarshal(*request.Params, &p); err != nil {
			return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
		}
	}
	switch {
	case request.Method == "exit":
		return nil, conn.Close()
	case request.Method == "initialize":
		s.initialized, s.canWatch = true, p.Capabilities.Workspace.DidChangeWatchedFiles.DynamicRegistration
		return s.capabilities(), nil
	case !s.initialized:
		return nil, &jsonrpc2.Error{Code: codeNotInitialized, Message: "the server is not initialized"}
	case s.shutDown:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server is shut down"}
	}
	return s.dispatch(request.Method, p)
}

func (s *server) dispatch(method string, p params) (any, error) {
	d := s.documents[p.TextDocument.URI]
	switch method {
	case "initialized":
		s.watch()
	case "shutdown":
		s.shutDown = true
	case "textDocument/didOpen":
		s.open(p)
	case "textDocument/didChange":
		s.change(d, p)
	case "textDocument/didClose":
		if delete(s.documents, p.TextDocument.URI); d != nil {
			s.notify("textDocument/publishDiagnostics", publishParams{d.uri, d.version, []diagnostic{}})
		}
	case "textDocument/didSave":
		s.refresh()
	case "workspace/didChangeWatchedFiles", "workspace/didChangeConfiguration":
		s.reload()
	case "textDocument/hover":
		s.refresh()
		return s.hover(d, p.Position), nil
	case "textDocument/codeAction":
		s.refresh()
		return s.actions(d, p), nil
	case "textDocument/formatting":
		s.refresh()
		return s.format(d), nil
	default:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "unknown method " + method}
	}
	return nil, nil
}

func (s *server) capabilities() json.RawMessage {
	return fmt.Appendf(nil, `{"serverInfo": {"name": "pylint-deps", "version": %q}, "capabilities": {
		"positionEncoding": "utf-16", "textDocumentSync": {"openClose": true, "change": 1, "save": true},
		"hoverProvider": true, "documentFormattingProvider": true,
		"codeActionProvider": {"codeActionKinds": [%q, %q]}}}`, s.version, quickFix, fixAll)
}

// watch asks the editor to report changed files, which is quicker than the next poll.
func (s *server) watch() {
	if !s.canWatch {
		return
	}
	registration := json.RawMessage(fmt.Sprintf(`{"registrations": [{"id": "files", "method": "workspace/didChangeWatchedFiles",
		"registerOptions": {"watchers": [{"globPattern": "**/%s"}, {"globPattern": "**/%s"}, {"globPattern": "**/%s"}]}}]}`,
		lockfile.FileName, config.FileName, project.FileName))
	_, _ = s.conn.DispatchCall(context.Background(), "client/registerCapability", registration) // polling remains
}

func (s *server) notify(method string, message any) {
	_ = s.conn.Notify(context.Background(), method, message) // it fails only once the editor is gone
}

func (s *server) open(p params) {
	path, isFile := pathOf(p.TextDocument.URI)
	if !isFile || filepath.Base(path) != project.FileName {
		return
	}
	d := &document{uri: p.TextDocument.URI, path: path, version: p.TextDocument.Version, text: newText(p.TextDocument.Text)}
	if s.documents[d.uri] = d; !s.refresh() {
		s.publish(d)
	}
}

func (s *server) change(d *document, p params) {
	if d == nil {
		return
	}
	for _, change := range p.ContentChanges {
		if r := change.Range; r != nil {
			start := d.offset(r.Start)
			change.Text = d.source[:start] + change.Text + d.source[max(start, d.offset(r.End)):]
		}
		d.text = newText(change.Text)
	}
	if d.version = p.TextDocument.Version; !s.refresh() {
		s.publish(d)
	}
}

// refresh lints all documents again if a file around them has changed, and reports whether it did.
func (s *server) refresh() bool {
	changed := s.around.changed()
	if changed {
		s.reload()
	}
	return changed
}

func (s *server) reload() {
	s.around = newSurroundings()
	for _, d := range s.documents {
		s.publish(d)
	}
}
