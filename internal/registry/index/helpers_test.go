package index

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// server is an index on loopback that records its requests.
type server struct {
	*httptest.Server
	mutex sync.Mutex
	log   []string
}

func serve(t *testing.T, handler http.HandlerFunc) *server {
	t.Helper()
	s := &server{}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mutex.Lock()
		s.log = append(s.log, strings.TrimSpace(r.URL.Path+" "+r.Header.Get("Range")))
		s.mutex.Unlock()
		handler(w, r)
	}))
	t.Cleanup(s.Close)
	return s
}

func (s *server) source() Source { return Source{URL: s.URL + "/simple"} }

// requests returns the path, and any range, of each request so far.
func (s *server) requests() []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.log)
}

func newTestClient(cacheDir string) *Client {
	client := NewClient("test", time.Minute)
	client.CacheDir = cacheDir
	return client
}

func mustPage(t *testing.T, client *Client, source Source, pkg string) Page {
	t.Helper()
	page, err := client.Page(t.Context(), source, pkg)
	if err != nil {
		t.Fatal(err)
	}
	return page
}

func sha256Of(data string) Hash { return Hash(fmt.Sprintf("sha256=%x", sha256.Sum256([]byte(data)))) }

// eventually waits for something that another goroutine does.
func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for start := time.Now(); !done(); time.Sleep(time.Millisecond) {
		if time.Since(start) > 30*time.Second {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}
