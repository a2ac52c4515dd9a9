package cli

import (
	"runtime"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
)

// forEach loads the manifests and calls work on each, in parallel. It reports the errors and returns
// the results that are not nil, both in the order of the paths. work may return a result and an error.
// A panic is the error of the manifest that caused it.
func forEach[T any](s *session, in *inputs, work func(input) (*T, error)) []*T {
	return forEachFound(s, in, func(found discover.Found) (*T, error) {
		file, err := in.load(found)
		if err != nil {
			return nil, err
		}
		return work(file)
	})
}

// forEachFound is [forEach] for work that loads the manifest itself.
func forEachFound[T any](s *session, in *inputs, work func(discover.Found) (*T, error)) []*T {
	results := make([]*T, len(in.found))
	failures := make([]error, len(in.found))
	inParallel(len(in.found), func(i int) {
		failures[i] = crash.Catch(in.found[i].Path, func() (err error) {
			results[i], err = work(in.found[i])
			return err
		})
	})
	s.sayNotes(in)
	s.sayUnreached(&in.unreached)
	reported := map[string]bool{} // one invalid configuration fails every manifest below it
	for _, err := range failures {
		if err != nil && !reported[err.Error()] {
			reported[err.Error()] = true
			s.fail(err)
		}
	}
	return slices.DeleteFunc(results, func(result *T) bool { return result == nil })
}

// inParallel calls task with each index below count, on one worker per processor.
// The calling goroutine is one of the workers, so a single task starts no goroutine.
func inParallel(count int, task func(i int)) {
	indexes := make(chan int, count)
	for i := range count {
		indexes <- i
	}
	close(indexes)
	work := func() {
		for i := range indexes {
			task(i)
		}
	}
	var others crash.Group
	for range min(runtime.GOMAXPROCS(0), count) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
}
