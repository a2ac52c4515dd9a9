package index

import (
	"context"
	"net/http"
	"slices"
	"sync"
)

const (
	// absentPackage is a name that no index has. The answer for it shows how an index says "not here".
	absentPackage = "pylint-deps-no-such-package"
	// maxSamples limits the packages that are tried, from each list, to find one whose page can be read.
	maxSamples = 3
)

// survey is what is known about an index beyond single pages. The zero value is ready for use.
type survey struct {
	absentStatus flights[int]
	projects     flights[[]string]
	readable     flights[bool] // by package

	mutex   sync.Mutex
	pending int
	// served has the first packages whose pages had files.
	served []string
	// changed is closed when a page has ended, if anyone waits for that.
	changed chan struct{}
}

func (s *survey) begin() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.pending++
}

func (s *survey) end(pkg string, hasFiles bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.pending--
	if hasFiles && len(s.served) < maxSamples {
		s.served = append(s.served, pkg)
	}
	if s.changed != nil {
		close(s.changed)
		s.changed = nil
	}
}

// awaitServed returns some packages that the index has. If none is known yet, it waits for the pages under way.
func (s *survey) awaitServed(ctx context.Context) []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for len(s.served) == 0 && s.pending > 0 && ctx.Err() == nil {
		if s.changed == nil {
			s.changed = make(chan struct{})
		}
		changed := s.changed
		s.mutex.Unlock()
		select {
		case <-changed:
		case <-ctx.Done():
		}
		s.mutex.Lock()
	}
	return slices.Clone(s.served)
}

func pageHeader() http.Header { return http.Header{"Accept": {acceptPage}} }

// statusForAbsentPackage returns 0 if the answer is not an error status.
func (r *remote) statusForAbsentPackage(ctx context.Context) int {
	status, _ := r.survey.absentStatus.do(ctx, "", func(ctx context.Context) (int, error) {
		ignore := func(*http.Response) error { return nil }
		return statusOf(r.attempt(ctx, r.pageURL(absentPackage), pageHeader(), ignore)), nil
	})
	return status
}

// servesAny reports whether the index's own host serves the page of one of the first packages.
// It bypasses the cache, which may have been filled with other credentials.
func (r *remote) servesAny(ctx context.Context, packages []string) bool {
	return slices.ContainsFunc(packages[:min(len(packages), maxSamples)], func(pkg string) bool {
		isReadable, err := r.survey.readable.do(ctx, pkg, func(ctx context.Context) (bool, error) {
			hasFiles := false
			err := r.get(ctx, r.pageURL(pkg), pageHeader(), func(response *http.Response) error {
				page, err := readPage(response, pkg)
				hasFiles = len(page.Files) > 0 && isOwnHost(r.root, response.Request.URL)
				return err
			})
			return hasFiles, err
		})
		return isReadable && err == nil
	})
}
