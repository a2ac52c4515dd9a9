package lsp

import (
	"io/fs"
	"os"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/rules"
)

// surroundings is what is known of the files around the open manifests. It
// notes each path that is asked for, to tell when that knowledge is out of date.
type surroundings struct {
	seen    map[string]fs.FileInfo // nil for a path with nothing at it
	cache   *fsys.Cache
	linter  *rules.Linter
	loader  *project.Loader
	configs *config.Finder
}

func newSurroundings() *surroundings {
	s := &surroundings{seen: map[string]fs.FileInfo{}}
	s.cache = fsys.NewCache(s)
	s.linter, s.loader = rules.NewLinter(s.cache), manager.NewLoader(s.cache)
	s.configs, _ = config.NewFinder(s.cache, "") // only a given file can fail here
	return s
}

func (s *surroundings) Stat(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	if _, known := s.seen[path]; !known {
		s.seen[path] = info
	}
	return info, err
}

func (s *surroundings) ReadFile(path string, limit int) ([]byte, error) {
	if _, err := s.Stat(path); err != nil {
		return nil, fsys.Cause(err)
	}
	return fsys.Disk{}.ReadFile(path, limit)
}

func (s *surroundings) changed() bool {
	for path, then := range s.seen {
		now, _ := os.Stat(path)
		if (now == nil) != (then == nil) || now != nil && !now.IsDir() && (now.Size() != then.Size() || !now.ModTime().Equal(then.ModTime()) || !os.SameFile(now, then)) {
			return true
		}
	}
	return false
}
