package lsp

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

func TestPlaceOf(t *testing.T) {
	for _, test := range []struct {
		uri           string
		unix, windows place
	}{
		{"file:///a%20b/c?query", place{path: "/a b/c"}, place{path: "/a b/c"}},
		{"FILE:/a", place{path: "/a"}, place{path: "/a"}},
		{"file://LocalHost/c%3A/a", place{path: "/c:/a"}, place{path: "c:/a"}},
		{"file://C:/a", place{path: "/a", isRemote: true}, place{path: "C:/a"}},
		{"file://wsl%24/Ubuntu/a", place{path: "/Ubuntu/a", isRemote: true}, place{path: "//wsl$/Ubuntu/a"}},
		{"untitled:/a", place{}, place{}},
		{"file:///%zz", place{}, place{}},
	} {
		for isWindows, want := range map[bool]place{false: test.unix, true: test.windows} {
			if got, isFile := placeOf(test.uri, isWindows); got != want || isFile != (want != place{}) {
				t.Errorf("%s, on Windows: %v: got %+v, %v; want %+v", test.uri, isWindows, got, isFile, want)
			}
		}
	}
}

func TestURIsOfOtherFilesKeepTheDocumentsSpelling(t *testing.T) {
	dir := t.TempDir()
	d := &document{uri: "file://wsl%24/c%3A/one/two/pyproject.toml", path: filepath.Join(dir, "one", "two", "pyproject.toml")}
	if got, want := d.uriOf(filepath.Join(dir, "a b", "uv.lock")), "file://wsl%24/c%3A/a%20b/uv.lock"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestPlainTextUndoesEveryEscape(t *testing.T) {
	const text = "a_b **c** `d` \\ <e> &lt; @f <!-- --> é"
	if got := plainText(display.Markdown(text)); got != text {
		t.Errorf("got %q, want %q", got, text)
	}
}

func TestChangedWordCoversWhatTwoHashesShare(t *testing.T) {
	got := changedWord(`hash = "ab12ef"`+"\r\n", `hash = "ab34ef"`+"\r\n")
	if want := (rules.Edit{Start: 8, End: 14, Text: "ab34ef"}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAFindingInTheLockFileLinksToIt(t *testing.T) {
	dir := t.TempDir()
	lock := filepath.Join(dir, "uv.lock")
	testkit.Write(t, lock, "first\nsecond\n")
	s := newServer("test")
	d := &document{uri: "file:///pyproject.toml", path: filepath.Join(dir, "pyproject.toml")}
	got := s.diagnosticOf(d, rules.Finding{Location: rules.Location{File: lock, Span: manifest.Span{Start: 6, End: 12}}})
	link := got.Related[0].Location
	if got.Range != (textRange{}) || !strings.HasSuffix(link.URI, "/uv.lock") || link.Range.End != (position{Line: 1, Character: 6}) {
		t.Errorf("got %+v", got)
	}
}
