package crash

import "errors"

// Isolate returns the result of work on all items. If that panics, it leaves out each item on which
// work panics by itself, and returns the result for the others together with an error for each of those.
// The result is the zero value if work panics even then. work must have no effect other than its result.
func Isolate[T, R any](items []T, subjectOf func(T) string, work func([]T) R) (result R, err error) {
	if Run("", func() { result = work(items) }) == nil {
		return result, nil
	}
	var sound []T
	var failures []error
	for _, item := range items {
		if err := Run(subjectOf(item), func() { work([]T{item}) }); err != nil {
			failures = append(failures, err)
		} else {
			sound = append(sound, item)
		}
	}
	failures = append(failures, Run("", func() { result = work(sound) }))
	return result, errors.Join(failures...)
}
