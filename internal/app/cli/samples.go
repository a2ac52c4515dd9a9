package cli

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// skipSamples removes the templates and test fixtures that nothing uses, says so, and returns their number.
// Those named on the command line stay unless forced.
func (s *session) skipSamples(in *inputs, force bool) int {
	isSample := make([]bool, len(in.found))
	inParallel(len(in.found), func(i int) {
		if f := in.found[i]; f.Err == nil && in.maySkip(f, force) {
			isSample[i] = in.isSample(f, in.cache)
		}
	})
	if !slices.Contains(isSample, true) {
		return 0
	}
	var samples, others []discover.Found
	for i, found := range in.found {
		if isSample[i] {
			samples = append(samples, found)
		} else {
			others = append(others, found)
		}
	}
	skipped := discover.Unused(samples, others, in.cache)
	isSkipped := map[string]bool{}
	for _, found := range skipped {
		isSkipped[found.Path] = true
	}
	in.found = slices.DeleteFunc(in.found, func(f discover.Found) bool { return isSkipped[f.Path] })
	switch {
	case len(skipped) == 1:
		s.inform("Skipped 1 template or test fixture, %s. To include it, name it or use --no-skip.", skipped[0].Path)
	case len(skipped) > 1:
		s.inform("Skipped %d templates or test fixtures, such as %s. To include them, name them or use --no-skip.",
			len(skipped), skipped[0].Path)
	}
	return len(skipped)
}

// isSample is false after a bug, which the command then meets and reports when it reads the manifest.
func (in *inputs) isSample(f discover.Found, files fsys.Source) (isSample bool) {
	_ = crash.Run(f.Path, func() {
		isSample = !in.noSkip && discover.IsSample(f.Path, f.Searched, files) && !in.configs.NeverSkips(f.Path)
	})
	return isSample
}
