package index

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"sync"
	"time"
)

// When a request gets no response, either that request or its whole host is at fault. A second request, the
// probe, tells which. Once a host is down, all its requests fail at once with the same UnavailableError.

// hosts are those that one index uses: its own, and those of its files and redirects.
type hosts struct {
	mutex  sync.Mutex
	byName map[string]*host
}

type host struct {
	remote *remote
	// name is "" for the index's own host.
	name string
	// down ends when the host is found to be down, with the UnavailableError as its cause.
	down     context.Context
	markDown context.CancelCauseFunc

	mutex      sync.Mutex
	lastAnswer time.Time
	// probeURL is the last one that was answered, or at first the root.
	probeURL *url.URL
	// probeDone is closed when the latest probe ends. It is nil before the first.
	probeDone chan struct{}
}

func (r *remote) hostFor(address *url.URL) *host {
	r.hosts.mutex.Lock()
	defer r.hosts.mutex.Unlock()
	key := address.Scheme + "://" + hostOf(address)
	if h := r.hosts.byName[key]; h != nil {
		return h
	}
	h := &host{remote: r, probeURL: r.root}
	if !isOwnHost(r.root, address) {
		h.name = hostOf(address)
		h.probeURL = &url.URL{Scheme: address.Scheme, Host: address.Host, Path: "/"}
	}
	h.down, h.markDown = context.WithCancelCause(context.Background())
	if r.hosts.byName == nil {
		r.hosts.byName = map[string]*host{}
	}
	r.hosts.byName[key] = h
	return h
}

func (h *host) noteAnswer(address *url.URL) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.lastAnswer = time.Now()
	h.probeURL = address
}

func (h *host) answeredSince(start time.Time) bool {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return !h.lastAnswer.Before(start)
}

// probe starts a HEAD request unless one is running. The result is closed when it ends.
// It takes no slot, because requests that hang may hold them all.
func (h *host) probe() <-chan struct{} {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.probeDone != nil && !isClosed(h.probeDone) {
		return h.probeDone
	}
	done := make(chan struct{})
	h.probeDone = done
	client := h.remote.client
	request := &http.Request{
		Method: http.MethodHead,
		URL:    h.probeURL,
		Header: http.Header{"User-Agent": {client.userAgent}},
	}
	go func() {
		defer close(done)
		ctx, cancel := context.WithTimeout(h.down, client.timeout)
		defer cancel()
		if response, err := h.remote.transport.RoundTrip(request.WithContext(ctx)); err == nil {
			_ = response.Body.Close() // it is empty
			h.noteAnswer(request.URL)
		}
	}()
	return done
}

// check is called after a request has failed for good. It returns an error if the whole host is down.
func (h *host) check(ctx context.Context, failure error) error {
	start := time.Now()
	// A probe that is already running may have had its answer just before the start, so there may be two.
	for range 2 {
		select {
		case <-h.probe():
		case <-ctx.Done():
			return ctx.Err()
		}
		if h.answeredSince(start) {
			return nil
		}
	}
	h.fail(describeFailure(failure), h.remedyFor(failure))
	return context.Cause(h.down)
}

// fail marks the host as down. Only the first call counts, so that all requests get the same error.
func (h *host) fail(problem, remedy string) {
	if h.name != "" {
		problem = fmt.Sprintf("it refers to %s, which fails: %s", h.name, problem)
	}
	h.markDown(h.remote.unavailable(problem, remedy))
}

const checkNetwork = "check its URL, your network and any proxy"

func (h *host) remedyFor(failure error) string {
	const setBundle = "set its CA bundle with REQUESTS_CA_BUNDLE"
	_, isUntrusted := errors.AsType[*tls.CertificateVerificationError](failure)
	switch {
	case isUntrusted && h.name == "":
		return cmp.Or(h.remote.source.Access.CertificateHelp, setBundle)
	case isUntrusted:
		return setBundle
	case isTLSAlert(failure):
		return "check whether it needs a client certificate"
	}
	return checkNetwork
}

func describeFailure(err error) string {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return "it closed the connection"
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return "it does not support https"
	}
	return err.Error()
}

// isTLSAlert reports whether the server ended the TLS handshake. crypto/tls exports no type for that.
func isTLSAlert(err error) bool {
	operation, ok := errors.AsType[*net.OpError](err)
	return ok && operation.Op == "remote error"
}

// isTLSFailure reports whether err comes from settings that another attempt would not change.
func isTLSFailure(err error) bool {
	_, isUntrusted := errors.AsType[*tls.CertificateVerificationError](err)
	_, isNotTLS := errors.AsType[tls.RecordHeaderError](err)
	return isUntrusted || isNotTLS || isTLSAlert(err)
}

// noResponseError is a request that failed before a response began.
type noResponseError struct {
	host  *host
	cause error
}

func (e noResponseError) Error() string { return describeFailure(e.cause) }
func (e noResponseError) Unwrap() error { return e.cause }

// watchedTransport limits the wait for a response to begin, for one request and each of its redirects.
type watchedTransport struct {
	remote *remote
	cancel context.CancelCauseFunc
}

func (t watchedTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	h := t.remote.hostFor(request.URL)
	if err := context.Cause(h.down); err != nil {
		return nil, err
	}
	stopWatching := context.AfterFunc(h.down, func() { t.cancel(context.Cause(h.down)) })
	defer stopWatching()

	// The probe runs during the wait and not after it, so that a silent host costs one timeout in all.
	timeout := t.remote.client.timeout
	probeDelay := timeout / 3
	probeTime := time.Now().Add(probeDelay)
	startProbe := time.AfterFunc(probeDelay, func() { h.probe() })
	defer startProbe.Stop()
	giveUp := time.AfterFunc(timeout, func() {
		if h.answeredSince(probeTime) {
			t.cancel(silenceError(timeout))
		} else {
			h.fail(silenceError(timeout).Error(), checkNetwork+", or raise --timeout")
		}
	})
	defer giveUp.Stop()

	response, err := t.remote.transport.RoundTrip(request)
	if _, isSetupError := errors.AsType[UnavailableError](err); isSetupError {
		return nil, err
	}
	if err != nil {
		return nil, noResponseError{host: h, cause: err}
	}
	h.noteAnswer(request.URL)
	return response, nil
}
