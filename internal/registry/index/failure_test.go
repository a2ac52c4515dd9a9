package index

import (
	"errors"
	"fmt"
	"net/http"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// askMany asks for the packages p0, p1 and so on, all at once, and returns the different errors.
func askMany(t *testing.T, client *Client, source Source, count int) []error {
	t.Helper()
	var mutex sync.Mutex
	var failures []error
	var callers sync.WaitGroup
	for i := range count {
		callers.Go(func() {
			_, err := client.Page(t.Context(), source, fmt.Sprint("p", i))
			mutex.Lock()
			defer mutex.Unlock()
			if !slices.Contains(failures, err) {
				failures = append(failures, err)
			}
		})
	}
	callers.Wait()
	return failures
}

// wantOneFailure checks that several packages fail with one and the same UnavailableError.
func wantOneFailure(t *testing.T, client *Client, source Source, text string) {
	t.Helper()
	failures := askMany(t, client, source, 5)
	if _, isUnavailable := errors.AsType[UnavailableError](failures[0]); len(failures) != 1 || !isUnavailable {
		t.Errorf("got %v, want one UnavailableError", failures)
	}
	wantError(t, failures[0], text)
}

func answer(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}
}

func hang(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }

func hangUp(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

// routes answers by the last segment of the path, and with fallback for the rest.
func routes(fallback http.HandlerFunc, byName map[string]http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if handler := byName[path.Base(r.URL.Path)]; handler != nil {
			handler(w, r)
		} else {
			fallback(w, r)
		}
	}
}

const signInPage = `<html><title>Sign in</title><form><input type="password"></form></html>`

func TestFailureOfAWholeIndex(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"401 Unauthorized; check the credentials":  answer(http.StatusUnauthorized, ""),
		"403 Forbidden; check the credentials":     answer(http.StatusForbidden, ""),
		"503 Service Unavailable; check its URL":   answer(http.StatusServiceUnavailable, ""),
		"sign-in page, instead of a list of files": answer(http.StatusOK, signInPage),
		"; check its URL, your network":            hangUp,
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			wantOneFailure(t, newTestClient(""), serve(t, handler).source(), want)
		})
	}
}

func TestUnreachableIndexIsNotAskedAgain(t *testing.T) {
	s := serve(t, oneRelease)
	s.Close()
	client := newTestClient("")
	wantOneFailure(t, client, s.source(), "refused")

	before, _ := client.Requests()
	_, err := client.Page(t.Context(), s.source(), "later")
	wantError(t, err, "refused")
	if after, _ := client.Requests(); after > before+1 {
		t.Errorf("%d more attempts", after-before)
	}
}

func TestSilentIndexCostsOneTimeout(t *testing.T) {
	s := serve(t, routes(hang, map[string]http.HandlerFunc{"early": func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodHead {
			hang(w, r)
		}
		oneRelease(w, r)
	}}))
	client := NewClient("test", time.Second)
	mustPage(t, client, s.source(), "early") // an earlier answer does not show that it still answers

	failures := askMany(t, client, s.source(), 4*parallelRequests)
	if len(failures) != 1 {
		t.Errorf("got %v", failures)
	}
	wantError(t, failures[0], "cannot use "+s.source().URL+": timed out: no answer for 1s; check")
	const earlyAndProbe = 2
	if got := len(s.requests()); got > parallelRequests+earlyAndProbe {
		t.Errorf("%d requests, so some were sent after the first timeout", got)
	}
}

func TestFailureOfOnePackage(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"timed out: no answer for 2s":               hang,
		"(tried 3 times)":                           hangUp,
		"500 Internal Server Error (tried 3 times)": answer(http.StatusInternalServerError, ""),
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			s := serve(t, routes(oneRelease, map[string]http.HandlerFunc{"bad": handler}))
			client := NewClient("test", 2*time.Second)
			_, err := client.Page(t.Context(), s.source(), "bad")
			wantError(t, err, "cannot get bad from")
			wantError(t, err, want)
			mustPage(t, client, s.source(), "good")
		})
	}
}

func TestForbidden(t *testing.T) {
	type handlers = map[string]http.HandlerFunc
	forbid := answer(http.StatusForbidden, "")
	root := answer(http.StatusOK, `<a href="../">up</a><a href="/simple/Torch/">torch</a>`)
	const (
		notHere     = "it has no such package"
		credentials = "403 Forbidden; check the credentials"
		noAccess    = "check that your account may read this package"
	)
	elsewhere := serve(t, oneRelease)
	refusing := serve(t, forbid)
	tests := []struct {
		name string
		// handlers has the exceptions to 403.
		handlers handlers
		want     string
	}{
		{"object store", handlers{"simple": root, "torch": oneRelease}, notHere},
		{"root in JSON", handlers{
			"simple": answer(http.StatusOK, `{"meta": {}, "projects": [{"name": "torch"}]}`), "torch": oneRelease,
		}, notHere},
		{"no root, but another package", handlers{"earlier": oneRelease}, notHere},
		{"nothing is readable", nil, credentials},
		{"only the root is readable", handlers{"simple": root}, credentials},
		{"only another host is readable", handlers{
			"earlier": http.RedirectHandler(elsewhere.URL+"/earlier/", http.StatusFound).ServeHTTP,
		}, credentials},
		{"login requested", handlers{"earlier": oneRelease, "private": func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("WWW-Authenticate", "Basic")
			forbid(w, r)
		}}, credentials},
		{"another host refuses", handlers{
			"earlier": oneRelease, "private": http.RedirectHandler(refusing.URL, http.StatusFound).ServeHTTP,
		}, noAccess},
		{"missing names give 404", handlers{"earlier": oneRelease, absentPackage: http.NotFound}, noAccess},
		{"the root lists it", handlers{
			"simple": answer(http.StatusOK, `<a href="private/">x</a>`), "earlier": oneRelease,
		}, noAccess},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			source := serve(t, routes(forbid, test.handlers)).source()
			client := newTestClient("")
			_, _ = client.Page(t.Context(), source, "earlier")
			_, err := client.Page(t.Context(), source, "private")
			wantError(t, err, test.want)
			if errors.Is(err, ErrNotFound) != (test.want == notHere) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestForbiddenWaitsForPagesUnderWay(t *testing.T) {
	proceed := make(chan struct{})
	slow := func(w http.ResponseWriter, r *http.Request) {
		<-proceed
		oneRelease(w, r)
	}
	s := serve(t, routes(answer(http.StatusForbidden, ""), map[string]http.HandlerFunc{"slow": slow}))
	client := newTestClient("")
	go func() { _, _ = client.Page(t.Context(), s.source(), "slow") }()
	eventually(t, "the slow page is under way", func() bool { return len(s.requests()) == 1 })
	result := make(chan error, 1)
	go func() {
		_, err := client.Page(t.Context(), s.source(), "missing")
		result <- err
	}()
	eventually(t, "the missing page waits or fails", func() bool {
		survey := &client.remote(s.source()).survey
		survey.mutex.Lock()
		defer survey.mutex.Unlock()
		return survey.changed != nil || len(result) > 0
	})
	close(proceed)
	if err := <-result; !errors.Is(err, ErrNotFound) {
		t.Errorf("got %v", err)
	}
}

func TestCachedPageDoesNotVouchForCredentials(t *testing.T) {
	s := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password != "right" {
			w.WriteHeader(http.StatusForbidden)
			return
		}
		w.Header().Set("Cache-Control", "max-age=600")
		oneRelease(w, r)
	})
	withPassword := func(password string) Source {
		return Source{URL: strings.Replace(s.URL, "://", "://ci:"+password+"@", 1)}
	}
	dir := t.TempDir()
	mustPage(t, newTestClient(dir), withPassword("right"), "a")
	client := newTestClient(dir)
	mustPage(t, client, withPassword("wrong"), "a")
	_, err := client.Page(t.Context(), withPassword("wrong"), "private")
	wantError(t, err, "check the credentials")
}

func TestPagesWithoutFiles(t *testing.T) {
	for page, isListing := range map[string]bool{
		`<html><body></body></html>`:                                 true,
		`<h1>Links for a-b</h1>`:                                     true,
		`<h1>root/dev: links for A_B</h1><a href="/">up</a>`:         true,
		`<title>Index of /simple/a-b/</title><a href="../">../</a>`:  true,
		`<meta name="pypi:repository-version" content="1.4">Nothing`: true,
		`Files: <a href="other-1.0-py3-none-any.whl">x</a>`:          true,
		`Files: <a href="a_b-1.0-py2.7.egg">x</a>`:                   true,

		signInPage:       false,
		``:               false,
		`Please sign in`: false,
		`<html><script src="/app.js"></script></html>`:        false,
		`<meta http-equiv="refresh" content="0; url=/login">`: false,
		`<a href="/sso">Continue</a>`:                         false,
		`<h1>Links for a-b</h1><input type=PASSWORD>`:         false,
	} {
		if _, err := parse(page, "a-b"); (err == nil) != isListing || err != nil && !errors.Is(err, errNotAListing) {
			t.Errorf("%s: got %v", page, err)
		}
	}
}

func TestSignInPageInsteadOfAFile(t *testing.T) {
	s := serve(t, answer(http.StatusOK, signInPage))
	for _, hasMetadata := range []bool{true, false} {
		_, err := metadataOf(t, newTestClient(""), s, File{Name: wheelName, HasMetadata: hasMetadata})
		if _, isUnavailable := errors.AsType[UnavailableError](err); !isUnavailable {
			t.Errorf("got %v", err)
		}
	}
}

func TestInvalidURLIsNotPrinted(t *testing.T) {
	addresses := []string{"ci:secret@example.com/simple", "https://ci:secret%@example.com", "ftp://ci:secret@x"}
	for _, address := range addresses {
		_, err := newTestClient("").Page(t.Context(), Source{URL: address}, "a")
		wantError(t, err, "not an http or https URL")
		if strings.Contains(fmt.Sprint(err), "secret") {
			t.Error(err)
		}
	}
}
