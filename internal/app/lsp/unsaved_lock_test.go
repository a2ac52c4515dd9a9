package lsp_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// These are Poetry's hashes of testdata/two-fixes, as it is and with its fixes.
const (
	hashOfOriginal = "2b4cf5a26a9fa28a540f7ecd3387dd566b82e0453714f0bf6e07b50844c410c2"
	hashAfterAlpha = "aad751176d8e7cf34842147dc9564607155a98753ffd839f8a856437e012b6d5"
	hashAfterBeta  = "75127cc56461360c6c7b1ba068f32d813674b087ee51927d65a0ba82969010fb"
	hashAfterBoth  = "e0ca1e5a878786d0123efa4b7d9e0c1fd03d9b40766a0f725db86dfcac116ad6"
)

const alphaLine, betaLine = 5, 6

// twoFixes is an open manifest with two safe fixes and a fresh lock file.
type twoFixes struct {
	editor
	path, uri, lockPath  string
	original, afterAlpha string
}

func openTwoFixes(t *testing.T, capabilities string) twoFixes {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "two-fixes"))); err != nil {
		t.Fatal(err)
	}
	e := twoFixes{editor: startWith(t, capabilities), path: filepath.Join(dir, "pyproject.toml"), lockPath: filepath.Join(dir, "poetry.lock")}
	e.original = testkit.Read(t, e.path)
	e.afterAlpha = strings.Replace(e.original, ">= 1", ">=1", 1)
	e.uri = e.Open(e.path, e.original)
	e.expect("unnormalized-constraint", "!stale-lock")
	return e
}

// expectFix checks that the quick fix on a line replaces the whole hash.
func (e twoFixes) expectFix(line int, hash string, parts ...string) {
	e.t.Helper()
	edit := `{"range":{"start":{"line":10,"character":16},"end":{"line":10,"character":80}},"newText":"` + hash + `"}`
	e.ask("textDocument/codeAction", at(e.uri, line, 0, `"quickfix"`), append(parts, edit)...)
}

// save replaces a file atomically, so that a poll sees one change, and the server sends diagnostics once.
func (e twoFixes) save(path, text string) {
	testkit.Write(e.t, path+".partial", text)
	if err := os.Rename(path+".partial", path); err != nil {
		e.t.Fatal(err)
	}
}

func (e twoFixes) lockWith(hash string) string {
	return strings.Replace(testkit.Read(e.t, filepath.Join("testdata", "two-fixes", "poetry.lock")), hashOfOriginal, hash, 1)
}

func TestTwoFixesInARowKeepAnUnsavedLockFresh(t *testing.T) {
	e := openTwoFixes(t, usualCapabilities)
	e.expectFix(alphaLine, hashAfterAlpha)
	e.Change(e.uri, e.afterAlpha)
	e.expect("!stale-lock")
	e.Change(e.uri, e.afterAlpha+"# a comment\n")
	e.expect("!stale-lock")
	e.expectFix(betaLine, hashAfterBoth)
	e.ask("textDocument/codeAction", at(e.uri, 0, 0, `"source.fixAll"`), hashAfterBoth)

	e.Change(e.uri, e.original) // an undo
	e.expect("!stale-lock")
	e.expectFix(betaLine, hashAfterBeta)
}

func TestSavingOnlyTheManifestShowsTheStaleLock(t *testing.T) {
	e := openTwoFixes(t, usualCapabilities)
	e.expectFix(alphaLine, hashAfterAlpha)
	e.Change(e.uri, e.afterAlpha)
	e.expect("!stale-lock")
	e.save(e.path, e.afterAlpha)
	e.expect("stale-lock")
	e.expectFix(betaLine, hashAfterBoth)
	e.save(e.lockPath, e.lockWith(hashAfterAlpha))
	e.expect("!stale-lock")
	e.expectFix(betaLine, hashAfterBoth)
}

func TestOtherEditsStillMakeTheLockStale(t *testing.T) {
	e := openTwoFixes(t, usualCapabilities)
	e.expectFix(alphaLine, hashAfterAlpha)
	e.Change(e.uri, e.afterAlpha)
	e.expect("!stale-lock")
	e.Change(e.uri, strings.Replace(e.afterAlpha, ">=1", ">=1.1", 1))
	e.expect("stale-lock")
	e.ask("textDocument/codeAction", at(e.uri, betaLine, 0, `"quickfix"`), `"kind":"quickfix"`, "!refresh the hash")

	// Formatting gives the same text as an action, but cannot edit the lock file.
	e.Change(e.uri, e.original)
	e.expect("!stale-lock")
	e.ask("textDocument/codeAction", at(e.uri, 0, 0, `"source.fixAll"`), hashAfterBoth)
	e.ask("textDocument/formatting", at(e.uri, 0, 0, ""), "makes poetry.lock stale")
	e.expect("newText")
	e.Change(e.uri, strings.ReplaceAll(e.original, ">= ", ">="))
	e.expect("stale-lock")
}

func TestAnOpenLockIsReadFromItsBuffer(t *testing.T) {
	e := openTwoFixes(t, `{"workspace": {"workspaceEdit": {"documentChanges": true}}, "textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}}`)
	e.expectFix(alphaLine, hashAfterAlpha, `pyproject.toml","version":1}`, `poetry.lock","version":null}`, `!"changes"`)
	lockURI := e.Open(e.lockPath, e.lockWith(hashOfOriginal))
	e.expect("!stale-lock")
	e.Change(lockURI, e.lockWith(hashAfterAlpha))
	e.expect("stale-lock")
	e.Change(e.uri, e.afterAlpha)
	e.expect("!stale-lock")
	e.expectFix(betaLine, hashAfterBoth, `poetry.lock","version":2}`)
	e.Send(`{"jsonrpc":"2.0","method":"textDocument/didClose","params":{"textDocument":{"uri":%q}}}`, lockURI)
	e.expect("stale-lock")
}
