package index

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func cacheFiles(t *testing.T, dir string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, "*", "*"))
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

func TestSecondRun(t *testing.T) {
	const date = "Wed, 01 Jan 2020 00:00:00 GMT"
	tests := []struct {
		header              map[string]string
		requests, downloads int
	}{
		{header: nil, requests: 2, downloads: 2},
		{header: map[string]string{"ETag": `"1"`}, requests: 2, downloads: 1},
		{header: map[string]string{"Last-Modified": date}, requests: 2, downloads: 1},
		{header: map[string]string{"Last-Modified": date, "Date": date}, requests: 2, downloads: 2},
		{header: map[string]string{"Cache-Control": "public, max-age=600"}, requests: 1, downloads: 1},
		{header: map[string]string{"Cache-Control": "max-age=600", "Age": "600"}, requests: 2, downloads: 2},
		{header: map[string]string{"Cache-Control": "max-age=600, no-cache", "ETag": `"1"`}, requests: 2, downloads: 1},
		{header: map[string]string{"Cache-Control": "no-store", "ETag": `"1"`}, requests: 2, downloads: 2},
	}
	for _, test := range tests {
		var downloads atomic.Int32
		s := serve(t, func(w http.ResponseWriter, r *http.Request) {
			for name, value := range test.header {
				w.Header().Set(name, value)
			}
			if r.Header.Get("If-None-Match") == `"1"` || r.Header.Get("If-Modified-Since") == date {
				w.WriteHeader(http.StatusNotModified)
				return
			}
			downloads.Add(1)
			fmt.Fprint(w, `{"project-status": {"status": "archived", "reason": "done"}, "files": [
				{"filename": "a-1.zip", "url": "a-1.zip", "size": 7, "hashes": {"md5": "01"}, "yanked": true,
				 "core-metadata": {"sha256": "cd"}, "upload-time": "2020-01-01T00:00:00.5Z", "requires-python": ">=3"},
				{"filename": "a-2.zip", "url": "https://cdn.example.com/2"}]}`)
		})
		dir := t.TempDir()
		first := mustPage(t, newTestClient(dir), s.source(), "a")
		second := mustPage(t, newTestClient(dir), s.source(), "a")
		if diff := cmp.Diff(first, second); diff != "" {
			t.Errorf("%v: %s", test.header, diff)
		}
		if len(s.requests()) != test.requests || int(downloads.Load()) != test.downloads {
			t.Errorf("%v: %d requests and %d downloads", test.header, len(s.requests()), downloads.Load())
		}
	}
}

func TestFreshnessIsLimited(t *testing.T) {
	if got := parseCachePolicy(http.Header{"Cache-Control": {"max-age=86400"}}).freshFor; got != 10*time.Minute {
		t.Errorf("fresh for %s", got)
	}
	s := serve(t, oneRelease)
	for i, left := range []time.Duration{-time.Second, time.Hour} {
		client := newTestClient(t.TempDir())
		key := pageKey{address: s.URL + "/simple/a/", pkg: "a"}
		diskCache{dir: client.CacheDir}.writePage(key, pageEntry{freshUntil: time.Now().Add(left)})
		if mustPage(t, client, s.source(), "a"); len(s.requests()) != i+1 {
			t.Errorf("an entry that is fresh for %s was used", left)
		}
	}
}

func TestNoSecretReachesTheCache(t *testing.T) {
	s := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("ETag", `"1"`)
		fmt.Fprint(w, `<a href="a-1.zip">x</a><a href="http://ci:secret@cdn.example.com/a-2.zip">x</a>
			<a href="b-1.zip?signature=secret">x</a>`)
	})
	client := newTestClient(t.TempDir())
	source := Source{URL: strings.Replace(s.URL, "://", "://ci:secret@", 1) + "/secret/simple"}
	mustPage(t, client, source, "a")
	mustPage(t, client, source, "b")
	paths := cacheFiles(t, client.CacheDir)
	if len(paths) != 1 || strings.Contains(testkit.Read(t, paths[0]), "secret") {
		t.Errorf("the cache has a secret, or not one entry: %v", paths)
	}
}

func TestDamagedEntriesAreIgnored(t *testing.T) {
	cache := diskCache{dir: t.TempDir()}
	key := pageKey{address: "https://example.com/a/", pkg: "a"}
	cache.writePage(key, pageEntry{etag: "1", page: Page{Files: []File{{Name: "a-1.zip", URL: key.address + "x"}}}})
	intact := testkit.Read(t, cache.pagePath(key))
	if len(cache.readPage(key).page.Files) != 1 {
		t.Fatal("the intact entry was ignored")
	}
	for i := range len(intact) {
		changed := []byte(intact)
		changed[i]++
		resealed := recordWriter{data: []byte(intact[:max(i-4, 0)])}
		for _, damaged := range [][]byte{changed, []byte(intact[:i]), resealed.sealed()} {
			if err := os.WriteFile(cache.pagePath(key), damaged, 0o600); err != nil {
				t.Fatal(err)
			}
			if entry := cache.readPage(key); entry.etag != "" {
				t.Fatalf("damage at byte %d gave %+v", i, entry)
			}
		}
	}
}
