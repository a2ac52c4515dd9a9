// Package lsp is the language server.
package lsp

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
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
	mutex sync.Mutex
	conn  *jsonrpc2.Conn
	// documents are the open manifests, and locks the open lock files, both by URI.
	documents, locks map[string]*document
	workspace        *workspace
	client           clientCapabilities
	// clientProcess is the ID of the process with which the server ends, or 0.
	clientProcess int

	initialized, shutDown bool
}

// Serve runs the server until the client exits or disconnects, or until the process with
// the ID clientProcess is gone, unless that is 0. It reports whether the client sent a shutdown first.
func Serve(in io.Reader, out io.Writer, version string, clientProcess int) (orderly bool) {
	s := newServer(version)
	s.clientProcess = clientProcess
	return s.serve(in, out)
}

func newServer(version string) *server {
	return &server{
		version:   version,
		documents: map[string]*document{},
		locks:     map[string]*document{},
		workspace: newWorkspace(nil),
		client:    parseCapabilities(nil),
	}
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
			if s.isClientGone() {
				return s.isShutDown()
			}
			s.poll()
		case <-conn.DisconnectNotify():
			return s.isShutDown()
		}
	}
}

// isClientGone notices an editor that has crashed while another process keeps the server's input open.
func (s *server) isClientGone() bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.clientProcess > 0 && !isRunning(s.clientProcess)
}

func (s *server) isShutDown() bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.shutDown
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
		s.initialize(p)
		return s.capabilities(), nil
	case !s.initialized:
		return nil, &jsonrpc2.Error{Code: codeNotInitialized, Message: "the server is not initialized"}
	case s.shutDown:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server is shut down"}
	}
	return s.dispatch(request.Method, p)
}

func (s *server) initialize(p params) {
	s.initialized = true
	s.client = parseCapabilities(p.Capabilities)
	// A server in a container cannot see the editor's process, which does not mean that it has ended.
	s.clientProcess = cmp.Or(s.clientProcess, p.ProcessID)
	if s.clientProcess > 0 && !isRunning(s.clientProcess) {
		s.clientProcess = 0
	}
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
		s.change(p)
	case "textDocument/didClose":
		s.close(p.TextDocument.URI)
	case "textDocument/didSave":
		s.refresh()
	case "workspace/didChangeWatchedFiles", "workspace/didChangeConfiguration":
		s.reload()
	case "textDocument/hover":
		s.refresh()
		return s.inClientFormat(s.hover(d, p.Position)), nil
	case "textDocument/codeAction":
		s.refresh()
		if !s.client.takesActionLiterals() {
			return asCommands(s.actions(d, p)), nil
		}
		return s.actions(d, p), nil
	case "workspace/executeCommand":
		return nil, s.execute(p)
	case "textDocument/formatting":
		s.refresh()
		return s.format(d), nil
	default:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "unknown method " + method}
	}
	return nil, nil
}

// watch asks the editor to report changed files, which is faster than waiting for the next poll.
func (s *server) watch() {
	if !s.client.Workspace.DidChangeWatchedFiles.DynamicRegistration {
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
