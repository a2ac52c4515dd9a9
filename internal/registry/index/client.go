// Package index reads the releases of packages, and their metadata, from indexes that serve the Simple API.
package index

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// PyPI is the URL of the default index.
const PyPI = "https://pypi.org/simple/"

// Source is one index, with its credentials and certificates, as the package manager supplies it.
type Source = project.Index

var (
	// ErrNotFound means that an index does not have a package.
	ErrNotFound = errors.New("it has no such package")
	// ErrNotFoundAsForbidden is [ErrNotFound] from an index that answers 403 for whatever it lacks.
	ErrNotFoundAsForbidden = fmt.Errorf("%w", ErrNotFound)
	// ErrNoMetadata means that the requirements of a release cannot be read without building it, or at all.
	ErrNoMetadata = errors.New("no metadata is available")
	// ErrBadMetadata means that an index serves metadata for a release that cannot be trusted.
	ErrBadMetadata = errors.New("the metadata is invalid")
)

// UnavailableError is a failure of an index as a whole. It names no package, and it is
// equal (==) for all packages that it affects, so that it can be reported once.
type UnavailableError struct {
	// Index names the index without its credentials.
	Index   string
	Problem string
	// Remedy is empty if the problem says it all.
	Remedy string
}

func (e UnavailableError) Error() string {
	if e.Remedy == "" {
		return fmt.Sprintf("cannot use %s: %s", e.Index, e.Problem)
	}
	return fmt.Sprintf("cannot use %s: %s; %s", e.Index, e.Problem, e.Remedy)
}

func (r *remote) unavailable(problem, remedy string) error {
	return UnavailableError{Index: r.source.String(), Problem: problem, Remedy: remedy}
}

// Client fetches each page and each release's metadata once. It is safe for concurrent use.
// Callers share the results and must not change them.
type Client struct {
	// CacheDir is where pages and metadata are kept between runs. If it is empty, nothing is kept.
	// Set it before the first request.
	CacheDir string

	userAgent string
	timeout   time.Duration
	started   atomic.Int64
	finished  atomic.Int64

	mutex   sync.Mutex
	remotes map[Source]*remote
}

// remote is the state that all requests to one index share.
type remote struct {
	client *Client
	source Source
	// setupError is why no request can be made. If it is set, the fields below are not.
	setupError error

	root      *url.URL // without credentials
	username  string
	transport http.RoundTripper
	hosts     hosts
	cache     diskCache
	slots     slots
	survey    survey
	pages     flights[Page]     // by package
	metadata  flights[Metadata] // by package and version
}

// NewClient returns a client that gives up on an index that is silent for timeout.
func NewClient(userAgent string, timeout time.Duration) *Client {
	return &Client{userAgent: userAgent, timeout: timeout, remotes: map[Source]*remote{}}
}

// Requests counts the HTTP requests so far, for a progress display.
func (c *Client) Requests() (started, finished int) {
	finished = int(c.finished.Load()) // first, so that it never exceeds started
	return int(c.started.Load()), finished
}

// Page returns what an index lists for a package, whose name must be normalized.
// The error is [ErrNotFound] only if it is certain that the index does not have it,
// and an [UnavailableError] if the failure has nothing to do with the package.
func (c *Client) Page(ctx context.Context, source Source, pkg string) (Page, error) {
	r := c.remote(source)
	page, err := r.pages.do(ctx, pkg, func(ctx context.Context) (Page, error) {
		if r.setupError != nil {
			return Page{}, r.setupError
		}
		return r.fetchPage(ctx, pkg)
	})
	page.Files = acceptedFiles(page.Files, source.Archives)
	return page, r.describe(err, pkg)
}

// Metadata returns the requirements of a release from the source's page for pkg. It never builds or runs anything.
// An error is [ErrNoMetadata], [ErrBadMetadata], or else a failure of the index.
//
// If the error is ErrNoMetadata because a source archive computes its requirements when it is built,
// the result still has what the archive lists.
func (c *Client) Metadata(ctx context.Context, source Source, pkg string, release Release) (Metadata, error) {
	r := c.remote(source)
	name := pkg + " " + release.Version.String()
	metadata, err := r.metadata.do(ctx, name, func(ctx context.Context) (Metadata, error) {
		if r.setupError != nil {
			return Metadata{}, r.setupError
		}
		return r.releaseMetadata(ctx, pkg, release)
	})
	return metadata, r.describe(err, name)
}

func (c *Client) remote(source Source) *remote {
	// The other fields do not affect requests.
	source = Source{Name: source.Name, URL: source.URL, Noun: source.Noun, Access: source.Access}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	r := c.remotes[source]
	if r == nil {
		r = &remote{client: c, source: source, cache: diskCache{dir: c.CacheDir}}
		if err := r.setUp(); err != nil {
			r.setupError = r.unavailable(err.Error(), "")
		}
		c.remotes[source] = r
	}
	return r
}

// describe adds to an error what was being fetched, and from where.
func (r *remote) describe(err error, subject string) error {
	if err == nil {
		return nil
	}
	if unavailable, ok := errors.AsType[UnavailableError](err); ok {
		return unavailable
	}
	return fmt.Errorf("cannot get %s from %s: %w", subject, r.source, err)
}
