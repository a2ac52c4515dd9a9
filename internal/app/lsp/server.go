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
	"strings"
	"sync"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// pollInterval is how often the files that open manifests depend on are checked, for editors that do not watch them.
const pollInterval = time.Second

// codeNotInitialized is the protocol's error code ServerNotInitialized.
const codeNotInitialized = -32002

type server struct {
	version string
	// mutex guards everything below.
	mutex     sync.Mutex
	conn      *jsonrpc2.Conn
	documents map[string]*document
	workspace *workspace

	initialized, shutDown, canWatch bool
}

// Serve runs the server until the client exits or disconnects. It reports whether the client sent a shutdown first.
func Serve(in io.Reader, out io.Writer, version string) (orderly bool) {
	return newServer(version).serve(in, out)
}

func newServer(version string) *server {
	return &server{version: version, documents: map[string]*document{}, workspace: newWorkspace()}
}

func (s *server) serve(in io.Reader, out io.Writer) (orderly bool) {
	handler := jsonrpc2.HandlerWithError(s.handle).SuppressErrClosed()
	messages := &stream{in: bufio.NewReader(in), out: out}
	noLogging := jsonrpc2.SetLogger(log.New(io.Discard, "", 0))
	conn := jsonrpc2.NewConn(context.Background(), messages, handler, noLogging)
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			s.poll()
		case <-conn.DisconnectNotify():
			s.mutex.Lock()
			defer s.mutex.Unlock()
			return s.shutDown
		}
	}
}

func (s *server) poll() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := crash.Run("", s.refresh); err != nil {
		s.showMessage(levelError, describe(err))
	}
}

// handle answers a request that triggers a bug with an error, so that the server keeps running.
func (s *server) handle(_ context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) (result any, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.conn = conn
	bug := crash.Run(request.Method, func() { result, err = s.answer(request) })
	if bug == nil {
		return result, err
	}
	if request.Notif { // it gets no response
		s.showMessage(levelError, describe(bug))
	}
	return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: describe(bug)}
}

func (s *server) answer(request *jsonrpc2.Request) (any, error) {
	var p params
	if request.Params != nil {
		if err := json.Unmarshal(*request.Params, &p); err != nil {
			return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
		}
	}
	switch {
	case request.Method == "exit":
		return nil, s.conn.Close()
	case request.Method == "initialize":
		s.initialized = true
		s.canWatch = p.Capabilities.Workspace.DidChangeWatchedFiles.DynamicRegistration
		return s.capabilities(), nil
	case !s.initialized:
		return nil, &jsonrpc2.Error{Code: codeNotInitialized, Message: "the server is not initialized"}
	case s.shutDown:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server is shut down"}
	}
	return s.dispatch(request.Method, p)
}

func (s *server) dispatch(method string, p params) (any, error) {
	d := s.documents[p.TextDocument.URI] // nil unless the message is about an open manifest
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
		s.close(d)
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

// watch asks the editor to report changed files, which is faster than waiting for the next poll.
func (s *server) watch() {
	if !s.canWatch {
		return
	}
	var watchers []string
	for _, name := range append(manager.LockFiles(), config.FileName, project.FileName) {
		watchers = append(watchers, fmt.Sprintf(`{"globPattern": "**/%s"}`, name))
	}
	registration := json.RawMessage(`{"registrations": [{"id": "files", "method": "workspace/didChangeWatchedFiles",
		"registerOptions": {"watchers": [` + strings.Join(watchers, ", ") + `]}}]}`)
	// If this fails, polling still notices the changes.
	_, _ = s.conn.DispatchCall(context.Background(), "client/registerCapability", registration)
}

func (s *server) notify(method string, message any) {
	_ = s.conn.Notify(context.Background(), method, message) // it fails only after the editor has disconnected
}

func (s *server) open(p params) {
	path, isFile := pathOf(p.TextDocument.URI)
	if !isFile || filepath.Base(path) != project.FileName {
		return
	}
	d := &document{
		uri:     p.TextDocument.URI,
		path:    path,
		version: p.TextDocument.Version,
		text:    newText(p.TextDocument.Text),
	}
	s.documents[d.uri] = d
	s.refreshAndPublish(d)
}

func (s *server) change(d *document, p params) {
	if d == nil {
		return
	}
	for _, change := range p.ContentChanges {
		source := change.Text
		if change.Range != nil { // the server asks for the full text, but some editors send increments
			start := d.offset(change.Range.Start)
			end := max(start, d.offset(change.Range.End))
			source = d.source[:start] + change.Text + d.source[end:]
		}
		d.text = newText(source)
	}
	d.version = p.TextDocument.Version
	s.refreshAndPublish(d)
}

func (s *server) close(d *document) {
	if d == nil {
		return
	}
	delete(s.documents, d.uri)
	s.sendDiagnostics(d, []diagnostic{})
}

// refreshAndPublish lints a document that was edited, and the others too if a file on disk has changed.
func (s *server) refreshAndPublish(d *document) {
	if s.workspace.changed() {
		s.reload()
	} else {
		s.publish(d)
	}
}

// refresh lints all documents again if a file that they depend on has changed.
func (s *server) refresh() {
	if s.workspace.changed() {
		s.reload()
	}
}

// reload discards everything that was read from disk, and lints all documents again.
func (s *server) reload() {
	s.workspace = newWorkspace()
	for _, d := range s.documents {
		s.publish(d)
	}
}
