package project

import "github.com/pylint-deps/pylint-deps/internal/base/fsys"

// RunHandle tells a public type that embeds it which manifests are linted together, without exporting that.
type RunHandle struct {
	// paths are absolute.
	paths map[string]bool
}

func (h *RunHandle) run() *RunHandle { return h }

type runHolder interface{ run() *RunHandle }

// SetRun gives the paths of all manifests of a run to a value that embeds a [RunHandle].
func SetRun(holder runHolder, paths []string) {
	holder.run().paths = map[string]bool{}
	for _, path := range paths {
		holder.run().paths[fsys.Absolute(path)] = true
	}
}

// IsInRun reports whether a manifest is one of those that [SetRun] was given. The path may be "".
func IsInRun(holder runHolder, path string) bool {
	return path != "" && holder.run().paths[fsys.Absolute(path)]
}
