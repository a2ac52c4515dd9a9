package cli

import (
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/owntable"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// unreached collects, from any goroutine, the projects that the settings in a manifest above them do not apply to.
type unreached struct {
	// matters reports whether a configuration has settings for the command. It is nil if no hint is wanted.
	matters func(config.Config) bool

	mutex sync.Mutex
	// byRoot has the paths of the projects, by the absolute path of the manifest with the settings.
	byRoot map[string]map[string]bool
}

func (u *unreached) check(m *manifest.Manifest, settings config.Config) {
	if u.matters == nil || filepath.Base(m.Path) != project.FileName {
		return
	}
	root := settings.UnusedAbove(u.matters)
	if root == "" || hasNoDependencyTables(m) {
		return
	}
	u.mutex.Lock()
	defer u.mutex.Unlock()
	if u.byRoot == nil {
		u.byRoot = map[string]map[string]bool{}
	}
	if u.byRoot[root] == nil {
		u.byRoot[root] = map[string]bool{}
	}
	u.byRoot[root][m.Path] = true
}

// sayUnreached gives a hint for each root, and ends the collection, because a command may load its files again.
func (s *session) sayUnreached(u *unreached) {
	for _, root := range slices.Sorted(maps.Keys(u.byRoot)) {
		projects := slices.Sorted(maps.Keys(u.byRoot[root]))
		subject := projects[0]
		if len(projects) > 1 {
			subject = phrase.Count(len(projects), "project") + " below it, such as " + subject
		}
		relative, _ := filepath.Rel(filepath.Dir(fsys.Absolute(projects[0])), root) // both are absolute
		s.inform("[tool.%s] in %s does not apply to %s. To share the settings, add extend = %q to "+
			"[tool.%[1]s] there, or move them to %[5]s.",
			owntable.Key, fsys.Like(projects[0], root), subject, filepath.ToSlash(relative), config.FileName)
	}
	u.matters, u.byRoot = nil, nil
}
