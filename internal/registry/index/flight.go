package index

import (
	"context"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/crash"
)

// flights runs one fetch per key and keeps its result. The zero value is ready for use.
type flights[T any] struct {
	mutex sync.Mutex
	byKey map[string]*flight[T]
}

// flight is one fetch. It runs apart from its callers, so that one who gives up does not fail the others.
type flight[T any] struct {
	priority *priority
	cancel   context.CancelFunc
	waiters  int

	done  chan struct{} // closed once value and err are set
	value T
	err   error
}

// do returns the result for key, and calls fetch if nobody has yet.
func (f *flights[T]) do(ctx context.Context, key string, fetch func(context.Context) (T, error)) (T, error) {
	var zero T
	if err := ctx.Err(); err != nil {
		return zero, err
	}
	current := f.join(ctx, key, fetch)
	select {
	case <-current.done:
		return current.value, current.err
	case <-ctx.Done():
		f.leave(key, current)
		return zero, ctx.Err()
	}
}

func (f *flights[T]) join(ctx context.Context, key string, fetch func(context.Context) (T, error)) *flight[T] {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	current, running := f.byKey[key]
	if !running {
		current = &flight[T]{priority: newPriority(), done: make(chan struct{})}
	}
	current.waiters++
	if !isSpeculative(ctx) {
		current.priority.raise()
	}
	if running {
		return current
	}

	if f.byKey == nil {
		f.byKey = map[string]*flight[T]{}
	}
	f.byKey[key] = current
	fetchCtx, cancel := context.WithCancel(withPriority(context.WithoutCancel(ctx), current.priority))
	current.cancel = cancel
	go func() {
		defer cancel()
		current.err = crash.Catch("", func() (err error) {
			current.value, err = fetch(fetchCtx)
			return err
		})
		close(current.done)
	}()
	return current
}

// leave stops an unfinished fetch that nobody waits for any more, and forgets it so that it can be started again.
func (f *flights[T]) leave(key string, current *flight[T]) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	current.waiters--
	if current.waiters == 0 && !isClosed(current.done) {
		current.cancel()
		delete(f.byKey, key)
	}
}

func isClosed(signal <-chan struct{}) bool {
	select {
	case <-signal:
		return true
	default:
		return false
	}
}
