package uv

import (
	"path/filepath"
	"regexp"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
)

// solvedPythons returns the Pythons that uv solves for. With no requires-python, it starts from
// the one that runs it. Then the result is every Python, unless a file shows which one that is.
func (w *workspace) solvedPythons() marker.Marker {
	if !w.pythons.IsAlways() {
		return w.pythons
	}
	request := w.pinnedPython()
	if lock := w.lock(); request == "" && lock != nil {
		request = lock.root.Get("requires-python").String()
	}
	parts := requestedVersion().FindStringSubmatch(request)
	if parts == nil {
		return w.pythons
	}
	fromThere, err := constraints.Parse(">="+parts[1], constraints.PEP440)
	if err != nil {
		return w.pythons
	}
	return marker.ForPythons(fromThere.Set())
}

// requestedVersion finds the minor version in a line such as "3.12.1", "pypy@3.10" or ">=3.11".
var requestedVersion = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^[ \t]*(?:[a-z]+[-@]?|>=)?(3\.\d+)`)
})

// pinnedPython returns the content of the nearest .python-version, or "".
func (w *workspace) pinnedPython() string {
	const maxSize = 4 << 10
	for dir := range ancestors(w.root.dir) {
		if data, err := w.root.Files().ReadFile(filepath.Join(dir, ".python-version"), maxSize); err == nil {
			return string(data)
		}
	}
	return ""
}
