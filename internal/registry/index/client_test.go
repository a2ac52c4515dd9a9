package index

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"path"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// oneRelease answers with a page that has version 1 of the package that was asked for.
func oneRelease(w http.ResponseWriter, r *http.Request) {
	fmt.Fprintf(w, `<a href="%s-1.zip">x</a>`, path.Base(r.URL.Path))
}

func TestRetryAfterIsHonoured(t *testing.T) {
	var tries atomic.Int32
	s := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if tries.Add(1) == 1 {
			w.Header().Set("Retry-After", "1")
			w.WriteHeader(http.StatusTooManyRequests)
			return
		}
		oneRelease(w, r)
	})
	start := time.Now()
	page := mustPage(t, newTestClient(""), s.source(), "a")
	if len(page.Files) != 1 || time.Since(start) < time.Second {
		t.Errorf("got %v after %s", page, time.Since(start))
	}
}

func TestArchiveTypes(t *testing.T) {
	s := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, `<a href="a-1.tgz">x</a><a href="a-2.zip">x</a>`)
	})
	client := newTestClient("")
	onlyZip := s.source()
	onlyZip.Archives = &project.ArchiveTypes{Extensions: []string{".zip"}}
	some := mustPage(t, client, onlyZip, "a").Files
	all := mustPage(t, client, s.source(), "a").Files
	if len(some) != 1 || some[0].Version != "2" || len(all) != 2 || all[0].Version != "1" || len(s.requests()) != 1 {
		t.Errorf("got %v and %v with the requests %v", some, all, s.requests())
	}
}

func TestLinksAreRelativeToTheLastRedirect(t *testing.T) {
	other := serve(t, oneRelease)
	s := serve(t, http.RedirectHandler(other.URL+"/moved/a/", http.StatusFound).ServeHTTP)
	page := mustPage(t, newTestClient(""), s.source(), "a")
	if want := other.URL + "/moved/a/a-1.zip"; page.Files[0].URL != want {
		t.Errorf("got %s, want %s", page.Files[0].URL, want)
	}
}

func TestEachPageIsFetchedOnce(t *testing.T) {
	s := serve(t, oneRelease)
	client := newTestClient("")
	var callers sync.WaitGroup
	for i := range 500 {
		callers.Go(func() {
			if _, err := client.Page(t.Context(), s.source(), fmt.Sprint("p", i%5)); err != nil {
				t.Error(err)
			}
		})
	}
	callers.Wait()
	started, finished := client.Requests()
	if len(s.requests()) != 5 || started != 5 || finished != 5 {
		t.Errorf("requests: %v, %d started, %d finished", s.requests(), started, finished)
	}
}

func TestOneCallerGivingUpDoesNotFailAnother(t *testing.T) {
	proceed := make(chan struct{})
	s := serve(t, func(w http.ResponseWriter, r *http.Request) {
		<-proceed
		oneRelease(w, r)
	})
	client := newTestClient("")
	ask := func(ctx context.Context, result chan<- error) {
		_, err := client.Page(ctx, s.source(), "a")
		result <- err
	}
	waiters := func(want int) func() bool {
		return func() bool {
			pages := &client.remote(s.source()).pages
			pages.mutex.Lock()
			defer pages.mutex.Unlock()
			return pages.byKey["a"] != nil && pages.byKey["a"].waiters == want
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	first, second := make(chan error), make(chan error)
	go ask(ctx, first)
	eventually(t, "the first caller waits", waiters(1))
	go ask(t.Context(), second)
	eventually(t, "both wait", waiters(2))
	cancel()
	if err := <-first; !errors.Is(err, context.Canceled) {
		t.Errorf("the caller that gave up got %v", err)
	}
	close(proceed)
	if err := <-second; err != nil {
		t.Error(err)
	}
}

func TestAbandonedFetchStartsAgain(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if ctx.Err() == nil {
			cancel()
			<-r.Context().Done()
		}
		oneRelease(w, r)
	})
	client := newTestClient("")
	if _, err := client.Page(ctx, s.source(), "a"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	mustPage(t, client, s.source(), "a")
}

func TestBlockedCallerPassesPrefetching(t *testing.T) {
	const prefetches = 200
	var wanted sync.Map
	s := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if _, ok := wanted.Load(r.URL.Path); !ok {
			<-r.Context().Done()
		}
		oneRelease(w, r)
	})
	client := newTestClient("")
	for i := range prefetches {
		go func() { _, _ = client.Page(Speculative(t.Context()), s.source(), fmt.Sprint("p", i)) }()
	}
	eventually(t, "the prefetches have their share, and the rest wait", func() bool {
		slots := &client.remote(s.source()).slots
		slots.mutex.Lock()
		defer slots.mutex.Unlock()
		return len(s.requests()) == speculativeRequests && slots.speculative.Len() == prefetches-speculativeRequests
	})

	queued := 0
	for slices.Contains(s.requests(), fmt.Sprintf("/simple/p%d/", queued)) {
		queued++
	}
	for _, pkg := range []string{"other", fmt.Sprint("p", queued)} {
		wanted.Store("/simple/"+pkg+"/", true)
		mustPage(t, client, s.source(), pkg)
	}
	if got := len(s.requests()); got != speculativeRequests+2 {
		t.Errorf("%d requests, want %d", got, speculativeRequests+2)
	}
}
