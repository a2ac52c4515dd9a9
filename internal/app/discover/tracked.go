package discover

import (
	"path/filepath"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/gitignore"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// trackedPaths holds the absolute paths of the manifests that git tracks, and of the directories above them.
type trackedPaths map[string]bool

// trackedAround returns a function for the repository that contains dir.
// Nothing is read before its first call, because many searches meet nothing that is ignored.
func (w *walker) trackedAround(dir string) func() trackedPaths {
	return sync.OnceValue(func() trackedPaths {
		root := fsys.Absolute(dir)
		for !hasAny(root, []string{".git"}, w.cache) {
			if filepath.Dir(root) == root {
				return nil
			}
			root = filepath.Dir(root)
		}
		// Several arguments may be in one repository.
		load, _ := w.repositories.LoadOrStore(root, sync.OnceValue(func() trackedPaths { return trackedIn(root) }))
		return load.(func() trackedPaths)()
	})
}

func trackedIn(root string) trackedPaths {
	tracked := trackedPaths{}
	for _, relative := range gitignore.Tracked(root, project.FileName) {
		for path := filepath.Join(root, relative); !tracked[path]; path = filepath.Dir(path) {
			tracked[path] = true
		}
	}
	return tracked
}
