package lsp_test

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestActionsHaveTheKindThatWasAskedFor(t *testing.T) {
	startWith(t, usualCapabilities, `"codeActionKinds":["quickfix","source.fixAll","source.fixAll.pylint-deps"]`)
	e := openTwoFixes(t, usualCapabilities)
	for only, want := range map[string]string{
		`"source.fixAll.pylint-deps"`: `"kind":"source.fixAll.pylint-deps"`,
		`"source.fixAll"`:             `"kind":"source.fixAll"`,
		`"source"`:                    `"kind":"source.fixAll"`,
		`"source.fixAll.ruff"`:        `"result":[]`,
	} {
		e.ask("textDocument/codeAction", at(e.uri, alphaLine, 0, only), want, "!quickfix")
	}
}

func TestDiagnosticsUseOnlyWhatTheClientHas(t *testing.T) {
	const text = "[tool.poetry.dependencies]\npython = '^3.9'\nalpha = { version = '^1', python = '<3.8' }\n"
	path := filepath.Join(t.TempDir(), "pyproject.toml")
	e := startWith(t, `{"textDocument": {"publishDiagnostics": {}, "codeAction": {}}}`, `"codeActionProvider":false`)
	e.Open(path, text)
	e.expect(`\npyproject.toml:2: the supported Python versions"`, "!relatedInformation", `!"tags"`, "!codeDescription", `!"version"`)

	e = startWith(t, `{"textDocument": {"publishDiagnostics": {"relatedInformation": true, "versionSupport": true,
		"codeDescriptionSupport": true, "tagSupport": {"valueSet": [1]}}}}`)
	uri := e.Open(path, text)
	e.expect("relatedInformation", "!pyproject.toml:2", `"tags":[1]`, `rules.md#unreachable-dependency"`, `"version":1`)
	e.Change(uri, "[tool.poetry.dev-dependencies]\nalpha = '^1'\n")
	e.expect("deprecated-syntax", `!"tags"`)

	// A capability of the wrong type does not hide the others.
	e = startWith(t, `{"workspace": [], "textDocument": {"publishDiagnostics": {"tagSupport": true, "versionSupport": true}}}`)
	e.Open(path, text)
	e.expect(`"version":1`, `!"tags"`)
}

func TestAClientThatDeclaresNothingGetsTheUsualForms(t *testing.T) {
	for _, capabilities := range []string{"{}", "null", `{"workspace": {"applyEdit": true}, "textDocument": {}}`} {
		startWith(t, capabilities, `"codeActionKinds":["quickfix"`)
		e := openTwoFixes(t, capabilities)
		e.expectFix(alphaLine, hashAfterAlpha, `"kind":"quickfix"`, `"isPreferred":true`, "!documentChanges")
		e.ask("textDocument/hover", at(e.uri, alphaLine, 0, ""), `"kind":"markdown"`)
		e.Change(e.uri, "[tool.poetry.dependencies]\nalpha = ['^1', '^2']\n")
		e.expect("relatedInformation")
	}
}

func TestDeprecatedAndUnusedTextIsTagged(t *testing.T) {
	e := startWith(t, `{"textDocument": {"publishDiagnostics": {"tagSupport": {"valueSet": [1, 2]}}}}`)
	uri := e.Open(filepath.Join(t.TempDir(), "pyproject.toml"), "[tool.poetry.dev-dependencies]\nalpha = '^1'\n")
	e.expect("deprecated-syntax", `"tags":[2]`, `!"tags":[1]`)
	e.Change(uri, "project.dependencies = ['alpha>=1']  # pylint-deps: ignore[marker-gap]\n")
	e.expect("unused-suppression", `"tags":[1]`)
}

func TestPositionsCountTheClientsUnits(t *testing.T) {
	const before = `project.dependencies = ["é😀", "`
	for encodings, want := range map[string]struct {
		name   string
		column int
	}{
		`[]`:                  {"utf-16", 32},
		`["utf-8", "utf-16"]`: {"utf-8", 35},
		`["utf-7", "utf-32"]`: {"utf-32", 31},
	} {
		e := startWith(t, `{"general": {"positionEncodings": `+encodings+`}}`, `"positionEncoding":"`+want.name+`"`)
		uri := e.Open(filepath.Join(t.TempDir(), "pyproject.toml"), before+`a >=1"]`)
		e.expect("publishDiagnostics")
		const change = `{"jsonrpc":"2.0","method":"textDocument/didChange","params":{"textDocument":{"uri":%q},
			"contentChanges":[{"text":"b","range":{"start":{"line":0,"character":%d},"end":{"line":0,"character":%d}}}]}}`
		e.Send(change, uri, want.column, want.column+1)
		e.expect("publishDiagnostics")
		e.ask("textDocument/hover", at(uri, 0, want.column, ""), `"value":"**b**\n`, fmt.Sprintf(`"start":{"line":0,"character":%d}`, want.column-1))
	}
}

func TestHoverIsInTheClientsFirstFormat(t *testing.T) {
	plain := []string{`"kind":"plaintext"`, `"value":"a_b\n\n==1.* means `, "!`"}
	for formats, want := range map[string][]string{
		`[]`:                        plain,
		`["plaintext", "markdown"]`: plain,
		`["markdown", "plaintext"]`: {`"kind":"markdown"`, `**a\\_b**`},
	} {
		e := startWith(t, `{"textDocument": {"hover": {"contentFormat": `+formats+`}}}`)
		uri := e.Open(filepath.Join(t.TempDir(), "pyproject.toml"), `project.dependencies = ["a_b==1.*"]`)
		e.expect("publishDiagnostics")
		e.ask("textDocument/hover", at(uri, 0, 26, ""), want...)
	}
}

func TestAClientWithoutActionLiteralsGetsCommands(t *testing.T) {
	const capabilities = `{"workspace": {"applyEdit": true}, "textDocument": {"codeAction": {}}}`
	startWith(t, capabilities, `"codeActionProvider":true`, `"commands":["pylint-deps.apply"]`)
	e := openTwoFixes(t, capabilities)
	e.Send(`{"jsonrpc":"2.0","id":1,"method":"textDocument/codeAction","params":%s}`, at(e.uri, alphaLine, 0, `"quickfix"`))
	var response struct{ Result []json.RawMessage }
	if err := json.Unmarshal([]byte(e.Receive()), &response); err != nil || len(response.Result) != 1 {
		t.Fatalf("got %s, %v; want one command", response.Result, err)
	}
	e.ask("workspace/executeCommand", string(response.Result[0]), `"method":"workspace/applyEdit"`, hashAfterAlpha)
	e.expect(`"result":null`)
	e.ask("workspace/executeCommand", `{"command":"pylint-deps.apply"}`, "-32602")
}

func TestPreferredActionsAndWatchersNeedTheirCapabilities(t *testing.T) {
	const initialized = `{"jsonrpc":"2.0","method":"initialized","params":{}}`
	e := openTwoFixes(t, `{"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}}`)
	e.Send(initialized)
	e.expectFix(alphaLine, hashAfterAlpha, "!isPreferred", "!documentChanges")

	watching := startWith(t, `{"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}`)
	watching.Send(initialized)
	watching.expect("client/registerCapability", "**/poetry.lock")
}

func TestAHostInAURIIsKept(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a host names a network share")
	}
	e := openTwoFixes(t, usualCapabilities)
	open := func(host, text string) string {
		uri := strings.Replace(e.uri, "file://", "file://"+host, 1)
		e.Send(`{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":%q,"text":%q}}}`, uri, text)
		return uri
	}
	uri := open("localhost", e.original)
	e.expect(uri)
	e.ask("textDocument/codeAction", at(uri, alphaLine, 0, ""), strings.Replace(uri, "pyproject.toml", "poetry.lock", 1), "!file:///")

	// The files at the same path on this machine have nothing to do with a document on another.
	uri = open("wsl%24", e.afterAlpha+"gamma = { path = 'gamma' }\n")
	e.expect(uri, "unnormalized-constraint", "!stale-lock", "!broken-path")
	e.ask("textDocument/codeAction", at(uri, betaLine, 0, ""), `"kind":"quickfix"`, "!poetry.lock")
	e.ask("textDocument/hover", at(uri, betaLine, 0, ""), "beta", "!Locked")
}

// startProcess returns the ID of a process that runs until end is called.
func startProcess(t *testing.T) (pid int, end func()) {
	process := exec.Command(testkit.Need(t, "git"), "stripspace")
	input, err := process.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	return process.Process.Pid, func() {
		_ = input.Close()
		_ = process.Wait()
	}
}

func TestTheServerEndsWithTheClientsProcess(t *testing.T) {
	pid, end := startProcess(t)
	byFlag, byRequest := connect(t, pid), connect(t, 0)
	byRequest.ask("initialize", fmt.Sprintf(`{"processId":%d}`, pid), "capabilities")
	select {
	case <-byFlag.orderly:
		t.Fatal("the server ended while the process was running")
	case <-time.After(1500 * time.Millisecond):
	}
	end()

	// A process that was never visible may be outside the server's container.
	unseen := connect(t, pid)
	unseen.ask("initialize", fmt.Sprintf(`{"processId":%d}`, pid), "capabilities")
	for _, e := range []editor{byFlag, byRequest} {
		select {
		case <-e.orderly:
		case <-time.After(time.Minute):
			t.Fatal("the server outlived the process")
		}
	}
	select {
	case <-unseen.orderly:
		t.Error("the server ended because of a process that it never saw")
	case <-time.After(1500 * time.Millisecond):
	}
}
