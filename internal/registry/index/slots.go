package index

import (
	"container/list"
	"context"
	"sync"
)

const (
	// parallelRequests is the most requests that one index gets at a time.
	parallelRequests = 56
	// speculativeRequests is lower, so that a caller who is blocked usually finds a free slot.
	speculativeRequests = 48
)

type (
	speculativeKey struct{}
	priorityKey    struct{}
)

// Speculative marks the calls made with the returned context as prefetching. They wait until no other call
// does, and leave some connections free. A call without the mark moves a prefetch of the same item ahead.
func Speculative(ctx context.Context) context.Context {
	return context.WithValue(ctx, speculativeKey{}, true)
}

func isSpeculative(ctx context.Context) bool { return ctx.Value(speculativeKey{}) != nil }

// priority starts low, and is raised for good when a caller is blocked on the fetch.
type priority struct {
	once   sync.Once
	raised chan struct{}
}

func newPriority() *priority { return &priority{raised: make(chan struct{})} }

func (p *priority) raise() { p.once.Do(func() { close(p.raised) }) }

func withPriority(ctx context.Context, p *priority) context.Context {
	return context.WithValue(ctx, priorityKey{}, p)
}

// slots limits the fetches that run at once. The zero value is ready for use.
type slots struct {
	mutex sync.Mutex
	used  int
	// The queues hold a channel for each waiting fetch, which is closed to give it a slot.
	blocked, speculative list.List
}

// acquire waits for a slot, at the priority of the flight that ctx belongs to.
func (s *slots) acquire(ctx context.Context) error {
	raised := ctx.Value(priorityKey{}).(*priority).raised
	if !isClosed(raised) && s.wait(ctx, &s.speculative, raised) {
		return nil
	}
	if ctx.Err() == nil && s.wait(ctx, &s.blocked, nil) {
		return nil
	}
	return ctx.Err()
}

// wait stands in a queue until it gets a slot, ctx ends or stop is closed. It reports whether it got one.
func (s *slots) wait(ctx context.Context, queue *list.List, stop <-chan struct{}) bool {
	granted := make(chan struct{})
	s.mutex.Lock()
	place := queue.PushBack(granted)
	s.grant()
	s.mutex.Unlock()

	select {
	case <-granted:
	case <-stop:
	case <-ctx.Done():
	}

	s.mutex.Lock()
	defer s.mutex.Unlock()
	queue.Remove(place) // does nothing if grant has removed it
	return isClosed(granted)
}

func (s *slots) release() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.used--
	s.grant()
}

// grant hands out the free slots. The caller holds the mutex.
func (s *slots) grant() {
	s.grantFrom(&s.blocked, parallelRequests)
	s.grantFrom(&s.speculative, speculativeRequests)
}

func (s *slots) grantFrom(queue *list.List, limit int) {
	for s.used < limit && queue.Len() > 0 {
		s.used++
		close(queue.Remove(queue.Front()).(chan struct{}))
	}
}
