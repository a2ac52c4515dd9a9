package index

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"sync"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

const (
	parallelRequests = 16
	maxPageSize      = 64 << 20
	maxAttempts      = 3
	firstPause       = 200 * time.Millisecond
	longestPause     = 30 * time.Second
	// A page may take this many times the timeout in all, so that a trickle ends too.
	patience = 6
	accept   = "application/vnd.pypi.simple.v1+json, application/vnd.pypi.simple.v1+html;q=0.2, text/html;q=0.01"
)

// ErrNotFound says that an index does not have a package.
var ErrNotFound = errors.New("it has no such package (404)")

// Client asks indexes, each for each package only once. It is safe for concurrent use.
type Client struct {
	// CacheDir is where pages are kept between runs, or "".
	CacheDir string

	userAgent string
	timeout   time.Duration
	slots     chan struct{}
	mutex     sync.Mutex
	clients   map[Source]func() (http.RoundTripper, error)
	answers   map[question]func() ([]File, error)
}

type question struct {
	source Source
	pkg    string
}

// NewClient returns a client that gives up on an index that is silent for timeout.
func NewClient(userAgent string, timeout time.Duration) *Client {
	return &Client{
		userAgent: userAgent, timeout: timeout, slots: make(chan struct{}, parallelRequests),
		clients: map[Source]func() (http.RoundTripper, error){}, answers: map[question]func() ([]File, error){},
	}
}

// Files returns the files of a package, given its normalized name. Callers share the result.
func (c *Client) Files(ctx context.Context, source Source, pkg string) ([]File, error) {
	c.mutex.Lock()
	if c.clients[source] == nil {
		c.clients[source] = sync.OnceValues(source.transport)
	}
	transport, q := c.clients[source], question{source, pkg}
	if c.answers[q] == nil {
		c.answers[q] = sync.OnceValues(func() ([]File, error) {
			found, err := c.fetch(ctx, q, transport)
			if err != nil {
				return nil, fmt.Errorf("cannot get %s from %s: %w", pkg, source, err)
			}
			return found, nil
		})
	}
	answer := c.answers[q]
	c.mutex.Unlock()
	return answer()
}

// passing is a failure that another try may not meet.
type passing struct {
	error
	retryAfter time.Duration
}

func (c *Client) fetch(ctx context.Context, q question, transport func() (http.RoundTripper, error)) ([]File, error) {
	roundTripper, err := transport()
	if err != nil {
		return nil, err
	}
	c.slots <- struct{}{}
	defer func() { <-c.slots }()
	for attempt := 1; ; attempt++ {
		found, err := c.try(ctx, &http.Client{Transport: roundTripper}, q)
		failure, mayPass := errors.AsType[passing](err)
		switch {
		case !mayPass || ctx.Err() != nil:
			return found, err
		case failure.retryAfter > longestPause:
			return nil, fmt.Errorf("%w, and asks to wait %s", err, failure.retryAfter.Round(time.Second))
		case attempt == maxAttempts:
			return nil, fmt.Errorf("%w (tried %d times)", err, attempt)
		}
		select {
		case <-time.After(max(failure.retryAfter, firstPause<<(attempt-1))):
		case <-ctx.Done():
		}
	}
}

func (c *Client) try(ctx context.Context, client *http.Client, q question) ([]File, error) {
	page, err := q.source.pageURL(q.pkg)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithTimeoutCause(ctx, patience*c.timeout, fmt.Errorf("timed out: the page took more than %s", patience*c.timeout))
	defer stop()
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(c.timeout, func() { cancel(fmt.Errorf("timed out: no answer for %s", c.timeout)) })
	defer silence.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, page, nil)
	if err != nil {
		return nil, connectionFailure(ctx, err)
	}
	request.Header.Set("Accept", accept)
	request.Header.Set("User-Agent", c.userAgent)
	entry := c.readCache(page, q.pkg)
	if entry.ETag != "" {
		request.Header.Set("If-None-Match", entry.ETag)
	}
	response, err := client.Do(request)
	if err != nil {
		return nil, connectionFailure(ctx, err)
	}
	defer func() { _ = response.Body.Close() }()
	switch {
	case response.StatusCode == http.StatusNotModified && entry.ETag != "":
		return entry.Files, nil
	case response.StatusCode != http.StatusOK:
		return nil, statusFailure(response, q.source)
	case response.ContentLength > maxPageSize:
		return nil, fsys.TooLargeError{Limit: maxPageSize}
	}
	body, err := fsys.ReadAll(watched{response.Body, func() { silence.Reset(c.timeout) }}, maxPageSize)
	if err != nil {
		return nil, connectionFailure(ctx, err)
	}
	found, err := ParsePage(body, response.Header.Get("Content-Type"), q.pkg)
	if err == nil {
		c.writeCache(page, q.pkg, cached{response.Header.Get("ETag"), found})
	}
	return found, err
}

// watched reports each sign of life.
type watched struct {
	io.Reader
	alive func()
}

func (w watched) Read(p []byte) (int, error) {
	defer w.alive()
	return w.Reader.Read(p)
}

func connectionFailure(ctx context.Context, err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err // without the address, which a redirect may have given a token
	}
	_, isNetwork := errors.AsType[*net.OpError](err)
	_, isUntrusted := errors.AsType[*tls.CertificateVerificationError](err)
	switch {
	case ctx.Err() != nil: // waiting as long again is unlikely to help
		return context.Cause(ctx)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return passing{error: errCut}
	case errors.Is(err, io.EOF):
		return passing{error: errors.New("it closed the connection")}
	case isNetwork && !isUntrusted:
		return passing{error: err}
	}
	return err
}

func statusFailure(response *http.Response, source Source) error {
	status := response.StatusCode
	err := fmt.Errorf("it answered %d %s", status, http.StatusText(status))
	switch {
	case status == http.StatusNotFound:
		return ErrNotFound
	case (status == http.StatusUnauthorized || status == http.StatusForbidden) && source.Name != "":
		return fmt.Errorf("%w; check %s and %s, or .netrc", err, source.variableName("HTTP_BASIC", "USERNAME"), source.variableName("HTTP_BASIC", "PASSWORD"))
	case status == http.StatusUnauthorized || status == http.StatusForbidden:
		return fmt.Errorf("%w; check the credentials in the address or in .netrc", err)
	case status < http.StatusInternalServerError && status != http.StatusTooManyRequests && status != http.StatusRequestTimeout:
		return err
	}
	failure, header := passing{error: err}, response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(header, 10, 32); err == nil {
		failure.retryAfter = time.Duration(seconds) * time.Second
	} else if date, err := http.ParseTime(header); err == nil {
		failure.retryAfter = time.Until(date)
	}
	return failure
}
