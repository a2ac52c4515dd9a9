package crash

import (
	"errors"

	"golang.org/x/sync/errgroup"
)

// Group runs tasks on other goroutines, where a panic would end the process.
// It hands such a panic to the goroutine that waits, whose callers can catch it.
type Group struct{ tasks errgroup.Group }

// SetLimit bounds how many tasks run at once.
func (g *Group) SetLimit(limit int) { g.tasks.SetLimit(limit) }

// Go starts a task as soon as the limit allows.
func (g *Group) Go(task func()) {
	g.tasks.Go(func() error { return Run("", task) })
}

// Wait waits for all tasks, and then panics if one of them did.
func (g *Group) Wait() {
	if caught, ok := errors.AsType[*Error](g.tasks.Wait()); ok {
		panic(*caught)
	}
}
