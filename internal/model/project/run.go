package project

import "github.com/pylint-deps/pylint-deps/internal/base/fsys"

// RunHandle tells a public type that embeds it which manifests are linted together, without exporting that.
type RunHandle struct {
	// paths are absolute. The pointer keeps the public type comparable.
	paths *map[string]bool
}

func (h *RunHandle) run() *RunHandle { return h }

type runHolder interface{ run() *RunHandle }

// SetRun gives the paths of all manifests of a run to a value that embeds a [RunHandle].
func SetRun(holder runHolder, paths []string) {
	absolute := map[string]bool{}
	for _, path := range paths {
		absolute[fsys.Absolute(path)] = true
	}
	holder.run().paths = &absolute
}

// IsInRun reports whether a manifest is one of those that [SetRun] was given. The path may be "".
func IsInRun(holder runHolder, path string) bool {
	paths := holder.run().paths
	return path != "" && paths != nil && (*paths)[fsys.Absolute(path)]
}
