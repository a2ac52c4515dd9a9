package testkit

import (
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Collect returns the first count cases of a seed that are of use.
func (judge UVJudge) Collect(uv *UVRunner, seed, count int) ([]*UVCase, error) {
	var cases []*UVCase
	for first := 0; len(cases) < count; {
		batch := make([]*UVCase, count-len(cases))
		var group errgroup.Group
		group.SetLimit(runtime.GOMAXPROCS(0))
		for i := range batch {
			group.Go(func() (err error) {
				batch[i], err = judge(uv, seed, first+i)
				return err
			})
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
		first += len(batch)
		cases = append(cases, keep(batch, func(c *UVCase) bool { return c != nil })...)
	}
	return cases, nil
}
