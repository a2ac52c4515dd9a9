package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/gitrev"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// history reads manifests as they were at a revision, in whichever repositories they lie.
type history struct {
	revision string
	states   []*state
	byPath   map[string]*state
}

type state struct {
	*gitrev.Revision
	linter *rules.Linter
}

func newHistory(revision string) *history {
	return &history{revision: revision, byPath: map[string]*state{}}
}

func (h *history) openAll(in *inputs) error {
	for _, found := range in.found {
		if found.Err != nil {
			continue
		}
		opened, err := h.open(filepath.Dir(found.Path))
		if err != nil {
			return err
		}
		h.byPath[found.Path] = opened
	}
	return nil
}

func (h *history) open(dir string) (*state, error) {
	for _, known := range h.states {
		if _, inside := known.Inside(filepath.Join(dir, "file")); inside {
			return known, nil
		}
	}
	if _, err := os.Stat(dir); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", dir, fsys.Cause(err))
	}
	revision, err := gitrev.Open(dir, h.revision)
	if err != nil {
		return nil, err
	}
	h.states = append(h.states, &state{revision, rules.NewLinter(revision)})
	return h.states[len(h.states)-1], nil
}

func (h *history) close() {
	for _, each := range h.states {
		each.Close()
	}
}

// manifest returns a manifest as it was, with a linter that sees the files of that time, or nil if there was none.
func (h *history) manifest(path string) (*manifest.Manifest, *rules.Linter) {
	then := h.byPath[path]
	if then == nil {
		return nil, nil
	}
	return then.manifest(then.FormerPath(path)), then.linter
}

func (s *state) manifest(path string) *manifest.Manifest {
	data, err := s.ReadFile(path, manifest.MaxSize)
	if err != nil {
		return nil
	}
	m, _ := manifest.Parse(path, data) // one that is past a limit counts as absent
	return m
}
