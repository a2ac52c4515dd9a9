package index

import (
	"cmp"
	"context"
	"net/http"
	"strconv"
	"strings"
	"time"
)

const (
	acceptPage = "application/vnd.pypi.simple.v1+json, application/vnd.pypi.simple.v1+html;q=0.2, text/html;q=0.01"
	// maxFreshness limits how long a page is used without asking the index again, whatever the index allows.
	maxFreshness = 10 * time.Minute
)

// pageURL returns the address of a package's page, without credentials.
func (r *remote) pageURL(pkg string) string {
	if r.isSinglePage() {
		return r.root.String()
	}
	return r.root.JoinPath(pkg + "/").String()
}

// isSinglePage reports whether the index is one HTML file that links to the files of all its packages.
func (r *remote) isSinglePage() bool {
	return strings.HasSuffix(r.root.Path, ".html") || strings.HasSuffix(r.root.Path, ".htm")
}

func (r *remote) fetchPage(ctx context.Context, pkg string) (Page, error) {
	page, err := r.surveyPage(ctx, pkg)
	if err != nil {
		return Page{}, r.diagnose(ctx, pkg, err)
	}
	return page, nil
}

// surveyPage is loadPage with a note in the survey, which must end even after a panic because others wait for it.
func (r *remote) surveyPage(ctx context.Context, pkg string) (page Page, err error) {
	r.survey.begin()
	defer func() { r.survey.end(pkg, len(page.Files) > 0) }()
	return r.loadPage(ctx, pkg)
}

// loadPage returns a page from the cache if that is fresh or the index confirms it, and else from the index.
func (r *remote) loadPage(ctx context.Context, pkg string) (Page, error) {
	if err := r.slots.acquire(ctx); err != nil {
		return Page{}, err
	}
	defer r.slots.release()

	key := pageKey{address: r.pageURL(pkg), pkg: pkg, username: r.username}
	entry := r.cache.readPage(key)
	if left := time.Until(entry.freshUntil); 0 < left && left <= maxFreshness { // more means that the clock was wrong
		return entry.page, nil
	}
	header := pageHeader()
	if entry.etag != "" {
		header.Set("If-None-Match", entry.etag)
	} else if entry.lastModified != "" {
		header.Set("If-Modified-Since", entry.lastModified)
	}

	var shouldStore bool
	err := r.get(ctx, key.address, header, func(response *http.Response) error {
		policy := parseCachePolicy(response.Header)
		switch {
		case response.StatusCode == http.StatusNotModified && entry.canRevalidate():
			entry.etag = cmp.Or(response.Header.Get("ETag"), entry.etag)
			shouldStore = policy.freshFor > 0
		case response.StatusCode == http.StatusOK:
			page, err := readPage(response, pkg)
			if err != nil {
				return err
			}
			entry = pageEntry{
				page:         page,
				etag:         response.Header.Get("ETag"),
				lastModified: lastModified(response.Header),
			}
			shouldStore = !policy.noStore && (entry.canRevalidate() || policy.freshFor > 0)
		default:
			return statusError{code: response.StatusCode}
		}
		if policy.freshFor > 0 {
			entry.freshUntil = time.Now().Add(policy.freshFor)
		}
		return nil
	})
	if err != nil {
		return Page{}, err
	}
	if shouldStore {
		r.cache.writePage(key, entry)
	}
	return entry.page, nil
}

func readPage(response *http.Response, pkg string) (Page, error) {
	return parsePage(response.Body, response.Header.Get("Content-Type"), response.Request.URL, pkg)
}

// lastModified returns that header unless it is as recent as the response: it counts whole seconds,
// so it would hide a second change within the same one.
func lastModified(header http.Header) string {
	if header.Get("Last-Modified") == header.Get("Date") {
		return ""
	}
	return header.Get("Last-Modified")
}

// cachePolicy is what a response's Cache-Control allows.
type cachePolicy struct {
	noStore bool
	// freshFor is how long the page may be used without a request.
	freshFor time.Duration
}

func parseCachePolicy(header http.Header) cachePolicy {
	var maxAge time.Duration
	mustRevalidate := false
	for directive := range strings.SplitSeq(strings.Join(header.Values("Cache-Control"), ","), ",") {
		name, value, _ := strings.Cut(strings.TrimSpace(directive), "=")
		switch strings.ToLower(name) {
		case "no-store":
			return cachePolicy{noStore: true}
		case "no-cache":
			mustRevalidate = true
		case "max-age":
			maxAge = parseSeconds(value)
		}
	}
	if mustRevalidate {
		return cachePolicy{}
	}
	return cachePolicy{freshFor: min(maxAge-parseSeconds(header.Get("Age")), maxFreshness)}
}

// parseSeconds returns 0 for text that is not a number.
func parseSeconds(text string) time.Duration {
	seconds, _ := strconv.ParseUint(text, 10, 32)
	return time.Duration(seconds) * time.Second
}
