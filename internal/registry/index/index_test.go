package index_test

import (
	"encoding/pem"
	"fmt"
	"html"
	"net/http/httptest"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func summary(t *testing.T, page, pkg string) string {
	t.Helper()
	files, err := index.ParsePage([]byte(page), "", pkg)
	if err != nil {
		return err.Error()
	}
	var releases []string
	for _, r := range index.Releases(files) {
		_, pythons := r.Pythons()
		_, dated := r.Uploaded()
		releases = append(releases, fmt.Sprintf("%s %s yanked=%v dated=%v", r.Version, pythons, r.Yanked(), dated))
	}
	return strings.Join(releases, "; ")
}

func TestPages(t *testing.T) {
	for page, want := range map[string]string{
		`<A HREF=a.b-1.0.tar.gz data-requires-python='&gt;=3.8' data-yanked>x</A><a href="A_B-1.0.0-1-py3-none-any.whl"></a>`: "1.0 * yanked=false dated=false",
		`<a href="/f/a_b-2.0%2Bcpu-py3-none-any.whl#sha256=0" data-requires-python=">=3.9" data-yanked="why">x</a>`:           "2.0+cpu * yanked=true dated=false",
		`<!-- <a href="a-b-9.zip">x</a> --><a href="a-b-c-1.zip">x</a><a href="?id=1">a-b-1.zip</a><a href="a-b-2.exe">x</a>`: "1 * yanked=false dated=false",
		`<a href="a-b-1.zip">x</a><a href="a-b-2.z`:           "the page is cut short",
		`<meta name="pypi:repository-version" content="2.0">`: `the page speaks version "2.0" of the Simple API, and only 1 is known`,
		`{"meta": {"api-version": "1.1"}, "files": [{"filename": "a_b-2.tar.gz", "yanked": "why", "requires-python": null},
		  {"filename": "a_b-1.tar.gz", "requires-python": ">=3.6.*", "upload-time": "2020-01-01T00:00:00.123456Z"}]}`: "2 * yanked=true dated=false; 1 >=3.6.* yanked=false dated=true",
		`{"files": [`: "the page is cut short, or is not the JSON of the Simple API",
	} {
		if got := summary(t, page, "a-b"); got != want {
			t.Errorf("%s\n got %s\nwant %s", page, got, want)
		}
	}
}

// The expected counts come from a search of each page's text.
func TestRealPages(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testkit.Shared(t, "index"), "*", "*.*"))
	archive := regexp.MustCompile(`(?:"filename": "|href="(?:[^"]*/)?)([^"/]+?)-(\d[^"/#]*?)(?:-[^"/#]*\.whl|\.tar\.gz|\.tar\.bz2|\.zip)["#]`)
	yank := regexp.MustCompile(`data-yanked|"yanked": ["t]`)
	for _, path := range paths {
		page := testkit.Read(t, path)
		want := map[string]int{}
		for _, match := range archive.FindAllStringSubmatch(page, -1) {
			if _, err := constraints.ParseVersion(match[2], constraints.PEP440); err == nil {
				want[pkgname.Normalize(match[1])]++
			}
		}
		yanked := 0
		for pkg, count := range want {
			files, err := index.ParsePage([]byte(page), "", pkg)
			if err != nil || len(files) != count {
				t.Errorf("%s: %d files of %s, want %d (%v)", path, len(files), pkg, count, err)
			}
			for _, f := range files {
				if f.Yanked {
					yanked++
				}
				if !strings.Contains(html.UnescapeString(page), f.RequiresPython) || f.Uploaded.IsZero() == strings.Contains(page, "upload-time") {
					t.Errorf("%s: %+v is not what the page says", path, f)
				}
			}
		}
		if len(want) == 0 || yanked != len(yank.FindAllString(page, -1)) {
			t.Errorf("%s: %d packages and %d yanked files", path, len(want), yanked)
		}
	}
}

func TestRetryAfterIsHonoured(t *testing.T) {
	fake := &testkit.Index{Spec: "a !flaky 1\na 2"}
	server := httptest.NewServer(fake)
	defer server.Close()
	start := time.Now()
	files, err := index.NewClient("test", time.Minute).Files(t.Context(), index.Source{URL: server.URL}, "a")
	if err != nil || len(files) != 1 || time.Since(start) < time.Second {
		t.Errorf("got %v, %v after %s", files, err, time.Since(start))
	}
}

func TestCertificateFromTheEnvironment(t *testing.T) {
	server := httptest.NewTLSServer(&testkit.Index{Spec: "a 2"})
	defer server.Close()
	ask := func() error {
		_, err := index.NewClient("test", time.Minute).Files(t.Context(), index.Source{Name: "my-corp", URL: server.URL}, "a")
		return err
	}
	if err := ask(); err == nil || !strings.Contains(err.Error(), "certificate") {
		t.Errorf("an unknown certificate gives %v", err)
	}
	path := filepath.Join(t.TempDir(), "ca.pem")
	testkit.Write(t, path, string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})))
	t.Setenv("POETRY_CERTIFICATES_MY_CORP_CERT", path)
	if err := ask(); err != nil {
		t.Error(err)
	}
}
