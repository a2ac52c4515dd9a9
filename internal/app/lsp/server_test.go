package lsp_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/app/lsp"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

type editor struct {
	*testkit.Editor
	t       *testing.T
	orderly chan bool
}

// usualCapabilities are those of a simple, recent editor.
const usualCapabilities = `{"textDocument": {"hover": {"contentFormat": ["markdown", "plaintext"]},
	"codeAction": {"codeActionLiteralSupport": {}, "isPreferredSupport": true},
	"publishDiagnostics": {"relatedInformation": true}}}`

func start(t *testing.T) editor { return startWith(t, usualCapabilities, `"hoverProvider":true`) }

// startWith expects the parts in the server's own capabilities.
func startWith(t *testing.T, capabilities string, parts ...string) editor {
	e := connect(t, 0)
	e.ask("initialize", `{"capabilities":`+capabilities+"}", parts...)
	return e
}

func connect(t *testing.T, clientProcess int) editor {
	serverIn, toServer, err := os.Pipe()
	fromServer, serverOut, otherErr := os.Pipe()
	if err != nil || otherErr != nil {
		t.Fatal(err, otherErr)
	}
	_ = fromServer.SetReadDeadline(time.Now().Add(time.Minute)) // not every system has deadlines for pipes
	t.Cleanup(func() { _ = toServer.Close() })
	e := editor{Editor: testkit.NewEditor(toServer, fromServer), t: t, orderly: make(chan bool, 1)}
	go func() { e.orderly <- lsp.Serve(serverIn, serverOut, "test", clientProcess) }()
	return e
}

// expect checks that the next message contains each part. A part that starts with "!" must be absent.
func (e editor) expect(parts ...string) {
	e.t.Helper()
	message := strings.NewReplacer(`\u003c`, "<", `\u003e`, ">").Replace(e.Receive())
	for _, part := range parts {
		if text, absent := strings.CutPrefix(part, "!"); strings.Contains(message, text) == absent {
			e.t.Fatalf("want %s in %s", part, message)
		}
	}
}

func (e editor) ask(method, params string, parts ...string) {
	e.t.Helper()
	e.Send(`{"jsonrpc":"2.0","id":1,"method":%q,"params":%s}`, method, params)
	e.expect(parts...)
}

// at returns the parameters of a request at a position. only filters code actions.
func at(uri string, line, character int, only string) string {
	position := fmt.Sprintf(`{"line":%d,"character":%d}`, line, character)
	return fmt.Sprintf(
		`{"textDocument":{"uri":%q},"position":%s,"range":{"start":%[2]s,"end":%[2]s},"context":{"only":[%s]}}`,
		uri, position, only)
}

func TestDiagnosticsFollowTheBuffer(t *testing.T) {
	e := start(t)
	e.Open(filepath.Join(t.TempDir(), "Cargo.toml"), "[broken")
	e.Open(filepath.Join(t.TempDir(), "plain.py"), "import os\n")
	uri := e.Open(filepath.Join(t.TempDir(), "é b", "pyproject.toml"),
		"[tool.poetry.dependencies]\r\n"+
			"alpha = [{ version = '^1', source = '' }, { extras = ['😀'], version = '^1.2, <1' }]\r\n")
	e.expect(uri, `"code":"unsatisfiable-constraint"`, `"start":{"line":1,"character":71}`)
	e.Change(uri, "[tool.poetry.dependencies]\nalpha = ['^1', '^2']\n")
	e.expect(`"code":"conflicting-constraints"`, `"relatedInformation":[{"location":{"uri":"`+uri)
	e.Change(uri, "[tool.poetry.dependencies]\nalpha = ['^")
	e.expect(`"code":"invalid-toml"`)
	e.ask("textDocument/hover", at(uri, 99, 99, ""), `"result":null`)
	e.ask("textDocument/formatting", at(uri, 0, 0, ""), `"result":[]`)
	e.Change(uri, "[tool.pylint-deps]\nselct = []\n")
	e.expect(`did you mean \"select\"`, `"line":1`)
	e.Send(`{"jsonrpc":"2.0","method":"textDocument/didClose","params":{"textDocument":{"uri":%q}}}`, uri)
	e.expect(`"diagnostics":[]`)
}

func TestFixesAndHoverKnowTheLock(t *testing.T) {
	dir := t.TempDir()
	fixture := filepath.Join(testkit.Root(), "testdata", "fixtures", "lock-lacks-extra")
	if err := os.CopyFS(dir, os.DirFS(fixture)); err != nil {
		t.Fatal(err)
	}
	e := start(t)
	path := filepath.Join(dir, "pyproject.toml")
	uri := e.Open(path, testkit.Read(t, path))
	e.expect("unnormalized-constraint", "!stale-lock")
	e.ask("textDocument/hover", at(uri, 5, 22, ""), "`>= 1` means `>=1`", "Locked at 1.4")
	e.ask("textDocument/codeAction", at(uri, 5, 22, `"quickfix"`),
		"refresh the hash", `poetry.lock":[`, `"isPreferred":true`, "!source.fixAll")
	e.ask("textDocument/codeAction", at(uri, 0, 0, `"source.fixAll"`), `"kind":"source.fixAll"`, `poetry.lock":[`)
	e.ask("textDocument/formatting", at(uri, 0, 0, ""), "window/showMessage", "makes poetry.lock stale")
	e.expect(`"start":{"line":5,"character":23},"end":{"line":5,"character":24}},"newText":""`)

	// Changes on disk are noticed without a notification from the editor.
	replace := func(name, text string) { // atomically, so that a poll sees one change
		testkit.Write(t, filepath.Join(dir, "partial"), text)
		if err := os.Rename(filepath.Join(dir, "partial"), filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
	}
	replace("poetry.lock", "broken")
	e.expect("stale-lock")
	replace(".pylint-deps.toml", "ignore = ['stale-lock']")
	e.expect("publishDiagnostics", "!stale-lock")
}

func TestAMemberKnowsItsWorkspace(t *testing.T) {
	root := testkit.Project(t, `[tool.uv]
override-dependencies = ["alpha==1.5"]
workspace.members = ["libs/*"]
sources.alpha = { index = "corp" }
index = [{ name = "corp", url = "https://corp.example.com/simple" }]
-- libs/one/pyproject.toml --
[project]
name = "one"
version = "1"
dependencies = ["alpha>=1", "beta<2"]
`)
	libs := filepath.Join(filepath.Dir(root), "libs")
	e := start(t)
	path := filepath.Join(libs, "one", "pyproject.toml")
	uri := e.Open(path, testkit.Read(t, path))
	e.expect("publishDiagnostics", "!conflicting-constraints")
	e.ask("textDocument/hover", at(uri, 3, 19, ""), "Comes from the index corp", "overridden by alpha==1.5")

	// A new member is noticed without a notification. It is moved into place, so that a poll sees one change.
	added := filepath.Dir(testkit.Project(t, "[project]\nname = 'two'\nversion = '1'\ndependencies = ['beta>=2']\n"))
	if err := os.Rename(added, filepath.Join(libs, "two")); err != nil {
		t.Fatal(err)
	}
	e.expect("conflicting-constraints", "libs/two/pyproject.toml")
}

func TestBadMessagesAreAnsweredAndSurvived(t *testing.T) {
	e := start(t)
	const parseError, invalidRequest = "-32700", "-32600"
	for message, code := range map[string]string{
		"{nonsense": parseError, "": parseError, "[]": invalidRequest, "null": invalidRequest, "{}": invalidRequest,
	} {
		e.Send("%s", message)
		e.expect(code, `"id":null`)
	}
	e.ask("no/such", "{}", "-32601")
	e.ask("textDocument/hover", `{"position":"here"}`, "-32602")
	e.ask("textDocument/codeAction", at("file:///never/opened", 0, 0, ""), `"result":[]`)
	e.ask("shutdown", "null", `"result":null`)
	e.Send(`{"jsonrpc":"2.0","method":"exit"}`)
	if !<-e.orderly {
		t.Error("the exit after a shutdown does not count as orderly")
	}
}
