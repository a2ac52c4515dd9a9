package index

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"time"
)

const (
	maxAttempts  = 3
	firstPause   = 200 * time.Millisecond
	longestPause = 30 * time.Second
	// timeoutFactor is how many timeouts one response may take in all, so that a trickle ends too.
	timeoutFactor = 6
	// maxDiscarded is how much of an error page is read so that its connection can be reused.
	maxDiscarded = 64 << 10
)

// statusError is a response with an unexpected status.
type statusError struct {
	code int
	// wantsLogin says that the response has a WWW-Authenticate header.
	wantsLogin bool
	// isForeign says that it comes from another host than the index's own.
	isForeign bool
}

func (e statusError) Error() string {
	return fmt.Sprintf("it answered %d %s", e.code, http.StatusText(e.code))
}

// statusOf returns the HTTP status that caused err, or 0.
func statusOf(err error) int {
	status, _ := errors.AsType[statusError](err)
	return status.code
}

// temporaryError is a failure that may be gone on the next attempt.
type temporaryError struct {
	cause      error
	retryAfter time.Duration
}

func (e temporaryError) Error() string { return e.cause.Error() }
func (e temporaryError) Unwrap() error { return e.cause }

// responseReader handles a response with a status below 400.
type responseReader func(*http.Response) error

// get sends a GET request. It retries after a temporary failure, so read may be called more than once.
func (r *remote) get(ctx context.Context, address string, header http.Header, read responseReader) error {
	err := r.retry(ctx, address, header, read)
	if failure, ok := errors.AsType[noResponseError](err); ok {
		return cmp.Or(failure.host.check(ctx, failure.cause), err)
	}
	return err
}

func (r *remote) retry(ctx context.Context, address string, header http.Header, read responseReader) error {
	for attempt := 1; ; attempt++ {
		err := r.attempt(ctx, address, header, read)
		temporary, isTemporary := errors.AsType[temporaryError](err)
		switch {
		case !isTemporary:
			return err
		case temporary.retryAfter > longestPause:
			return fmt.Errorf("%w, and asks to wait %s", temporary.cause, temporary.retryAfter.Round(time.Second))
		case attempt == maxAttempts:
			return fmt.Errorf("%w (tried %d times)", temporary.cause, attempt)
		}
		select {
		case <-time.After(max(temporary.retryAfter, firstPause<<(attempt-1))):
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

func silenceError(timeout time.Duration) error {
	return fmt.Errorf("timed out: no answer for %s", timeout)
}

func (r *remote) attempt(ctx context.Context, address string, header http.Header, read responseReader) error {
	r.client.started.Add(1)
	defer r.client.finished.Add(1)

	timeout := r.client.timeout
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	deadline := time.AfterFunc(timeoutFactor*timeout, func() {
		cancel(fmt.Errorf("timed out: the response took more than %s", timeoutFactor*timeout))
	})
	defer deadline.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return errors.New("the URL is invalid")
	}
	maps.Copy(request.Header, header)
	request.Header.Set("User-Agent", r.client.userAgent)
	client := http.Client{Transport: watchedTransport{remote: r, cancel: cancel}}
	response, err := client.Do(request)
	if err != nil {
		return connectionFailure(ctx, err)
	}
	defer func() { _ = response.Body.Close() }()

	silence := time.AfterFunc(timeout, func() { cancel(silenceError(timeout)) })
	defer silence.Stop()
	if response.StatusCode >= http.StatusBadRequest {
		_, _ = io.CopyN(io.Discard, response.Body, maxDiscarded) // only the status matters
		return r.statusFailure(response)
	}
	body := &watchedBody{ReadCloser: response.Body, onRead: func() { silence.Reset(timeout) }}
	response.Body = body
	err = read(response)
	if body.err != nil { // whatever read made of the missing data, the connection is at fault
		return connectionFailure(ctx, body.err)
	}
	return err
}

// watchedBody reports each read, and remembers a failure.
type watchedBody struct {
	io.ReadCloser
	onRead func()
	err    error
}

func (b *watchedBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	b.onRead()
	if err != nil && !errors.Is(err, io.EOF) {
		b.err = err
	}
	return n, err
}

func connectionFailure(ctx context.Context, err error) error {
	if ctx.Err() != nil { // waiting as long again is unlikely to help
		return context.Cause(ctx)
	}
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err // drop the URL, because a redirect may have added a token to it
	}
	_, isNetwork := errors.AsType[*net.OpError](err)
	_, gotNoResponse := errors.AsType[noResponseError](err)
	switch {
	case isTLSFailure(err):
		return err
	case gotNoResponse || isNetwork:
		return temporaryError{cause: err}
	case errors.Is(err, io.ErrUnexpectedEOF):
		return temporaryError{cause: errCutPage}
	}
	return err
}

func (r *remote) statusFailure(response *http.Response) error {
	err := statusError{
		code:       response.StatusCode,
		wantsLogin: response.Header.Get("WWW-Authenticate") != "",
		isForeign:  !isOwnHost(r.root, response.Request.URL),
	}
	isServerError := err.code >= http.StatusInternalServerError && err.code != http.StatusNotImplemented
	if isServerError || err.code == http.StatusTooManyRequests || err.code == http.StatusRequestTimeout {
		return temporaryError{cause: err, retryAfter: parseRetryAfter(response.Header.Get("Retry-After"))}
	}
	return err
}

// parseRetryAfter reads a number of seconds or a date.
func parseRetryAfter(header string) time.Duration {
	if seconds, err := strconv.ParseUint(header, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(header); err == nil {
		return time.Until(date)
	}
	return 0
}

// cappedReader fails with err once more than remaining bytes have been read.
type cappedReader struct {
	reader    io.Reader
	remaining int64
	err       error
}

func (c *cappedReader) Read(p []byte) (int, error) {
	if c.exceeded() {
		return 0, c.err
	}
	n, err := c.reader.Read(p)
	c.remaining -= int64(n)
	if c.exceeded() {
		return 0, c.err
	}
	return n, err
}

func (c *cappedReader) exceeded() bool { return c.remaining < 0 }
